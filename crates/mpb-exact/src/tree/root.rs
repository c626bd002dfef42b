//! The root of the branch-and-bound tree, with a head start from a combinatorial dual.

use crate::bound::{Bound, LevelRange};
use crate::dominance::{Dominated, drop_dominated};
use crate::dual::Dual;
use crate::frontier::{Start, Waiting};
use crate::lp::Basis;
use crate::model::{Model, Row, Terms};
use crate::subproblem::Subproblem;
use crate::tree::Proof;
use fixedbitset::FixedBitSet;
use mpb_core::Control;
use std::io;
use std::sync::Arc;

/// What is known of all solutions before the first LP.
pub(crate) struct Root {
    allowed: FixedBitSet,
    bound: Bound,
    fixed: Vec<LevelRange>,
    dominated: Vec<Dominated>,
}

impl Root {
    /// Takes the bound and the fixings of `dual`, and drops the dominated levels.
    pub(crate) fn new(model: &Model, dual: &Dual, control: &Control) -> Self {
        let terms = terms_of(model, dual);
        let mut allowed = model.all_columns();
        let bound = Bound::plain(model, &allowed, terms);
        let fixed = bound.fix(model, &mut allowed, model.unit.least_showing(model.first_cutoff));
        // A substitute may take more hops, lack a way back or hang on one relay.
        let dominated = if model.problem.has_requirement() {
            Vec::new()
        } else {
            drop_dominated(model, &mut allowed, control)
        };
        Self { allowed, bound, fixed, dominated }
    }

    /// Begins `proof`, and returns the subproblem of all solutions, whose LP starts from the cuts
    /// of the dual.
    pub(crate) fn open(self, model: &Model, proof: &Proof) -> io::Result<Waiting> {
        let Self { allowed, bound, fixed, dominated } = self;
        proof.begin(model)?;
        let above_top = |node| LevelRange::from_level(node, model.levels.top(node).above());
        let too_heavy: Vec<_> = model.problem.nodes().map(above_top).collect();
        let whole =
            Subproblem { number: 0, bound: 0, allowed: model.all_columns(), assumptions: 0 };
        proof.fix(model, &whole, model.first_cutoff, &too_heavy, &Terms::new())?;
        proof.fix(model, &whole, model.first_cutoff, &fixed, &bound.terms)?;
        proof.note_bound(0, bound.scaled.max(0));
        for dominated in &dominated {
            proof.drop(0, dominated)?;
        }
        let subproblem = Subproblem { bound: bound.scaled.max(0), allowed, ..whole };
        let basis = Basis::of_slack(bound.terms.into_iter().map(|term| term.0));
        Ok(Waiting { subproblem, start: Start::Cut(basis) })
    }
}

/// The cuts of `dual` as rows, with their multipliers.
fn terms_of(model: &Model, dual: &Dual) -> Terms {
    let mut rows = Vec::new();
    for (set, multiplier) in dual.chains.iter().flat_map(|chain| chain.sets(model.nodes)) {
        if model.problem.has_requirement() {
            rows.extend(Row::of_route_into(model, &set).map(|row| (row, multiplier)));
        } else {
            rows.push((Row::entering(model, set), multiplier));
        }
    }
    for exit in &dual.exits {
        let level = |node, weight: u64| model.level_weighing(node, weight as f64);
        rows.push((
            Row::of_route(model, exit.route(), &exit.clause(model.unit, level)),
            exit.multiplier,
        ));
    }
    let scaled_per_cost = model.unit.denominator as f64 / model.unit.cost;
    rows.retain(|(row, _)| row.needs_power());
    let term =
        |(row, multiplier): (Row, f64)| (Arc::new(row), (multiplier * scaled_per_cost) as i64);
    rows.into_iter().map(term).collect()
}
