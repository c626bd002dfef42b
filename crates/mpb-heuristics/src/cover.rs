//! The search for radios with a few settings, where the problem is a weighted connected cover.
//!
//! Such a plan has many transmitters of about one size, and no few wide ones to build around.

mod anneal;
mod branches;
mod greedy;
mod moves;
mod record;
mod relieved;
mod shape;
mod state;
mod tree;

pub(crate) use shape::Shape;

use crate::budget::Budget;
use crate::transmissions::TransmissionGraph;
use anneal::Annealer;
use mpb_core::{Control, DEFAULT_SEED, Problem, Random, Solution};
use state::State;

/// The length of a brief annealing.
const BRIEF_MOVES_PER_NODE: u64 = 50;

/// A problem, with its transmissions listed for the search.
#[derive(Clone, Copy)]
pub(crate) struct Cover<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) graph: &'a TransmissionGraph,
}

impl Cover<'_> {
    /// The greedy cover, pruned. A multicast also tries it around trunks, and takes the cheaper.
    pub(crate) fn greedy(&self) -> Solution {
        let mut best = State::new(self.graph, 1.0);
        greedy::complete(&mut best);
        greedy::prune(&mut best);
        if self.problem.has_steiner_nodes() {
            let mut around_trunks = State::new(self.graph, 1.0);
            // A corridor leads two ways from its source.
            branches::add_trunk(&mut around_trunks);
            branches::add_trunk(&mut around_trunks);
            greedy::complete(&mut around_trunks);
            greedy::prune(&mut around_trunks);
            if around_trunks.total_cost() < best.total_cost() {
                best = around_trunks;
            }
        }
        best.solution(self.problem)
    }

    /// Anneals the whole of `start`, and then its windows for a while. It ends by itself unless the
    /// budget is short. `start` must cost something, and the answer costs no more.
    pub(crate) fn anneal(
        &self,
        start: &Solution,
        budget: &mut Budget,
        random: &mut Random,
    ) -> Solution {
        let mut annealer = Annealer::new(self.problem, self.graph, start, budget);
        annealer.anneal_whole(budget, random);
        annealer.anneal_windows_briefly(budget, random);
        annealer.into_solution(self.problem)
    }

    /// The greedy cover after a few moves for each node. It is the same for every seed.
    pub(crate) fn anneal_briefly(&self, control: &Control) -> Solution {
        let start = self.greedy();
        if start.total_cost() == 0.0 {
            return start;
        }
        let moves = BRIEF_MOVES_PER_NODE * self.problem.node_count() as u64;
        // Its trees may be dearer than the best that has been reported.
        let control = control.clone().without_reports();
        self.anneal(&start, &mut Budget::new(Some(moves), &control), &mut Random::new(DEFAULT_SEED))
    }

    /// Anneals windows of `start` until the budget is spent.
    pub(crate) fn polish(
        &self,
        start: &Solution,
        budget: &mut Budget,
        random: &mut Random,
    ) -> Solution {
        let mut annealer = Annealer::new(self.problem, self.graph, start, budget);
        annealer.anneal_windows(u64::MAX, budget, random);
        annealer.into_solution(self.problem)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use mpb_core::check;
    use mpb_testkit::{RadioCase, awkward_problem, brute_force, close};

    /// It is made to take any problem here, so that free links and odd levels are tried too.
    #[test]
    fn the_annealer_finds_nearly_every_optimum_and_never_loses_its_start() {
        let radios = (0..300).filter_map(|seed| RadioCase::new(seed, 9).problem().ok());
        let mut count = 0;
        let mut optimal = 0;
        for problem in radios.chain((0..200).map(|seed| awkward_problem(seed, 10))) {
            let control = Control::default();
            let graph = TransmissionGraph::new(&problem, usize::MAX, &control).unwrap();
            let cover = Cover { problem: &problem, graph: &graph };
            let start = cover.greedy();
            check(&problem, &start).unwrap();
            if start.total_cost() == 0.0 {
                continue;
            }
            let mut budget = Budget::new(Some(10_000), &control);
            let found = cover.anneal(&start, &mut budget, &mut Random::new(count));
            check(&problem, &found).unwrap();
            assert!(found.total_cost() <= start.total_cost() * (1.0 + 1e-9), "{count}");
            optimal += u64::from(close(found.total_cost(), brute_force(&problem)));
            count += 1;
        }
        assert!(count > 200 && 100 * optimal >= 90 * count, "{optimal} of {count}");
    }
}
