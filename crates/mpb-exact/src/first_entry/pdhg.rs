//! The primal-dual hybrid gradient method, with reflection and Halpern's anchoring, for covering LPs.
//!
//! An iteration only multiplies by the sparse matrix, where a simplex pivot would update a dense
//! inverse. And its duals lie well inside the optimal face, which column generation needs. It is
//! not accurate, but a tenth of a per cent is enough here. Wider vectors, where the processor has
//! them, change its speed but not its results.

use super::matrix::{Matrix, sum_lists};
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

/// A number for each column or each row, of each of `N` LPs, and lastly the 0 that the matrix needs.
type Vector<const N: usize> = Vec<[f32; N]>;

/// The state of the method for `N` LPs, its *lanes*, that share a matrix. It takes little longer for
/// several than for one.
pub(super) struct Iterate<'m, const N: usize> {
    matrix: &'m Matrix,
    pub(super) values: Vector<N>,
    pub(super) duals: Vector<N>,
    /// How far each value and each dual may be expected to move. One with no scale stays as it is.
    pub(super) value_scales: Vector<N>,
    pub(super) dual_scales: Vector<N>,
    pub(super) dual_ceilings: Vector<N>,
    /// For each column, the duals of the rows that it meets.
    pub(super) earned: Vector<N>,
    /// For each row, the values of the columns that meet it.
    pub(super) activities: Vector<N>,
}

impl<'m, const N: usize> Iterate<'m, N> {
    /// Rows beyond the `duals` are left out until they are given a scale.
    pub(super) fn new(
        matrix: &'m Matrix,
        values: impl Iterator<Item = f32>,
        duals: impl Iterator<Item = f32>,
    ) -> Self {
        let mut values: Vector<N> = values.map(|value| [value; N]).collect();
        let mut duals: Vector<N> = duals.map(|dual| [dual; N]).collect();
        let scales = |numbers: &Vector<N>, offset: f32| -> Vector<N> {
            numbers.iter().map(|number| [(number[0] + offset).sqrt(); N]).collect()
        };
        let mut value_scales = scales(&values, TUNING.primal_offset);
        let mut dual_scales = scales(&duals, TUNING.dual_offset);
        for by_column in [&mut values, &mut value_scales] {
            by_column.push([0.0; N]);
        }
        for by_row in [&mut duals, &mut dual_scales] {
            by_row.resize(matrix.rows + 1, [0.0; N]);
        }
        let ceiling = |dual: f32| TUNING.dual_growth * dual + TUNING.dual_headroom;
        let dual_ceilings = duals.iter().map(|duals| duals.map(ceiling)).collect();
        let earned = vec![[0.0; N]; values.len()];
        let activities = vec![[0.0; N]; duals.len()];
        Self { matrix, values, duals, value_scales, dual_scales, dual_ceilings, earned, activities }
    }

    /// Sets every scale by the present solution. A row with much slack will stay at 0, and a small
    /// scale leaves longer steps to the others.
    pub(super) fn rescale(&mut self) {
        let columns = self.matrix.costs.len();
        for (scales, values) in self.value_scales[..columns].iter_mut().zip(&self.values) {
            *scales = values.map(|value| (value + TUNING.primal_offset).sqrt());
        }
        sum_lists(&self.matrix.by_row, &self.values, &mut self.activities);
        for row in 0..self.matrix.rows {
            for lane in 0..N {
                let slack = (self.activities[row][lane] - 1.0).max(0.0) / TUNING.slack;
                let offset = TUNING.dual_offset / (1.0 + slack * slack);
                self.dual_scales[row][lane] = (self.duals[row][lane] + offset).sqrt();
            }
        }
    }

