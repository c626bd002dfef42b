//! The costs that the simplex sees.

use crate::model::Model;
use mpb_core::Random;

/// What the first solution costs in the LP's numbers, so that its tolerances suit any unit.
const SCALE: f64 = 1024.0;
/// Degeneracy stalls the simplex. Lowering each cost by a random share of its own breaks ties and
/// keeps the duals feasible for the true costs. A whole solution loses at most this many units,
/// within relative limits that are above rounding errors and below the ignored gap or a unit.
const PERTURBATION: f64 = 0.01;
const LEAST_PERTURBATION: f64 = 2e-9;
const MOST_PERTURBATION: f64 = 1e-4;

fn weight_per_cost(model: &Model) -> f64 {
    model.first_cutoff.max(1) as f64 / SCALE
}

pub(super) fn scaled_per_cost(model: &Model) -> f64 {
    weight_per_cost(model) * model.unit.denominator as f64
}

pub(super) fn cost(model: &Model, column: usize) -> f64 {
    let perturbation =
        (PERTURBATION / model.first_cutoff as f64).clamp(LEAST_PERTURBATION, MOST_PERTURBATION);
    let discount = 1.0 - perturbation * Random::new(column as u64).unit();
    model.weights[column] as f64 / weight_per_cost(model) * discount
}
