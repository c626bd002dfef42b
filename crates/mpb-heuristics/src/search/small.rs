//! Annealed ruin-and-repair on flat arrays and bit sets.

mod anneal;
mod candidate;
mod hub;
mod moves;
mod multipliers;
mod node_set;
mod origin;
mod path;
mod promising;
mod repair;
mod state;
mod tables;

use anneal::Annealer;
pub(super) use candidate::Candidate;
use mpb_core::{Control, Levels, Problem, Random, Solution};
pub(super) use origin::Origin;
use tables::Tables;

/// The annealer of small networks. The branch-and-cut starts it from rounded LP solutions.
#[doc(hidden)]
pub struct LocalSearch<'p> {
    problem: &'p Problem,
    annealer: Box<dyn Annealer>,
}

impl<'p> LocalSearch<'p> {
    /// Prepares the tables, unless the network has more than 512 nodes or the problem has a
    /// requirement.
    pub(crate) fn new(problem: &'p Problem) -> Option<Self> {
        if problem.has_requirement() {
            return None;
        }
        let levels = || Levels::new(problem);
        let annealer: Box<dyn Annealer> = match problem.node_count().div_ceil(64) {
            1 => Box::new(Tables::<1>::new(problem, &levels())),
            2 => Box::new(Tables::<2>::new(problem, &levels())),
            3..=4 => Box::new(Tables::<4>::new(problem, &levels())),
            5 => Box::new(Tables::<5>::new(problem, &levels())),
            6..=8 => Box::new(Tables::<8>::new(problem, &levels())),
            _ => return None,
        };
        Some(Self { problem, annealer })
    }

    /// Repairs `powers`, which need not reach anyone, and anneals for `moves` moves. Panics
    /// unless there is a power for each node.
    pub fn improve(
        &self,
        powers: &[f64],
        moves: u64,
        random: &mut Random,
        control: &Control,
    ) -> Solution {
        assert_eq!(powers.len(), self.problem.node_count(), "one power for each node");
        self.solution(&self.anneal(Origin::Powers(powers), moves, random, control))
    }

    /// Works out which wide transmissions are worth trying, which pays in all but the shortest
    /// searches.
    pub(super) fn find_promising(&self, control: &Control) {
        self.annealer.find_promising(control);
    }

    pub(super) fn anneal(
        &self,
        origin: Origin,
        moves: u64,
        random: &mut Random,
        control: &Control,
    ) -> Candidate {
        self.annealer.anneal(origin, moves, random, control)
    }

    pub(super) fn solution(&self, candidate: &Candidate) -> Solution {
        Solution::within_costs(self.problem, &candidate.powers).expect("candidates are feasible")
    }
}
