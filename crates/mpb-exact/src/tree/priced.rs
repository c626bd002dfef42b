//! Working on a subproblem with the first-entry LP: bound it, and prune it or branch.

use super::Shared;
use super::worker::Worker;
use crate::branching::{CandidateTuning, Candidates, PseudoCosts};
use crate::first_entry::{FirstEntry, Master};
use crate::frontier::Start;
use crate::lp::Basis;
use crate::model::Row;
use crate::subproblem::Subproblem;
use mpb_core::SolveError;
use std::collections::HashSet;
use std::sync::Arc;

struct Tuning {
    /// Bounding goes on while a stretch leaves only this share of the gap, or of the levels.
    gap_left: f64,
    levels_left: f64,
    /// It also goes on, so many times, if the LP's estimate leaves only this share of the gap. That
    /// is so once the LP's solution is the optimal tree, and then neither branching nor the cut LP
    /// would help.
    gap_left_by_estimate: f64,
    patience: usize,
    /// With no more levels than this for each node, the cut LP finishes a subproblem sooner.
    few_levels_per_node: f64,
    candidates: CandidateTuning,
    /// Gains are measured against a gap of at least this share of the cutoff.
    least_gap: f64,
    /// A child's gain counts as at least this share of the gap, so that the product rule still
    /// ranks candidates with a child that does not move.
    least_gain: f64,
}

const TUNING: Tuning = Tuning {
    gap_left: 0.85,
    levels_left: 0.8,
    gap_left_by_estimate: 0.65,
    patience: 6,
    few_levels_per_node: 0.7,
    candidates: CandidateTuning {
        most: 12,
        widened: 12,
        threshold: 0.65,
        neighbourhood: 0.2,
        integrality: 0.03,
    },
    least_gap: 0.002,
    least_gain: 0.001,
};

/// One thread's means of working with the first-entry LP.
pub(super) struct PricedBounder<'s> {
    shared: &'s Shared<'s>,
    first_entry: FirstEntry<'s>,
    candidates: Candidates<'s>,
}

impl<'s> PricedBounder<'s> {
    pub(super) fn new(shared: &'s Shared, pseudo_costs: &'s PseudoCosts) -> Self {
        let candidates = Candidates::new(shared.model, pseudo_costs, &TUNING.candidates);
        Self { shared, first_entry: FirstEntry::new(shared.context()), candidates }
    }

    /// Bounds `subproblem`, and branches on it if its bound comes to the `wanted` one. Otherwise
    /// the cut LP takes it.
    pub(super) fn expand(
        &mut self,
        worker: &mut Worker,
        mut subproblem: Subproblem,
        mut master: Master,
        wanted: i64,
    ) -> Result<(), SolveError> {
        let shared = self.shared;
        worker.count(&subproblem);
        let mut patience = TUNING.patience;
        loop {
            let bound_before = subproblem.bound;
            let bound = self.first_entry.bound(&subproblem.allowed, &mut master);
            let point = Arc::new(master.point());
            shared.incumbent.offer_point(&point);
            shared.open.share_point(point.clone());
            worker.heuristics.earn(std::mem::take(&mut self.first_entry.effort), &point)?;
            let before = subproblem.allowed.count_ones(..) as f64;
            if shared.prune_or_fix(&mut subproblem, &bound)? {
                return Ok(());
            }
            worker.hold(subproblem.bound);
            shared.report();
            if shared.is_stopped() {
                worker.put_aside(subproblem, Start::FirstEntry(master));
                return Ok(());
            }
            let after = subproblem.allowed.count_ones(..) as f64;
            if after <= TUNING.few_levels_per_node * shared.model.nodes as f64 {
                hand_back(worker, subproblem, &master);
                return Ok(());
            }
            let target = shared.incumbent.target() as f64;
            let gap = target - subproblem.bound as f64;
            if gap < TUNING.gap_left * (target - bound_before as f64)
                || after < TUNING.levels_left * before
            {
                continue;
            }
            if patience == 0 || target - master.estimate() >= TUNING.gap_left_by_estimate * gap {
                break;
            }
            patience -= 1;
        }
        if subproblem.bound < wanted {
            log::info!("the first-entry LP gains too little, and the cut LP goes on");
            hand_back(worker, subproblem, &master);
            return Ok(());
        }
        self.branch(worker, subproblem, master)
    }

    /// Tries the most promising clauses, and branches on the one that lifts both children most.
    fn branch(
        &mut self,
        worker: &mut Worker,
        subproblem: Subproblem,
        mut master: Master,
    ) -> Result<(), SolveError> {
        let shared = self.shared;
        let target = shared.incumbent.target() as f64;
        let gap = (target - master.estimate()).max(TUNING.least_gap * target);
        let hops = self.first_entry.restrict(&subproblem.allowed, &mut master);
        let candidates = self.candidates.of(&subproblem, &master.point(), gap);
        let clauses: Vec<_> = candidates.iter().map(|candidate| &candidate.clause).collect();
        let trials = self.first_entry.try_clauses(&hops, &master, &clauses);
        let mut best = None;
        let mut record = 0.0;
        for (candidate, trial) in candidates.iter().zip(trials) {
            let gains = trial.gains.map(|gain| (gain / gap).clamp(TUNING.least_gain, 1.0));
            for (side, gain) in gains.into_iter().enumerate() {
                self.candidates.observe(candidate, side, gain, gap);
            }
            let score = gains.into_iter().product();
            if score > record {
                record = score;
                best = Some((&candidate.clause, trial));
            }
        }
        let Some((clause, trial)) = best else {
            hand_back(worker, subproblem, &master);
            return Ok(());
        };
        let row = Arc::new(Row::assuming(shared.model, clause, subproblem.assumptions));
        let [assuming, denying] = shared.branch(subproblem, clause)?;
        worker.put_aside(assuming, Start::FirstEntry(master.assuming(row, trial.assumed_dual)));
        worker.put_aside(denying, Start::FirstEntry(master));
        Ok(())
    }
}

/// Leaves `subproblem` to the cut LP. The first-entry LP is solved only roughly, so it cannot close
/// a subproblem whose bound is just the cutoff, as that of the optimal tree is.
fn hand_back(worker: &mut Worker, subproblem: Subproblem, master: &Master) {
    let model = worker.shared.model;
    // With no losses, a wall is weaker than the cut of its set.
    let mut sets = HashSet::new();
    let plain = |row: Arc<Row>| match row.set() {
        Some(set) => sets.insert(set.clone()).then(|| Arc::new(Row::entering(model, set.clone()))),
        None => Some(row),
    };
    let basis = Basis::of_slack(master.binding_rows().filter_map(plain));
    worker.go_on_with(subproblem, Start::Cut(basis));
}
