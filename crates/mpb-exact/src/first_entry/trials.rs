//! Strong branching on the first-entry LP. Each child is solved for a few iterations, with
//! the columns and the cuts of their parent.

use super::FirstEntry;
use super::master::{Master, cost_of, scaled_per_cost};
use super::pdhg::Iterate;
use super::pricing::Hops;
use crate::model::{Clause, Row};

struct Tuning {
    iterations: usize,
    primal_weight: f32,
    /// The scale of an assumed clause's dual is this many times the root of its threshold's cost.
    assumed_scale: f32,
}

const TUNING: Tuning = Tuning { iterations: 40, primal_weight: 1.0, assumed_scale: 2.0 };

/// What branching on a clause is likely to bring.
pub(crate) struct Trial {
    /// By how much the LP rose when the clause was assumed, and when it was denied, scaled.
    pub(crate) gains: [f64; 2],
    /// The dual of the clause where it was assumed.
    pub(crate) assumed_dual: f32,
}

impl FirstEntry<'_> {
    /// A trial for each of `clauses`, or for as many as there is time for, but at least one.
    pub(crate) fn try_clauses(
        &self,
        hops: &Hops,
        master: &Master,
        clauses: &[&Clause],
    ) -> Vec<Trial> {
        let model = self.context.model;
        let rows: Vec<Row> = clauses.iter().map(|clause| Row::assuming(model, clause, 0)).collect();
        let matrix = master.matrix(model, hops, &rows);
        let start = master.iterate(&matrix);
        let solved = |mut iterate: Iterate| {
            iterate.run(TUNING.iterations, TUNING.primal_weight);
            (iterate.lagrangian() * scaled_per_cost(model), iterate.duals)
        };
        // The parent goes on as long too, so that its own progress does not count as a gain.
        let (base, _) = solved(start.clone());
        let trial = |place: usize| {
            let row = master.row_count() + place;
            let (node, level) = clauses[place][0];
            let cost = cost_of(model, node, level);
            let mut assuming = start.clone();
            assuming.dual_scales[row] = TUNING.assumed_scale * cost.sqrt();
            assuming.dual_ceilings[row] = cost;
            // A column whose feeder is denied stays, since pricing would find it another.
            let mut denying = start.clone();
            for (column, variable) in master.variables().iter().enumerate() {
                if rows[place].is_met_by(&variable.nonzero()) {
                    denying.values[column] = 0.0;
                    denying.value_scales[column] = 0.0;
                }
            }
            let (assumed, duals) = solved(assuming);
            Trial { gains: [assumed - base, solved(denying).0 - base], assumed_dual: duals[row] }
        };
        let has_time = |&place: &usize| place == 0 || self.context.control.stop_reason().is_none();
        let places = (0..clauses.len()).take_while(has_time);
        self.context.crew.map(places, || (), |(), place| trial(place))
    }
}
