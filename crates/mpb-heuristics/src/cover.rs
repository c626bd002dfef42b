//! The search for radios with a few settings, where the problem is a weighted connected cover.
//!
//! Such a plan has many transmitters of about one size, and no few wide ones to build around.

mod anneal;
mod branches;
mod greedy;
mod lowerable;
mod moves;
mod record;
mod relieved;
mod shape;
mod state;
mod tree;
mod weighting;
mod window;

pub(crate) use shape::Shape;

use crate::budget::Budget;
use crate::transmissions::TransmissionGraph;
use anneal::Annealer;
use mpb_core::{Control, DEFAULT_SEED, Problem, Random, Solution};
use state::State;
use weighting::Weighter;

struct Tuning {
    /// Windows are annealed until this share of the budget is spent, and then weighted, for this many
    /// moves for each transmitter.
    annealing_share: f64,
    weighting_moves: u64,
    /// The same share in a polish.
    annealing_share_of_polish: f64,
    /// A dominating set of up to this many nodes is weighted with no annealing, for this many moves
    /// for each.
    most_weighted_at_once: usize,
    weighting_moves_alone: u64,
}

const TUNING: Tuning = Tuning {
    annealing_share: 0.85,
    weighting_moves: 200,
    annealing_share_of_polish: 0.5,
    most_weighted_at_once: 1_500,
    weighting_moves_alone: 2_000,
};

/// The length of a brief annealing.
const BRIEF_MOVES_PER_NODE: u64 = 50;

/// A problem, with its transmissions listed for the search.
#[derive(Clone, Copy)]
pub(crate) struct Cover<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) graph: &'a TransmissionGraph,
}

impl Cover<'_> {
    /// The greedy cover, pruned. A multicast also tries it around trunks if `control` leaves time,
    /// and takes the cheaper.
    pub(crate) fn greedy(&self, control: &Control) -> Solution {
        let mut best = State::new(self.graph, 1.0);
        greedy::complete(&mut best);
        greedy::prune(&mut best, control);
        if self.problem.has_steiner_nodes() && control.stop_reason().is_none() {
            let mut around_trunks = State::new(self.graph, 1.0);
            // A corridor leads two ways from its source.
            branches::add_trunk(&mut around_trunks);
            branches::add_trunk(&mut around_trunks);
            greedy::complete(&mut around_trunks);
            greedy::prune(&mut around_trunks, control);
            if around_trunks.total_cost() < best.total_cost() {
                best = around_trunks;
            }
        }
        best.solution(self.problem)
    }

    /// Anneals the whole of `start`, and then searches its windows for a while. It ends by itself
    /// unless the budget is short. `start` must cost something, and the answer costs no more.
    pub(crate) fn improve(
        &self,
        start: &Solution,
        budget: &mut Budget,
        random: &mut Random,
    ) -> Solution {
        let transmitters = start.costs().iter().filter(|&&cost| cost > 0.0).count();
        if self.is_dominating_set() && transmitters <= TUNING.most_weighted_at_once {
            return self.weight(start, TUNING.weighting_moves_alone, budget, random);
        }
        let mut annealer = Annealer::new(self.problem, self.graph, start, budget);
        annealer.anneal_whole(budget, random);
        let share = self.annealing_share(TUNING.annealing_share);
        annealer.anneal_windows_briefly(share, budget, random);
        let annealed = annealer.into_solution(self.problem, budget.control);
        self.weight(&annealed, TUNING.weighting_moves, budget, random)
    }

    /// The greedy cover after a few moves for each node. It is the same for every seed.
    pub(crate) fn anneal_briefly(&self, control: &Control) -> Solution {
        let start = self.greedy(control);
        if start.total_cost() == 0.0 {
            return start;
        }
        let moves = BRIEF_MOVES_PER_NODE * self.problem.node_count() as u64;
        // Its trees may be dearer than the best that has been reported.
        let control = control.clone().without_reports();
        let mut budget = Budget::new(Some(moves), &control);
        self.improve(&start, &mut budget, &mut Random::new(DEFAULT_SEED))
    }

    /// Searches windows of `start` until the budget is spent.
    pub(crate) fn polish(
        &self,
        start: &Solution,
        budget: &mut Budget,
        random: &mut Random,
    ) -> Solution {
        let mut annealer = Annealer::new(self.problem, self.graph, start, budget);
        let share = self.annealing_share(TUNING.annealing_share_of_polish);
        annealer.anneal_windows(u64::MAX, share, budget, random);
        let annealed = annealer.into_solution(self.problem, budget.control);
        self.weight(&annealed, u64::MAX, budget, random)
    }

    /// Whether it is a broadcast in which a node has only one power.
    fn is_dominating_set(&self) -> bool {
        !self.graph.has_steiner_nodes && self.graph.step_count() <= 2 * self.graph.node_count()
    }

    /// The share of a budget after which windows are no longer annealed, if that is `usual`.
    fn annealing_share(&self, usual: f64) -> f64 {
        if self.graph.has_steiner_nodes {
            1.0
        } else if self.is_dominating_set() {
            0.0
        } else {
            usual
        }
    }

    /// `start` after the weighting search has made so many moves for each transmitter, if it is a
    /// broadcast.
    fn weight(
        &self,
        start: &Solution,
        moves_each: u64,
        budget: &mut Budget,
        random: &mut Random,
    ) -> Solution {
        if self.graph.has_steiner_nodes || budget.is_spent() {
            return start.clone();
        }
        let mut weighter = Weighter::new(self.graph, start);
        weighter.search(moves_each, budget, random);
        weighter.into_solution(self.problem, budget.control)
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
            let start = cover.greedy(&control);
            check(&problem, &start).unwrap();
            if start.total_cost() == 0.0 {
                continue;
            }
            let mut budget = Budget::new(Some(10_000), &control);
            let found = cover.improve(&start, &mut budget, &mut Random::new(count));
            check(&problem, &found).unwrap();
            assert!(found.total_cost() <= start.total_cost() * (1.0 + 1e-9), "{count}");
            optimal += u64::from(close(found.total_cost(), brute_force(&problem)));
            count += 1;
        }
        assert!(count > 200 && 100 * optimal >= 90 * count, "{optimal} of {count}");
    }
}
