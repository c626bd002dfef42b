//! Strong branching, on clauses.
//!
//! LP solutions spread a little of a wide transmission over many neighbours, each of which can
//! stand in for the others. So besides "this node transmits at least this much", a clause may
//! ask it of any node in a neighbourhood.

use crate::lp::Lp;
use crate::model::{Model, Threshold};
use crate::point::{INTEGRALITY_TOLERANCE, Point};
use crate::row::{Clause, Row};
use crate::subproblem::Subproblem;
use mpb_core::{Control, Level};
use std::sync::Arc;

/// How many clauses are tried, for how many pivots each way, and how many in a row may fail to
/// beat the best.
const CANDIDATES: usize = 8;
const STRONG_BRANCHING_PIVOTS: usize = 25;
const LOOKAHEAD: usize = 4;
/// Where the threshold lies between two levels that the LP uses. Right at the upper one, the
/// denying child would just use the next level down.
const THRESHOLD: f64 = 0.65;
/// A neighbourhood is the nodes within this share of the threshold's power.
const NEIGHBOURHOOD: f64 = 0.2;
/// A neighbourhood that the LP already uses this much would barely move the assuming child.
const NEARLY_MET: f64 = 0.9;
/// A child's gain counts as at least this share of the gap, so that the product rule still ranks
/// candidates with a child that does not move.
const LEAST_GAIN: f64 = 1e-4;

/// A clause, with the LPs of the two children that it makes, each some pivots along.
pub(crate) struct Branching {
    pub(crate) clause: Clause,
    pub(crate) assuming: Lp,
    pub(crate) denying: Lp,
}

/// Tries the most promising clauses, and takes the one that lifts both children most. The effort is
/// added to that of `lp`. None if the subproblem has no choice left.
pub(crate) fn choose(
    model: &Model,
    subproblem: &Subproblem,
    lp: &mut Lp,
    point: &Point,
    target: i64,
    control: &Control,
) -> Option<Branching> {
    let mut clauses = candidates(model, subproblem, point);
    if clauses.is_empty() {
        clauses.push(any_branching(model, subproblem, lp)?);
    }
    let (objective, gap) = (lp.objective(), (target as f64 - lp.objective()).max(1.0));
    let mut trial = |prepare: &dyn Fn(&mut Lp)| {
        let mut trial = lp.clone();
        prepare(&mut trial);
        trial.solve(target, STRONG_BRANCHING_PIVOTS, control);
        lp.effort = std::mem::take(&mut trial.effort);
        let gain = ((trial.objective() - objective) / gap).clamp(LEAST_GAIN, 1.0);
        (trial, gain)
    };
    let (mut best, mut record, mut misses) = (None, 0.0, 0);
    for clause in clauses {
        misses += 1;
        let (denying, denying_gain) = trial(&|lp| lp.deny(&clause));
        if denying_gain > record {
            let assume = |lp: &mut Lp| {
                lp.add_row(Arc::new(Row::assuming(model, &clause, subproblem.assumptions)))
            };
            let (assuming, assuming_gain) = trial(&assume);
            if denying_gain * assuming_gain > record {
                (record, misses) = (denying_gain * assuming_gain, 0);
                best = Some(Branching { clause, assuming, denying });
            }
        }
        if misses == LOOKAHEAD || record == 1.0 || control.stop_reason().is_some() {
            break;
        }
    }
    best
}

/// The most promising of the clauses that `point` meets only in part.
fn candidates(model: &Model, subproblem: &Subproblem, point: &Point) -> Vec<Clause> {
    let weight = |node, level| model.weight(node, level) as f64;
    // Denying a clause gains with what the LP spends on it, and assuming it with what is missing.
    let promise = |spent: f64, step: f64, value: f64| spent * step.sqrt() * (1.0 - value);
    let keep_best = |rated: &mut Vec<(f64, Clause)>| {
        rated.sort_by(|a, b| b.0.total_cmp(&a.0));
        rated.truncate(CANDIDATES);
    };

    let mut rated = Vec::new();
    for own in point.chunk_by(|a, b| a.node == b.node) {
        let node = own[0].node;
        let (mut value, mut spent) = (0.0, 0.0);
        for (at, used) in own.iter().enumerate().rev() {
            value += used.value;
            spent += used.value * weight(node, used.level);
            if (INTEGRALITY_TOLERANCE..=1.0 - INTEGRALITY_TOLERANCE).contains(&value) {
                let below = at.checked_sub(1).map_or(Level::SILENT, |at| own[at].level);
                let low = weight(node, below);
                let from =
                    model.level_weighing(node, low + THRESHOLD * (weight(node, used.level) - low));
                let mut lower = (from.index()..used.level.index()).map(Level::new);
                let level =
                    lower.find(|&level| subproblem.allowed.contains(model.column(node, level)));
                let level = level.unwrap_or(used.level);
                rated.push((
                    promise(spent - low * value, weight(node, level) - low, value),
                    vec![(node, level)],
                ));
            }
        }
    }
    keep_best(&mut rated);

    for at in 0..rated.len() {
        let (node, level) = rated[at].1[0];
        let threshold = weight(node, level);
        let beyond = model.level_weighing(node, NEIGHBOURHOOD * threshold);
        let near = model.receivers(node, beyond.below().unwrap_or(Level::SILENT));
        let mut clause: Clause =
            near.chain([node]).map(|node| (node, model.level_weighing(node, threshold))).collect();
        clause.retain(|&(node, level)| level <= model.levels.top(node));
        let row = Row::assuming(model, &clause, 0);
        let meeting = || point.iter().filter(|used| row.is_met_by(used));
        let value = row.activity(point);
        if clause.len() > 1 && value < NEARLY_MET {
            let spent = meeting().map(|used| used.value * weight(used.node, used.level)).sum();
            rated.push((promise(spent, threshold, value), clause));
        }
    }
    keep_best(&mut rated);
    rated.into_iter().map(|(_, clause)| clause).collect()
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
