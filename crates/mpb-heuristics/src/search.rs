//! The tuned search: annealed ruin-and-repair, run as a population on small networks and on
//! windows of large ones.

mod budget;
mod large;
mod population;
mod small;

pub use small::LocalSearch;

use crate::bip::complete;
use crate::sweep::sweep_until_stopped;
use budget::Budget;
use derive_setters::Setters;
use mpb_core::{Control, DEFAULT_SEED, Outcome, Problem, Random, Solution, SolveError, check};
use std::sync::OnceLock;

/// The work budget when there is no limit at all: about a second at 100 nodes.
const DEFAULT_MOVES_PER_NODE: u64 = 1_000;
const MOST_DEFAULT_MOVES: u64 = 1_000_000;

/// The settings of [`search`]. None of them needs tuning.
#[derive(Clone, Debug, Setters)]
#[setters(prefix = "with_", strip_option)]
#[non_exhaustive]
pub struct SearchParameters {
    /// With the same seed and work budget, the answer is the same on any number of threads,
    /// unless a time limit cuts the run short.
    pub seed: u64,
    /// How many moves to try. With neither this nor a time limit, it is 1,000 for each node and
    /// at most 1,000,000.
    pub work_budget: Option<u64>,
    /// A solution to start from. The answer is never worse.
    pub start: Option<Solution>,
}

impl Default for SearchParameters {
    fn default() -> Self {
        Self { seed: DEFAULT_SEED, work_budget: None, start: None }
    }
}

/// Searches until the time limit or the work budget runs out, on a network of any size.
pub fn search(
    problem: &Problem,
    parameters: &SearchParameters,
    control: &Control,
) -> Result<Outcome, SolveError> {
    Searcher::new(problem).search(parameters, control)
}

/// Makes any number of searches of one problem, from any thread, and builds its tables once.
pub struct Searcher<'p> {
    problem: &'p Problem,
    /// BIP with sweep, once that has run to its end.
    greedy: OnceLock<Solution>,
    local: OnceLock<Option<LocalSearch<'p>>>,
}

impl<'p> Searcher<'p> {
    /// Does no work until a search needs it.
    pub fn new(problem: &'p Problem) -> Self {
        Self { problem, greedy: OnceLock::new(), local: OnceLock::new() }
    }

    /// The annealer, unless the network is too large for it.
    pub fn local(&self) -> Option<&LocalSearch<'p>> {
        self.local.get_or_init(|| LocalSearch::new(self.problem)).as_ref()
    }

    /// The same as [`search`].
    pub fn search(
        &self,
        parameters: &SearchParameters,
        control: &Control,
    ) -> Result<Outcome, SolveError> {
        let problem = self.problem;
        let default_work =
            (DEFAULT_MOVES_PER_NODE * problem.node_count() as u64).min(MOST_DEFAULT_MOVES);
        let work = parameters.work_budget.or(control.time_left().is_none().then_some(default_work));
        let mut budget = Budget::new(work, control)?;
        let random = &mut Random::new(parameters.seed);
        if let Some(start) = &parameters.start {
            check(problem, start)?;
        }

        let greedy = self.greedy(control);
        let start = match &parameters.start {
            Some(start) if start.total_power() <= greedy.total_power() => start,
            _ => &greedy,
        };
        control.report(start.total_power(), None);
        let found = if start.total_power() == 0.0 || problem.node_count() <= 2 || budget.is_spent()
        {
            start.clone()
        } else if let Some(local) = self.local() {
            population::evolve(local, start, &mut budget, random)
        } else {
            large::improve(problem, &greedy, start, &mut budget, random)
        };
        let best = if found.total_power() <= start.total_power() { found } else { start.clone() };
        Ok(Outcome::new(problem, best, None, budget.stop_reason())?)
    }

    fn greedy(&self, control: &Control) -> Solution {
        if let Some(greedy) = self.greedy.get() {
            return greedy.clone();
        }
        let tree = complete(self.problem, vec![0.0; self.problem.node_count()], control);
        let swept = sweep_until_stopped(self.problem, &tree, control);
        if control.stop_reason().is_none() {
            self.greedy.get_or_init(|| swept.clone());
        }
        swept
    }
}
