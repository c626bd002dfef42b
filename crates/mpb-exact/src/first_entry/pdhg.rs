//! The primal-dual hybrid gradient method, with reflection and Halpern's anchoring, for covering LPs.
//!
//! An iteration only multiplies by the sparse matrix, where a simplex pivot would update a dense
//! inverse. And its duals lie well inside the optimal face, which column generation needs. It is
//! not accurate, but a tenth of a per cent is enough here. Wider vectors, where the processor has
//! them, change its speed but not its results.

use super::matrix::{Matrix, sum_columns, sum_rows};
use multiversion::multiversion;

struct Tuning {
    /// A variable's scale is the root of its value plus this.
    primal_offset: f32,
    dual_offset: f32,
    /// A row with this much slack gets half of the offset.
    slack: f32,
    /// The scales that meet a row or a column count as at least this together, which limits its step.
    least_load: f32,
    /// A dual rises to at most this many times its first value, plus the headroom. Otherwise that of a
    /// row whose columns have not been found yet would run away.
    dual_growth: f32,
    dual_headroom: f32,
}

const TUNING: Tuning = Tuning {
    primal_offset: 0.04,
    dual_offset: 0.05,
    slack: 0.05,
    least_load: 0.1,
    dual_growth: 2.0,
    dual_headroom: 0.5,
};

/// The state of the method.
#[derive(Clone)]
pub(super) struct Iterate<'m> {
    matrix: &'m Matrix,
    pub(super) values: Vec<f32>,
    pub(super) duals: Vec<f32>,
    /// How far each value and each dual may be expected to move. One with no scale stays as it is.
    pub(super) value_scales: Vec<f32>,
    pub(super) dual_scales: Vec<f32>,
    pub(super) dual_ceilings: Vec<f32>,
    /// For each column, the duals of the rows that it meets.
    pub(super) earned: Vec<f32>,
    /// For each row, the values of the columns that meet it.
    pub(super) activities: Vec<f32>,
}

impl<'m> Iterate<'m> {
    /// Rows beyond the `duals` are left out until they are given a scale.
    pub(super) fn new(matrix: &'m Matrix, values: Vec<f32>, mut duals: Vec<f32>) -> Self {
        let scales = |numbers: &[f32], offset: f32| -> Vec<f32> {
            numbers.iter().map(|number| (number + offset).sqrt()).collect()
        };
        let value_scales = scales(&values, TUNING.primal_offset);
        let mut dual_scales = scales(&duals, TUNING.dual_offset);
        duals.resize(matrix.height(), 0.0);
        dual_scales.resize(matrix.height(), 0.0);
        let ceiling = |dual: &f32| TUNING.dual_growth * dual + TUNING.dual_headroom;
        let dual_ceilings = duals.iter().map(ceiling).collect();
        let earned = vec![0.0; values.len()];
        let activities = vec![0.0; duals.len()];
        Self { matrix, values, duals, value_scales, dual_scales, dual_ceilings, earned, activities }
    }

    /// Sets every scale by the present solution. A row with much slack will stay at 0, and a small
    /// scale leaves longer steps to the others.
    pub(super) fn rescale(&mut self) {
        for (scale, value) in self.value_scales.iter_mut().zip(&self.values) {
            *scale = (value + TUNING.primal_offset).sqrt();
        }
        sum_rows(self.matrix, &self.values, &mut self.activities);
        for row in 0..self.matrix.rows {
            let slack = (self.activities[row] - 1.0).max(0.0) / TUNING.slack;
            let offset = TUNING.dual_offset / (1.0 + slack * slack);
            self.dual_scales[row] = (self.duals[row] + offset).sqrt();
        }
    }

