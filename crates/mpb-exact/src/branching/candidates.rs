//! The clauses that are worth trying at a fractional solution.

use super::pseudocosts::{Kind, PseudoCosts};
use super::{ASSUMING, DENYING};
use crate::model::{Clause, Model, Nonzero, Point, Row};
use crate::subproblem::Subproblem;
use mpb_core::{Level, Node};

/// A neighbourhood that the LP already uses this much would barely move the assuming child.
const NEARLY_MET: f64 = 0.9;
/// Scales the rules of thumb for gains to about what is seen, until the pseudo-costs take over.
const FIRST_GUESS: f64 = 0.1;

/// Each LP has its own.
pub(crate) struct CandidateTuning {
    /// How many clauses may be tried.
    pub(crate) most: usize,
    /// How many of the single nodes' clauses are also widened to their neighbourhoods.
    pub(crate) widened: usize,
    /// Where the threshold lies between two levels that the LP uses. Right at the upper one, the
    /// denying child would just use the next level down.
    pub(crate) threshold: f64,
    /// A neighbourhood is the nodes within this share of the threshold's power.
    pub(crate) neighbourhood: f64,
    /// A value this close to 0 or 1 is not branched on.
    pub(crate) integrality: f64,
}

/// A clause that the LP's solution meets in part.
pub(crate) struct Candidate {
    pub(crate) clause: Clause,
    kind: Kind,
    /// What assuming it and denying it would gain by a rule of thumb, scaled.
    guesses: [f64; 2],
    /// The same by the pseudo-costs, as shares of the gap.
    pub(super) expected: [f64; 2],
}

impl Candidate {
    pub(super) fn promise(&self) -> f64 {
        self.expected[ASSUMING] * self.expected[DENYING]
    }
}

/// Finds candidates, and learns from their trials.
pub(crate) struct Candidates<'s> {
    model: &'s Model<'s>,
    pseudo_costs: &'s PseudoCosts,
    tuning: &'s CandidateTuning,
}

impl<'s> Candidates<'s> {
    pub(crate) fn new(
        model: &'s Model,
        pseudo_costs: &'s PseudoCosts,
        tuning: &'s CandidateTuning,
    ) -> Self {
        Self { model, pseudo_costs, tuning }
    }

    /// The clauses that `point` meets only in part, the most promising first. The `gap` is scaled.
    pub(crate) fn of(&self, subproblem: &Subproblem, point: &Point, gap: f64) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        for own in point.chunk_by(|a, b| a.node == b.node) {
            candidates.extend(self.of_node(subproblem, own, gap));
        }
        let guess = |it: &Candidate| it.guesses[ASSUMING] * it.guesses[DENYING];
        let mut seeds: Vec<_> = candidates.iter().map(|it| (guess(it), it.clause[0])).collect();
        seeds.sort_by(|a, b| b.0.total_cmp(&a.0));
        for &(_, (node, level)) in seeds.iter().take(self.tuning.widened) {
            candidates.extend(self.widened(subproblem, point, node, level, gap));
        }
        candidates.sort_by(|a, b| b.promise().total_cmp(&a.promise()));
        candidates.truncate(self.tuning.most);
        candidates
    }

    /// Notes that one `side` of `candidate` gained this share of the `gap`.
    pub(crate) fn observe(&self, candidate: &Candidate, side: usize, gain: f64, gap: f64) {
        // A child that is pruned shows only that the gain is at least the gap.
        if gain < 1.0 || candidate.expected[side] < 1.0 {
            self.pseudo_costs.observe(candidate.kind, side, gain * gap / candidate.guesses[side]);
        }
    }

    pub(super) fn rated(&self, clause: Clause, guesses: [f64; 2], gap: f64) -> Candidate {
        let (node, level) = clause[0];
        let kind = Kind::new(self.model, node, self.model.weight(node, level), clause.len() == 1);
        let expected = [ASSUMING, DENYING]
            .map(|side| (guesses[side] * self.pseudo_costs.multiple(kind, side) / gap).min(1.0));
        Candidate { clause, kind, guesses, expected }
    }

    /// The clauses of one node, whose nonzeros are `own`.
    fn of_node(&self, subproblem: &Subproblem, own: &[Nonzero], gap: f64) -> Vec<Candidate> {
        let model = self.model;
        let node = own[0].node;
        let weight = |level| model.weight(node, level) as f64;
        let mut candidates = Vec::new();
        let mut value = 0.0;
        let mut spent = 0.0;
        for (at, used) in own.iter().enumerate().rev() {
            value += used.value;
            spent += used.value * weight(used.level);
            if value < self.tuning.integrality || value > 1.0 - self.tuning.integrality {
                continue;
            }
            let low = at.checked_sub(1).map_or(0.0, |below| weight(own[below].level));
            let threshold = low + self.tuning.threshold * (weight(used.level) - low);
            let from = model.level_weighing(node, threshold);
            let mut lower = (from.index()..used.level.index()).map(Level::new);
            let level = lower.find(|&level| subproblem.allowed.contains(model.column(node, level)));
            let level = level.unwrap_or(used.level);
            let guesses = self.guesses(spent - low * value, weight(level) - low, value);
            candidates.push(self.rated(vec![(node, level)], guesses, gap));
        }
        candidates
    }

    /// The clause that `node` or one near it weighs as much as its `level`, if that is worth
    /// trying.
    fn widened(
        &self,
        subproblem: &Subproblem,
        point: &Point,
        node: Node,
        level: Level,
        gap: f64,
    ) -> Option<Candidate> {
        let model = self.model;
        let threshold = model.weight(node, level) as f64;
        let beyond = model.level_weighing(node, self.tuning.neighbourhood * threshold);
        let near = model.receivers(node, beyond.below().unwrap_or(Level::SILENT));
        let members = [node].into_iter().chain(near);
        let mut clause: Clause =
            members.map(|node| (node, model.level_weighing(node, threshold))).collect();
        clause.retain(|&(node, level)| {
            subproblem.allowed.contains_any_in_range(model.columns_from(node, level))
        });
        if clause.len() <= 1 {
            return None;
        }
        let row = Row::assuming(model, &clause, 0);
        let meeting = point.iter().filter(|used| row.is_met_by(used));
        let spent = meeting.map(|it| it.value * model.weight(it.node, it.level) as f64).sum();
        let value = row.activity(point);
        (value < NEARLY_MET).then(|| self.rated(clause, self.guesses(spent, threshold, value), gap))
    }

    /// Assuming a clause gains with the `step` in weight that it asks and with what its `value`
    /// lacks. Denying it gains with the weight that the LP has `spent` on it.
    fn guesses(&self, spent: f64, step: f64, value: f64) -> [f64; 2] {
        let scaled = self.model.unit.denominator as f64;
        let whole = self.model.first_cutoff as f64;
        let assuming = FIRST_GUESS * whole * (step / whole).sqrt().sqrt() * (1.0 - value);
        [assuming * scaled, FIRST_GUESS * spent * scaled]
    }
}
