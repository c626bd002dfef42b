//! Running the threads of a branch-and-cut, and closing its proof.

use super::work::work;
use super::{Handover, OpenList, Proof, Shared};
use crate::branching::PseudoCosts;
use crate::first_entry::Crew;
use crate::frontier::Search;
use crate::incumbent::Incumbent;
use crate::monitor::Monitor;
use crate::parameters::ExactParameters;
use crate::primal::Heuristics;
use crate::subproblem::Subproblem;
use mpb_core::{Control, Outcome, Random, Solution, SolveError, StopReason};
use mpb_heuristics::Searcher;
use std::time::Instant;

/// Networks up to this size are solved before other threads would have started.
const SOLO_NODES: usize = 30;
/// A bound on the threads started, whatever was asked for.
pub(crate) const MOST_THREADS: usize = 256;

/// The settings and limits of one branch-and-cut.
pub(crate) struct BranchAndCut<'r, 'p> {
    pub(crate) searcher: &'r Searcher<'p>,
    pub(crate) control: &'r Control,
    pub(crate) handover: Handover,
    /// From when a good tree matters as much as the bound.
    pub(crate) eager_from: Option<Instant>,
    seed: u64,
    is_root_only: bool,
    started: Instant,
}

impl<'r, 'p> BranchAndCut<'r, 'p> {
    pub(crate) fn new(
        searcher: &'r Searcher<'p>,
        parameters: &ExactParameters,
        control: &'r Control,
    ) -> Self {
        Self {
            searcher,
            control,
            handover: Handover::of(searcher.problem()),
            eager_from: None,
            seed: parameters.seed,
            is_root_only: parameters.root_only,
            started: Instant::now(),
        }
    }

    /// Works on `search`, from the tree `best`, until it is done or stopped.
    pub(crate) fn solve(
        &self,
        search: Search,
        best: Solution,
        proof: Proof,
    ) -> Result<Outcome, SolveError> {
        let Search { model, cutoff, open, next_number, outside } = search;
        let control = self.control;
        let threads =
            if model.nodes <= SOLO_NODES { 1 } else { control.threads().min(MOST_THREADS) };
        let has_root = open.iter().any(|waiting| waiting.subproblem.number == 0);
        let shared = Shared {
            model: &model,
            control,
            incumbent: Incumbent::new(&model, best, cutoff),
            open: OpenList::new(&model, open, next_number, threads).with_outside(outside),
            proof,
            monitor: Monitor::new(self.started, control.fixed_cost()),
            crew: Crew::default(),
            is_root_only: self.is_root_only,
        };
        self.work_on(&shared, threads)?;

        let Shared { incumbent, open, proof, monitor, .. } = &shared;
        let bound = shared.lower_bound();
        monitor.log(incumbent.total_cost(), bound, open.count());
        let weight = open.weight(model.unit, incumbent.cutoff());
        let open = open.take_subproblems();
        proof.finish(incumbent, &open, weight)?;

        let is_unfinished = |it: &Subproblem| model.unit.round_up(it.bound) < incumbent.cutoff();
        let reason = control.stop_reason().filter(|_| open.iter().any(is_unfinished));
        let reason = reason.unwrap_or(StopReason::Finished);
        let mut statistics = monitor.statistics();
        let at_branching = |scaled| model.unit.cost_of(model.unit.round_up(scaled)).min(bound);
        statistics.root_bound = has_root.then(|| monitor.root_bound().map_or(bound, at_branching));
        let outcome = Outcome::new(model.problem, incumbent.solution(), Some(bound), reason)?;
        Ok(outcome.with_statistics(Some(statistics)))
    }

    fn work_on(&self, shared: &Shared, threads: usize) -> Result<(), SolveError> {
        let mut random = Random::new(self.seed);
        let pseudo_costs = [(); 2].map(|()| PseudoCosts::new(shared.model));
        let work = |number, random| {
            let heuristics =
                Heuristics::new(shared.context(), self.searcher, random, self.eager_from);
            work(number, shared, heuristics, &pseudo_costs, self.handover)
        };
        std::thread::scope(|scope| {
            let mut helpers = Vec::new();
            for number in 1..threads {
                let random = random.fork();
                helpers.push(scope.spawn(move || work(number, random)));
            }
            let mut result = work(0, random.fork());
            for helper in helpers {
                let own = helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
                result = result.and(own);
            }
            result
        })
    }
}
