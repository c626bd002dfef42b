//! Strong branching, on clauses.
//!
//! LP solutions spread a little of a wide transmission over many neighbours, each of which can
//! stand in for the others. So besides "this node transmits at least this much", a clause may
//! ask it of any node in a neighbourhood. Pseudo-costs say which clauses are worth a trial.

mod pseudocosts;

pub(crate) use pseudocosts::PseudoCosts;

use crate::lp::{Lp, Simplex};
use crate::model::{Clause, INTEGRALITY_TOLERANCE, Model, Point, Row, Threshold};
use crate::tree::Subproblem;
use mpb_core::{Control, Level};
use pseudocosts::Kind;
use std::sync::Arc;

/// How many clauses may be tried, for how many pivots each way, and how many in a row may fail to
/// beat the best. A clause that is expected to do worse than the best is not tried.
const CANDIDATES: usize = 16;
const STRONG_BRANCHING_PIVOTS: usize = 30;
const LOOKAHEAD: usize = 8;
/// With more than this share of the cutoff still to close, the choice matters enough to try them anyway.
const THOROUGH_GAP: f64 = 0.07;
/// The assuming side is tried only if this many times its expected gain would beat the best.
const OPTIMISM: f64 = 1.5;
/// How many of the single nodes' clauses are also widened to their neighbourhoods.
const WIDENED: usize = 12;
/// Where the threshold lies between two levels that the LP uses. Right at the upper one, the
/// denying child would just use the next level down.
const THRESHOLD: f64 = 0.65;
/// A neighbourhood is the nodes within this share of the threshold's power.
const NEIGHBOURHOOD: f64 = 0.2;
/// A neighbourhood that the LP already uses this much would barely move the assuming child.
const NEARLY_MET: f64 = 0.9;
/// Scales the rules of thumb for gains to about what is seen, until the pseudo-costs take over.
const FIRST_GUESS: f64 = 0.1;
/// A child's gain counts as at least this share of the gap, so that the product rule still ranks
/// candidates with a child that does not move.
const LEAST_GAIN: f64 = 1e-4;

/// A clause, with the LPs of the two children that it makes, each some pivots along.
pub(crate) struct Branching {
    pub(crate) clause: Clause,
    pub(crate) assuming: Lp,
    pub(crate) denying: Lp,
}

/// A clause that the LP's solution meets in part.
struct Candidate {
    clause: Clause,
    kind: Kind,
    /// What assuming it and denying it would gain by a rule of thumb, in parts.
    guesses: [f64; 2],
    /// The same by the pseudo-costs, as shares of the gap.
    expected: [f64; 2],
}

impl Candidate {
    fn promise(&self) -> f64 {
        self.expected[0] * self.expected[1]
    }
}

/// One thread's means of branching.
pub(crate) struct Brancher<'s> {
    model: &'s Model<'s>,
    control: &'s Control,
    /// Of assuming, and of denying.
    pseudo_costs: &'s [PseudoCosts; 2],
    /// LPs that are done with. Copies are made into them, which saves asking for memory.
    spares: Vec<Lp>,
}

impl<'s> Brancher<'s> {
    pub(crate) fn new(
        model: &'s Model,
        control: &'s Control,
        pseudo_costs: &'s [PseudoCosts; 2],
    ) -> Self {
        Self { model, control, pseudo_costs, spares: Vec::new() }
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
        (lp, point): (&Lp, &Point),
        simplex: &mut Simplex,
        target: i64,
    ) -> Option<Branching> {
        let (model, control) = (self.model, self.control);
        let (objective, gap) = (lp.objective(), (target as f64 - lp.objective()).max(1.0));
        let mut candidates = self.candidates(subproblem, point, gap);
        if candidates.is_empty() {
            let clause = any_branching(model, subproblem, lp)?;
            candidates.push(self.candidate(clause, [gap; 2], gap));
        }
        let is_thorough = gap > THOROUGH_GAP * target as f64;
        let (mut best, mut record, mut misses) = (None, 0.0, 0);
        for candidate in candidates {
            if candidate.promise() < record && !is_thorough {
                break;
            }
            let Candidate { clause, kind, guesses, expected } = candidate;
            let mut gain = |side: usize, trial: &mut Lp| {
                simplex.solve(trial, target, STRONG_BRANCHING_PIVOTS, control);
                let gain = ((trial.objective() - objective) / gap).clamp(LEAST_GAIN, 1.0);
                // A child that is pruned shows only that the gain is at least the gap.
                if gain < 1.0 || expected[side] < 1.0 {
                    self.pseudo_costs[side].observe(kind, gain * gap / guesses[side]);
                }
                gain
            };
            misses += 1;
            let mut denying = lp.copied_into(self.spares.pop());
            denying.deny(&clause);
            let denying_gain = gain(1, &mut denying);
            if denying_gain * (OPTIMISM * expected[0]).min(1.0) > record {
                let mut assuming = lp.copied_into(self.spares.pop());
                assuming.add_row(Arc::new(Row::assuming(model, &clause, subproblem.assumptions)));
                let score = denying_gain * gain(0, &mut assuming);
                let mut loser = Some(Branching { clause, assuming, denying });
                if score > record {
                    (record, misses) = (score, 0);
                    std::mem::swap(&mut best, &mut loser);
                }
                loser
                    .into_iter()
                    .flat_map(|it| [it.assuming, it.denying])
                    .for_each(|lp| self.recycle(lp));
            } else {
                self.recycle(denying);
            }
            if misses == LOOKAHEAD || record == 1.0 || control.stop_reason().is_some() {
                break;
            }
        }
        best
    }