    /// Makes some `iterations`. The `primal_weight` lengthens the dual steps and shortens the primal.
    pub(super) fn run(&mut self, iterations: usize, primal_weight: f32) {
        let Matrix { by_column, by_row, costs, .. } = self.matrix;
        // With these steps the scaled matrix has a norm of at most 1, whatever the scales are.
        sum_lists(by_column, &self.dual_scales, &mut self.earned);
        sum_lists(by_row, &self.value_scales, &mut self.activities);
        let mut primal =
            Side::new(&self.values, &self.value_scales, &self.earned, 1.0 / primal_weight);
        let mut dual = Side::new(&self.duals, &self.dual_scales, &self.activities, primal_weight);
        let costs: Vector<N> = costs.iter().chain(&[0.0]).map(|&cost| [cost; N]).collect();
        let ones = vec![[1.0; N]; self.duals.len().max(self.values.len())];
        for made in 0..iterations {
            let pull = 1.0 / (made as f32 + 2.0);
            sum_lists(by_column, &dual.current, &mut self.earned);
            step(&mut primal, &self.earned, &costs, &ones, pull, &mut self.values);
            sum_lists(by_row, &primal.reflected, &mut self.activities);
            step(&mut dual, &ones, &self.activities, &self.dual_ceilings, pull, &mut self.duals);
        }
        sum_lists(by_column, &self.duals, &mut self.earned);
        sum_lists(by_row, &self.values, &mut self.activities);
    }

    /// The primal and the dual objective of a `lane` after a run. A row whose dual is at its ceiling
    /// may be left unmet at that price.
    pub(super) fn objectives(&self, lane: usize) -> [f32; 2] {
        let spent = self.values.iter().zip(&self.matrix.costs).map(|(x, cost)| x[lane] * cost);
        let mut primal = spent.sum();
        let mut dual = 0.0;
        for row in 0..self.matrix.rows {
            let own = self.duals[row][lane];
            dual += own;
            if own == self.dual_ceilings[row][lane] {
                primal += own * (1.0 - self.activities[row][lane]).max(0.0);
            }
        }
        [primal, dual]
    }

    /// The Lagrangian of a `lane` after a run. It is far nearer the optimum than either objective.
    pub(super) fn lagrangian(&self, lane: usize) -> f64 {
        let mut sum: f64 = self.duals.iter().map(|dual| f64::from(dual[lane])).sum();
        for (column, cost) in self.matrix.costs.iter().enumerate() {
            sum += f64::from(self.values[column][lane] * (cost - self.earned[column][lane]));
        }
        sum
    }
}

/// The primal or the dual variables during a run.
struct Side<const N: usize> {
    steps: Vec<f32>,
    /// Where the run began.
    anchor: Vector<N>,
    current: Vector<N>,
    /// The point before the last step, mirrored in the point after it.
    reflected: Vector<N>,
}

impl<const N: usize> Side<N> {
    /// The `loads` are the sums of the other side's scales.
    fn new(start: &Vector<N>, scales: &Vector<N>, loads: &Vector<N>, weight: f32) -> Self {
        let pairs = scales.as_flattened().iter().zip(loads.as_flattened());
        let steps =
            pairs.map(|(scale, load)| weight * scale / load.max(TUNING.least_load)).collect();
        Self { steps, anchor: start.clone(), current: start.clone(), reflected: start.clone() }
    }
}

/// Moves each variable up by what it `gains` and down by what it `pays`, within 0 and its ceiling,
/// and puts that in `stepped`. The side goes on from the reflection, with a `pull` towards its anchor.
#[multiversion(targets("x86_64+avx2"))]
fn step<const N: usize>(
    side: &mut Side<N>,
    gains: &[[f32; N]],
    pays: &[[f32; N]],
    ceilings: &[[f32; N]],
    pull: f32,
    stepped: &mut [[f32; N]],
) {
    let steps = &side.steps[..];
    let count = steps.len();
    let anchor = &side.anchor.as_flattened()[..count];
    let current = &mut side.current.as_flattened_mut()[..count];
    let reflected = &mut side.reflected.as_flattened_mut()[..count];
    let gains = &gains.as_flattened()[..count];
    let pays = &pays.as_flattened()[..count];
    let ceilings = &ceilings.as_flattened()[..count];
    let stepped = &mut stepped.as_flattened_mut()[..count];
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
