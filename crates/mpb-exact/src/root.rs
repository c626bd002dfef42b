//! The root of the branch-and-bound tree, with a head start from a combinatorial dual.

use crate::bound::Bound;
use crate::dual::Dual;
use crate::lp::Basis;
use crate::model::Model;
use crate::proof::Proof;
use crate::row::{Row, Terms};
use crate::subproblem::Subproblem;
use mpb_core::Level;
use std::io;
use std::sync::Arc;

/// The subproblem of all solutions. It has the bound and the fixings of `dual` from the start, and
/// its LP begins with those cuts.
pub(crate) fn root(model: &Model, dual: &Dual, proof: &Proof) -> io::Result<Subproblem> {
    let parts_per_power = model.unit.parts as f64 / model.unit.power;
    let cuts = dual.chains.iter().flat_map(|chain| chain.sets(model.nodes));
    let term = |(set, multiplier): (_, f64)| {
        (Arc::new(Row::entering(model, set)), (multiplier * parts_per_power) as i64)
    };
    // A link that weighs nothing meets its cuts in silence, for which the LP has no column.
    let needs_power = |row: &Row| row.entry.iter().all(|entry| entry.level() > Level::SILENT);
    let terms: Terms = cuts.map(term).filter(|(row, _)| needs_power(row)).collect();

    let mut allowed = model.all_columns();
    let bound = Bound::new(model, &allowed, terms);
    let fixed = bound.fix(model, &mut allowed, model.unit.parts_showing(model.first_cutoff));
    proof.fix(0, model.first_cutoff, &fixed, &bound.terms)?;
    let basis = Arc::new(Basis::of_slack(bound.terms.into_iter().map(|term| term.0)));
    Ok(Subproblem { number: 0, bound: bound.parts.max(0), allowed, assumptions: 0, basis })
}
