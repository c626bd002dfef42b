//! The restricted master LP: the columns and the cuts found so far, with their latest values.

use super::column::{Column, Variable};
use super::matrix::{MOST_LINES, Matrix};
use super::pdhg::Iterate;
use super::pricing::{Hops, closed_sets, rows_met};
use crate::model::{MOST_MULTIPLIER, Model, Nonzero, Origin, Point, Row, Terms, add_up};
use fixedbitset::FixedBitSet;
use fnv::FnvHashMap;
use mpb_core::{Level, Node};
use std::sync::Arc;

struct Tuning {
    /// An epoch has this many iterations, and sets its step sizes afresh.
    iterations: usize,
    /// A round has this many epochs.
    least_epochs: usize,
    /// It has more, up to this many, while the primal and the dual objective are this share apart.
    most_epochs: usize,
    disagreement: f32,
    /// How long the dual steps are, and how short the primal ones.
    primal_weight: f32,
    /// Each dual keeps this share of its value from the round before. Otherwise they would swing
    /// towards whatever the missing columns allow.
    smoothing: f32,
    /// A smoothed dual below this is 0, if the LP's own is.
    negligible_dual: f32,
    /// Smaller values are left out of a solution, and out of a point.
    negligible_value: f32,
    negligible_in_point: f64,
    /// A column is idle if it is unused and its reduced cost is this share of its cost. It is
    /// dropped when it has been so for more than this many rounds.
    idle_reduced_cost: f32,
    most_column_age: u32,
    /// The same for a row with no dual and this much slack.
    idle_slack: f32,
    most_row_age: u32,
}

const TUNING: Tuning = Tuning {
    iterations: 45,
    least_epochs: 2,
    most_epochs: 8,
    disagreement: 0.01,
    primal_weight: 0.7,
    smoothing: 0.33,
    negligible_dual: 0.003,
    negligible_value: 0.001,
    negligible_in_point: 0.01,
    idle_reduced_cost: 0.02,
    most_column_age: 4,
    idle_slack: 0.02,
    most_row_age: 1,
};

#[derive(Clone)]
struct Constraint {
    row: Arc<Row>,
    dual: f32,
    age: u32,
}

#[derive(Clone, Default)]
pub(crate) struct Master {
    /// In the order of their columns' keys.
    variables: Vec<Variable>,
    constraints: Vec<Constraint>,
    /// Transmissions that the LP is expected to use, and that have no feeders yet.
    unfed: Point,
    /// Of the LP's value, scaled.
    estimate: f64,
    /// How many ones the matrix had in the last round.
    entries: usize,
}

/// The LP's costs are scaled so that the first solution costs 1 for each node.
fn weight_per_cost(model: &Model) -> f64 {
    model.first_cutoff as f64 / model.nodes as f64
}

pub(super) fn cost_of(model: &Model, node: Node, level: Level) -> f32 {
    (model.weight(node, level) as f64 / weight_per_cost(model)) as f32
}

pub(super) fn scaled_per_cost(model: &Model) -> f64 {
    weight_per_cost(model) * model.unit.denominator as f64
}

impl Master {
    /// The LP of the rows of `terms`, with their multipliers as its duals and no columns yet.
    pub(crate) fn of_terms(model: &Model, terms: Terms) -> Self {
        let mut master = Self::default();
        for (row, multiplier) in terms {
            master.add_row(row, (multiplier as f64 / scaled_per_cost(model)) as f32);
        }
        master
    }

    /// The same, to start from the solution `point` of the cut LP.
    pub(crate) fn with_hint(self, point: Point) -> Self {
        Self { unfed: point, ..self }
    }

    /// The LP of the child that assumes the clause of `row`, with this first `dual` for it.
    pub(crate) fn assuming(&self, row: Arc<Row>, dual: f32) -> Self {
        let mut child = self.clone();
        child.add_row(row, dual);
        child
    }