    /// Makes some `iterations`. The `primal_weight` lengthens the dual steps and shortens the primal.
    pub(super) fn run(&mut self, iterations: usize, primal_weight: f32) {
        let matrix = self.matrix;
        // With these steps the scaled matrix has a norm of at most 1, whatever the scales are.
        sum_columns(matrix, &self.dual_scales, &mut self.earned);
        sum_rows(matrix, &self.value_scales, &mut self.activities);
        let mut primal =
            Side::new(&self.values, &self.value_scales, &self.earned, 1.0 / primal_weight);
        let mut dual = Side::new(&self.duals, &self.dual_scales, &self.activities, primal_weight);
        let ones = vec![1.0; self.duals.len().max(self.values.len())];
        for made in 0..iterations {
            let pull = 1.0 / (made as f32 + 2.0);
            sum_columns(matrix, &dual.current, &mut self.earned);
            step(&mut primal, &self.earned, &matrix.costs, &ones, pull, &mut self.values);
            sum_rows(matrix, &primal.reflected, &mut self.activities);
            step(&mut dual, &ones, &self.activities, &self.dual_ceilings, pull, &mut self.duals);
        }
        sum_columns(matrix, &self.duals, &mut self.earned);
        sum_rows(matrix, &self.values, &mut self.activities);
    }

    /// The primal and the dual objective after a run. A row whose dual is at its ceiling may be left
    /// unmet at that price.
    pub(super) fn objectives(&self) -> [f32; 2] {
        let spent = self.values.iter().zip(&self.matrix.costs).map(|(value, cost)| value * cost);
        let mut primal = spent.sum();
        for row in (0..self.matrix.rows).filter(|&row| self.duals[row] == self.dual_ceilings[row]) {
            primal += self.duals[row] * (1.0 - self.activities[row]).max(0.0);
        }
        [primal, self.duals.iter().sum()]
    }

    /// The Lagrangian after a run. It is far nearer the optimum than either objective.
    pub(super) fn lagrangian(&self) -> f64 {
        let mut sum: f64 = self.duals.iter().copied().map(f64::from).sum();
        for (column, cost) in self.matrix.costs.iter().enumerate() {
            sum += f64::from(self.values[column] * (cost - self.earned[column]));
        }
        sum
    }
}

/// The primal or the dual variables during a run.
struct Side {
    steps: Vec<f32>,
    /// Where the run began.
    anchor: Vec<f32>,
    current: Vec<f32>,
    /// The point before the last step, mirrored in the point after it.
    reflected: Vec<f32>,
}

impl Side {
    /// The `loads` are the sums of the other side's scales.
    fn new(start: &[f32], scales: &[f32], loads: &[f32], weight: f32) -> Self {
        let pairs = scales.iter().zip(loads);
        let steps =
            pairs.map(|(scale, load)| weight * scale / load.max(TUNING.least_load)).collect();
        Self { steps, anchor: start.to_vec(), current: start.to_vec(), reflected: start.to_vec() }
    }
}

/// Moves each variable up by what it `gains` and down by what it `pays`, within 0 and its ceiling,
/// and puts that in `stepped`. The side goes on from the reflection, with a `pull` towards its anchor.
#[multiversion(targets("x86_64+avx2"))]
fn step(
    side: &mut Side,
    gains: &[f32],
    pays: &[f32],
    ceilings: &[f32],
    pull: f32,
    stepped: &mut [f32],
) {
    let steps = &side.steps[..];
    let count = steps.len();
    let anchor = &side.anchor[..count];
    let current = &mut side.current[..count];
    let reflected = &mut side.reflected[..count];
    let gains = &gains[..count];
    let pays = &pays[..count];
    let ceilings = &ceilings[..count];
    let stepped = &mut stepped[..count];
    for at in 0..count {
        let moved = current[at] + steps[at] * (gains[at] - pays[at]);
        let moved = if moved > 0.0 { moved } else { 0.0 };
        let moved = if moved < ceilings[at] { moved } else { ceilings[at] };
        let mirrored = 2.0 * moved - current[at];
        stepped[at] = moved;
        reflected[at] = mirrored;
        current[at] = mirrored + pull * (anchor[at] - mirrored);
    }
}
