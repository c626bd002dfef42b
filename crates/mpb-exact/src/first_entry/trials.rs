//! Strong branching on the first-entry LP. The children of several clauses are solved at once, each
//! in a lane of its own, with the columns and the cuts of their parent.

use super::FirstEntry;
use super::master::{Master, cost_of, scaled_per_cost};
use super::matrix::Matrix;
use super::pricing::Hops;
use crate::model::{Clause, Model, Row};

struct Tuning {
    iterations: usize,
    primal_weight: f32,
    /// The scale of an assumed clause's dual is this many times the root of its threshold's cost.
    assumed_scale: f32,
}

const TUNING: Tuning = Tuning { iterations: 40, primal_weight: 1.0, assumed_scale: 2.0 };

/// Two for each clause fill a vector of 256 bits.
const LANES: usize = 8;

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
        // The parent goes on as long too, so that its own progress does not count as a gain.
        let mut parent = master.iterate::<1>(&matrix);
        parent.run(TUNING.iterations, TUNING.primal_weight);
        let base = parent.lagrangian(0);

        let mut trials = Vec::with_capacity(clauses.len());
        for batch in clauses.chunks(LANES / 2) {
            let first_row = master.row_count() + trials.len();
            trials.extend(try_batch(model, master, &matrix, batch, first_row, base));
            if self.context.control.stop_reason().is_some() {
                break;
            }
        }
        trials
    }
}

/// The trials of a few `clauses`, whose rows in `matrix` follow one another from `first_row`.
fn try_batch(
    model: &Model,
    master: &Master,
    matrix: &Matrix,
    clauses: &[&Clause],
    first_row: usize,
    base: f64,
) -> Vec<Trial> {
    let lanes_of = |place: usize| [2 * place, 2 * place + 1];
    let mut iterate = master.iterate::<LANES>(matrix);
    for (place, clause) in clauses.iter().enumerate() {
        let [assuming, denying] = lanes_of(place);
        let (node, level) = clause[0];
        let cost = cost_of(model, node, level);
        iterate.dual_scales[first_row + place][assuming] = TUNING.assumed_scale * cost.sqrt();
        iterate.dual_ceilings[first_row + place][assuming] = cost;
        // A column whose feeder is denied stays, since pricing would find it another.
        let row = Row::assuming(model, clause, 0);
        for (column, variable) in master.variables().iter().enumerate() {
            if row.entry[variable.column.node].level() <= variable.column.level {
                iterate.values[column][denying] = 0.0;
                iterate.value_scales[column][denying] = 0.0;
            }
        }
    }
    iterate.run(TUNING.iterations, TUNING.primal_weight);
    let trial = |place: usize| Trial {
        gains: lanes_of(place)
            .map(|lane| (iterate.lagrangian(lane) - base) * scaled_per_cost(model)),
        assumed_dual: iterate.duals[first_row + place][lanes_of(place)[0]],
    };
    (0..clauses.len()).map(trial).collect()
}
