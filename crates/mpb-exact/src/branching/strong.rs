//! Strong branching on the cut LP: a few pivots on a copy of it for each child.

use super::{ASSUMING, CandidateTuning, Candidates, DENYING, PseudoCosts};
use crate::lp::{Lp, Simplex};
use crate::model::{Clause, INTEGRALITY_TOLERANCE, Model, Point, Row, Threshold};
use crate::subproblem::Subproblem;
use mpb_core::Control;
use std::sync::Arc;

struct Tuning {
    candidates: CandidateTuning,
    /// How many pivots each child gets.
    pivots: usize,
    /// How many clauses in a row may fail to beat the best.
    lookahead: usize,
    /// A clause that is expected to do worse than the best is not tried, unless more than this share
    /// of the cutoff is still to close.
    thorough_gap: f64,
    /// The assuming side is tried only if this many times its expected gain would beat the best.
    optimism: f64,
    /// A child's gain counts as at least this share of the gap, so that the product rule still
    /// ranks candidates with a child that does not move.
    least_gain: f64,
}

const TUNING: Tuning = Tuning {
    candidates: CandidateTuning {
        most: 16,
        widened: 12,
        threshold: 0.65,
        neighbourhood: 0.2,
        integrality: INTEGRALITY_TOLERANCE,
    },
    pivots: 30,
    lookahead: 8,
    thorough_gap: 0.07,
    optimism: 1.5,
    least_gain: 1e-4,
};

/// A clause, with the LPs of the two children that it makes, each some pivots along.
pub(crate) struct Branching {
    pub(crate) clause: Clause,
    pub(crate) assuming: Lp,
    pub(crate) denying: Lp,
}

/// One thread's means of branching.
pub(crate) struct Brancher<'s> {
    model: &'s Model<'s>,
    control: &'s Control,
    candidates: Candidates<'s>,
    /// LPs that are done with. Copies are made into them, which saves asking for memory.
    spares: Vec<Lp>,
}

impl<'s> Brancher<'s> {
    pub(crate) fn new(
        model: &'s Model,
        control: &'s Control,
        pseudo_costs: &'s PseudoCosts,
    ) -> Self {
        let candidates = Candidates::new(model, pseudo_costs, &TUNING.candidates);
        Self { model, control, candidates, spares: Vec::new() }
    }

    pub(crate) fn recycle(&mut self, lp: Lp) {
        // Strong branching holds two pairs of children at a time.
        if self.spares.len() < 4 {
            self.spares.push(lp);
        }
    }

    /// Tries the most promising clauses, and takes the one that lifts both children most. None if
    /// the subproblem has no choice left.
    pub(crate) fn choose(
        &mut self,
        subproblem: &Subproblem,
        lp: &Lp,
        point: &Point,
        simplex: &mut Simplex,
        target: i64,
    ) -> Option<Branching> {
        let model = self.model;
        let control = self.control;
        let objective = lp.objective();
        let gap = (target as f64 - objective).max(1.0);
        let mut candidates = self.candidates.of(subproblem, point, gap);
        if candidates.is_empty() {
            let clause = any_branching(model, subproblem, lp)?;
            candidates.push(self.candidates.rated(clause, [gap; 2], gap));
        }
        let mut gain_of = |trial: &mut Lp| {
            simplex.solve(trial, target, TUNING.pivots, control);
            ((trial.objective() - objective) / gap).clamp(TUNING.least_gain, 1.0)
        };
        let is_thorough = gap > TUNING.thorough_gap * target as f64;
        let mut best = None;
        let mut record = 0.0;
        let mut misses = 0;
        for candidate in candidates {
            if candidate.promise() < record && !is_thorough {
                break;
            }
            misses += 1;
            let mut denying = lp.copied_into(self.spares.pop());
            denying.deny(&candidate.clause);
            let denying_gain = gain_of(&mut denying);
            self.candidates.observe(&candidate, DENYING, denying_gain, gap);
            if denying_gain * (TUNING.optimism * candidate.expected[ASSUMING]).min(1.0) > record {
                let mut assuming = lp.copied_into(self.spares.pop());
                let row = Row::assuming(model, &candidate.clause, subproblem.assumptions);
                assuming.add_row(Arc::new(row));
                let assuming_gain = gain_of(&mut assuming);
                self.candidates.observe(&candidate, ASSUMING, assuming_gain, gap);
                let mut loser = Some(Branching { clause: candidate.clause, assuming, denying });
                if denying_gain * assuming_gain > record {
                    record = denying_gain * assuming_gain;
                    misses = 0;
                    std::mem::swap(&mut best, &mut loser);
                }
                if let Some(loser) = loser {
                    self.recycle(loser.assuming);
                    self.recycle(loser.denying);
                }
            } else {
                self.recycle(denying);
            }
            if misses == TUNING.lookahead || record == 1.0 || control.stop_reason().is_some() {
                break;
            }
        }
        best
    }
}

/// A clause that shrinks both children of `subproblem`, for when the LP cannot be trusted to name one.
/// None if every node's level is settled.
fn any_branching(model: &Model, subproblem: &Subproblem, lp: &Lp) -> Option<Clause> {
    let basis = lp.basis();
    model.problem.nodes().find_map(|node| {
        let top = model
            .levels
            .of(node)
            .rfind(|&level| subproblem.allowed.contains(model.column(node, level)))?;
        let is_forced = |row: &Arc<Row>| {
            row.entry[node].level() == top
                && row.entry.iter().filter(|&&level| level != Threshold::NEVER).count() == 1
        };
        (!basis.rows().any(is_forced)).then(|| vec![(node, top)])
    })
}