    fn candidate(&self, clause: Clause, guesses: [f64; 2], gap: f64) -> Candidate {
        let (node, level) = clause[0];
        let kind = Kind::new(self.model, node, self.model.weight(node, level), clause.len() == 1);
        let expected = [0, 1]
            .map(|side| (guesses[side] * self.pseudo_costs[side].multiple(kind) / gap).min(1.0));
        Candidate { clause, kind, guesses, expected }
    }

    /// The most promising of the clauses that `point` meets only in part.
    fn candidates(&self, subproblem: &Subproblem, point: &Point, gap: f64) -> Vec<Candidate> {
        let model = self.model;
        let weight = |node, level| model.weight(node, level) as f64;
        let (parts, whole) = (model.unit.parts as f64, model.first_cutoff as f64);
        // Assuming a clause gains with what is missing, and denying it with what the LP spends on it.
        let guesses = |spent: f64, step: f64, value: f64| {
            let assuming = FIRST_GUESS * whole * (step / whole).sqrt().sqrt() * (1.0 - value);
            [assuming * parts, FIRST_GUESS * spent * parts]
        };

        let (mut rated, mut seeds) = (Vec::new(), Vec::new());
        for own in point.chunk_by(|a, b| a.node == b.node) {
            let node = own[0].node;
            let (mut value, mut spent) = (0.0, 0.0);
            for (at, used) in own.iter().enumerate().rev() {
                value += used.value;
                spent += used.value * weight(node, used.level);
                if (INTEGRALITY_TOLERANCE..=1.0 - INTEGRALITY_TOLERANCE).contains(&value) {
                    let below = at.checked_sub(1).map_or(Level::SILENT, |at| own[at].level);
                    let low = weight(node, below);
                    let from = model
                        .level_weighing(node, low + THRESHOLD * (weight(node, used.level) - low));
                    let mut lower = (from.index()..used.level.index()).map(Level::new);
                    let level =
                        lower.find(|&level| subproblem.allowed.contains(model.column(node, level)));
                    let level = level.unwrap_or(used.level);
                    let guesses = guesses(spent - low * value, weight(node, level) - low, value);
                    seeds.push((guesses[0] * guesses[1], node, level));
                    rated.push(self.candidate(vec![(node, level)], guesses, gap));
                }
            }
        }
        seeds.sort_by(|a, b| b.0.total_cmp(&a.0));

        for &(_, node, level) in seeds.iter().take(WIDENED) {
            let threshold = weight(node, level);
            let beyond = model.level_weighing(node, NEIGHBOURHOOD * threshold);
            let near = model.receivers(node, beyond.below().unwrap_or(Level::SILENT));
            let mut clause: Clause = [node]
                .into_iter()
                .chain(near)
                .map(|node| (node, model.level_weighing(node, threshold)))
                .collect();
            clause.retain(|&(node, level)| {
                subproblem.allowed.contains_any_in_range(model.columns_from(node, level))
            });
            if clause.len() > 1 {
                let row = Row::assuming(model, &clause, 0);
                let meeting = point.iter().filter(|used| row.is_met_by(used));
                let spent = meeting.map(|used| used.value * weight(used.node, used.level)).sum();
                let value = row.activity(point);
                if value < NEARLY_MET {
                    rated.push(self.candidate(clause, guesses(spent, threshold, value), gap));
                }
            }
        }
        rated.sort_by(|a, b| b.promise().total_cmp(&a.promise()));
        rated.truncate(CANDIDATES);
        rated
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