    pub(crate) fn row_count(&self) -> usize {
        self.constraints.len()
    }

    pub(crate) fn column_count(&self) -> usize {
        self.variables.len()
    }

    pub(super) fn entries(&self) -> usize {
        self.entries
    }

    /// About the LP's value, scaled. It is no bound.
    pub(crate) fn estimate(&self) -> f64 {
        self.estimate
    }

    pub(super) fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// The assumptions, and the cuts that have a dual.
    pub(crate) fn binding_rows(&self) -> impl Iterator<Item = Arc<Row>> {
        let binding = self.constraints.iter().filter(|it| it.dual > 0.0 || it.row.is_assumption());
        binding.map(|it| it.row.clone())
    }

    pub(super) fn has_cut(&self, set: &FixedBitSet) -> bool {
        self.constraints.iter().any(|it| matches!(&it.row.origin, Origin::Set(own) if own == set))
    }

    pub(super) fn terms(&self, model: &Model) -> Terms {
        let scale = scaled_per_cost(model);
        let scaled = |dual: f32| ((f64::from(dual) * scale) as i64).min(MOST_MULTIPLIER);
        let used = self.constraints.iter().filter(|it| scaled(it.dual) > 0);
        used.map(|it| (it.row.clone(), scaled(it.dual))).collect()
    }

    /// The variables that the LP's solution uses.
    pub(super) fn solution(&self) -> Vec<&Variable> {
        self.variables.iter().filter(|it| it.value > TUNING.negligible_value).collect()
    }

    /// The solution, with the columns of each level added up.
    pub(crate) fn point(&self) -> Point {
        let mut point: Point = self.variables.iter().map(Variable::nonzero).collect();
        add_up(&mut point);
        point.retain(|used| used.value > TUNING.negligible_in_point);
        point
    }

    /// Drops the columns that use a level that is not `allowed`. Returns the transmissions that
    /// are allowed themselves, and only need another feeder.
    pub(super) fn take_unfed(&mut self, model: &Model, allowed: &FixedBitSet) -> Point {
        let is_allowed = |used: &Nonzero| allowed.contains(model.column(used.node, used.level));
        let is_dropped = |it: &mut Variable| {
            !is_allowed(&it.nonzero()) || !it.column.feeder.is_within(model, allowed)
        };
        let mut unfed = std::mem::take(&mut self.unfed);
        unfed.extend(self.variables.extract_if(.., is_dropped).map(|it| it.nonzero()));
        unfed.retain(is_allowed);
        add_up(&mut unfed);
        unfed
    }

    pub(super) fn add_unused_columns(&mut self, columns: Vec<Column>) {
        self.add_columns(columns.into_iter().map(|column| (column, 0.0)).collect());
    }

    /// Adds columns with their values, as many as the matrix has room for.
    pub(super) fn add_columns(&mut self, columns: Vec<(Column, f32)>) {
        let room = MOST_LINES - self.variables.len();
        let new = columns.into_iter().take(room);
        self.variables.extend(new.map(|(column, value)| Variable { column, value, age: 0 }));
        self.variables.sort_by_key(|it| it.column.key());
        self.variables.dedup_by(|later, earlier| {
            let is_same = later.column.key() == earlier.column.key();
            if is_same {
                earlier.value += later.value;
                earlier.age = 0;
            }
            is_same
        });
    }

    /// Adds a row, unless it is a cut and half of the matrix's room is taken. The other half is far
    /// more than assumptions need.
    pub(super) fn add_row(&mut self, row: Arc<Row>, dual: f32) {
        if row.is_assumption() || self.constraints.len() < MOST_LINES / 2 {
            self.constraints.push(Constraint { row, dual, age: 0 });
        }
    }

