//! The proof, in one step, of a combinatorial dual's bound.

use super::Dual;
use crate::model::Unit;
use crate::proof::{END, Header, Step, TermText};
use mpb_core::Problem;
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
    let scaled = |cost: f64| unit.weight_of(cost * unit.denominator as f64);
    // Each multiplier and each node's level may lose 1 when it is rounded down.
    let lost = if nodes > PROOF_MAX_NODES { u64::MAX } else { (dual.cut_count() + nodes) as u64 };
    let weight = unit.round_up(scaled(value).saturating_sub(lost) as i64);
    if let Some(writer) = writer {
        let mut terms = TermText::default();
        for chain in dual.chains.iter().filter(|_| weight > 0) {
            for (set, multiplier) in chain.sets(nodes) {
                terms.push_set(&set, scaled(multiplier));
            }
        }
        let format = if dual.has_losses { Header::NEWEST } else { 1 };
        let header = Header { format, nodes, unit };
        let leaf = Step::Leaf { case: 0, weight, terms };
        writeln!(writer, "{header}\n{leaf}\n{END}")?;
        writer.flush()?;
    }
    Ok((nodes <= PROOF_MAX_NODES || dual.value == 0.0).then(|| unit.cost_of(weight)))
}
