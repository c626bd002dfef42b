//! The proof, in one step, of a combinatorial dual's bound.

use super::Dual;
use super::way_back::Exit;
use crate::model::Unit;
use crate::proof::{END, Header, Step, TermText};
use mpb_core::{Level, Node, Problem};
use std::io::{self, Write};

/// The most nodes for which the checker takes a proof of more than 0.
pub const PROOF_MAX_NODES: usize = 10_000;
/// Sums of millions of multipliers may have been rounded up by this share.
const SUM_ROUNDING: f64 = 1e-9;

/// Gives the bound of `dual`, less what rounding could have added, and writes its proof. Where the
/// checker would not take that, a caller who wants a proof gets no bound.
pub(crate) fn certify(
    problem: &Problem,
    dual: &Dual,
    writer: Option<&mut (dyn Write + Send)>,
) -> io::Result<Option<f64>> {
    let nodes = problem.node_count();
    let value = dual.value * (1.0 - SUM_ROUNDING);
    let has_whole_costs = problem.has_whole_costs();
    if nodes > PROOF_MAX_NODES && writer.is_none() {
        return Ok(Some(if has_whole_costs { value.ceil() } else { value }));
    }
    let whole_unit = Unit::whole(dual.value).filter(|_| has_whole_costs);
    let unit = whole_unit.unwrap_or(Unit { denominator: 1, ..Unit::fine(dual.value) });
    // Each multiplier and each node's level may lose 1 when it is rounded down.
    let lost = if nodes > PROOF_MAX_NODES { u64::MAX } else { (dual.cut_count() + nodes) as u64 };
    let weight = unit.round_up(scaled(unit, value).saturating_sub(lost) as i64);
    if let Some(writer) = writer {
        let mut terms = TermText::default();
        for chain in dual.chains.iter().filter(|_| weight > 0) {
            for (set, multiplier) in chain.sets(nodes) {
                terms.push_set(&set, scaled(unit, multiplier));
            }
        }
        if weight > 0 {
            push_exits(problem, &dual.exits, unit, &mut terms);
        }
        let format = match dual {
            Dual { has_losses: true, .. } => Header::WITH_LOSSES,
            Dual { exits, .. } if !exits.is_empty() => Header::WITH_ROUTES,
            _ => 1,
        };
        let header = Header { format, nodes, unit };
        let leaf = Step::Leaf { case: 0, weight, terms };
        writeln!(writer, "{header}\n{leaf}\n{END}")?;
        writer.flush()?;
    }
    Ok((nodes <= PROOF_MAX_NODES || dual.value == 0.0).then(|| unit.cost_of(weight)))
}

fn scaled(unit: Unit, cost: f64) -> u64 {
    unit.weight_of(cost * unit.denominator as f64)
}

fn push_exits(problem: &Problem, exits: &[Exit], unit: Unit, terms: &mut TermText) {
    if exits.is_empty() {
        return;
    }
    let mut dearest = vec![0.0; problem.node_count()];
    for &(node, cost) in exits.iter().flat_map(Exit::least_costs) {
        dearest[node] = cost.max(dearest[node]);
    }
    let weights: Vec<Vec<u64>> =
        problem.nodes().map(|node| level_weights(problem, node, dearest[node], unit)).collect();
    let level = |node: Node, weight| Level::new(weights[node].partition_point(|&own| own < weight));
    for exit in exits {
        let clause = exit.clause(unit, level);
        // A link that weighs nothing may meet it, and then its multiplier is less than a unit.
        if clause.iter().all(|&(_, level)| level > Level::SILENT) {
            terms.push_route(exit.route(), clause.into_iter(), scaled(unit, exit.multiplier));
        }
    }
}

/// The weights of the levels of `node`, as far as they cost `most`.
fn level_weights(problem: &Problem, node: Node, most: f64, unit: Unit) -> Vec<u64> {
    let mut weights = vec![0];
    problem.for_each_link_within(node, most, |link| weights.push(unit.weight_of(link.cost)));
    weights.sort_unstable();
    weights.dedup();
    weights
}