    /// Closes the cuts, and makes one row of those that are then the same.
    pub(super) fn close_cuts(&mut self, model: &Model, hops: &Hops) {
        let sets = closed_sets(model, hops, &self.rows());
        for (constraint, set) in self.constraints.iter_mut().zip(sets) {
            if let Some(set) = set {
                constraint.row = Arc::new(Row::entering(model, set));
            }
        }
        self.merge_equal_cuts();
    }

    pub(super) fn are_cuts_closed(&self, model: &Model, hops: &Hops) -> bool {
        closed_sets(model, hops, &self.rows()).iter().all(Option::is_none)
    }

    fn merge_equal_cuts(&mut self) {
        let mut places = FnvHashMap::default();
        for constraint in std::mem::take(&mut self.constraints) {
            let end = self.constraints.len();
            let place = match &constraint.row.origin {
                Origin::Set(set) => *places.entry(set.clone()).or_insert(end),
                _ => end,
            };
            if let Some(equal) = self.constraints.get_mut(place) {
                equal.dual += constraint.dual;
                equal.age = equal.age.min(constraint.age);
            } else {
                self.constraints.push(constraint);
            }
        }
    }

    fn rows(&self) -> Vec<&Row> {
        self.constraints.iter().map(|it| &*it.row).collect()
    }

    /// The matrix, with `more` rows after the LP's own.
    pub(super) fn matrix(&self, model: &Model, hops: &Hops, more: &[Row]) -> Matrix {
        let mut rows = self.rows();
        rows.extend(more);
        let columns = self.variables.iter().map(|it| &it.column);
        let cost = |it: &Column| cost_of(model, it.node, it.level);
        Matrix::new(
            columns.clone().map(cost).collect(),
            &rows_met(hops, &rows, columns),
            rows.len(),
        )
    }

    /// `N` copies of the solution and the duals, for `matrix`.
    pub(super) fn iterate<'m, const N: usize>(&self, matrix: &'m Matrix) -> Iterate<'m, N> {
        let values = self.variables.iter().map(|it| it.value);
        Iterate::new(matrix, values, self.constraints.iter().map(|it| it.dual))
    }

    /// Brings the solution and the duals nearer to the optimum, and drops what has long been idle.
    /// Returns how many iterations that took.
    pub(super) fn improve(&mut self, model: &Model, hops: &Hops) -> usize {
        let matrix = self.matrix(model, hops, &[]);
        let mut iterate = self.iterate::<1>(&matrix);
        let mut epochs = 0;
        while epochs < TUNING.most_epochs {
            iterate.rescale();
            iterate.run(TUNING.iterations, TUNING.primal_weight);
            epochs += 1;
            let [primal, dual] = iterate.objectives(0);
            if epochs >= TUNING.least_epochs && (primal - dual).abs() < TUNING.disagreement * dual {
                break;
            }
        }
        self.entries = matrix.entries;
        self.estimate = iterate.lagrangian(0) * scaled_per_cost(model);
        for (at, variable) in self.variables.iter_mut().enumerate() {
            variable.value = iterate.values[at][0];
            let is_dear =
                iterate.earned[at][0] < (1.0 - TUNING.idle_reduced_cost) * matrix.costs[at];
            variable.age = if variable.value == 0.0 && is_dear { variable.age + 1 } else { 0 };
        }
        for (at, constraint) in self.constraints.iter_mut().enumerate() {
            let new = iterate.duals[at][0];
            let smoothed = new + TUNING.smoothing * (constraint.dual - new);
            let is_zero = new == 0.0 && smoothed < TUNING.negligible_dual;
            let is_slack = iterate.activities[at][0] > 1.0 + TUNING.idle_slack;
            constraint.dual = if is_zero { 0.0 } else { smoothed };
            constraint.age = if is_zero && is_slack { constraint.age + 1 } else { 0 };
        }
        self.variables.retain(|it| it.age <= TUNING.most_column_age);
        self.constraints.retain(|it| it.age <= TUNING.most_row_age || it.row.is_assumption());
        epochs * TUNING.iterations
    }
}
