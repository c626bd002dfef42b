//! The restricted master LP: the columns and the cuts found so far, with their latest values.

use super::column::{Column, Variable};
use super::matrix::Matrix;
use super::pdhg::Iterate;
use super::pricing::{Hops, closed_sets, matrix};
use super::row_order::{Key, RowOrder};
use crate::model::{MOST_MULTIPLIER, Model, Nonzero, Point, Row, Terms, add_up};
use fixedbitset::FixedBitSet;
use foldhash::{HashMap, HashMapExt};
use mpb_core::{Level, Node};
use std::sync::Arc;

/// The separation numbers them in 16 bits.
const MOST_COLUMNS: usize = u16::MAX as usize;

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
    /// The same for its mean over the last rounds, which gives a higher bound than any one round's
    /// while new rows shake the duals.
    averaging: f32,
    /// A smoothed dual below this is 0, if the LP's own is.
    negligible_dual: f32,
    /// Smaller values are left out of the solution that is separated, and out of a point.
    negligible_value: f32,
    negligible_in_point: f64,
    /// A column is idle if it is unused and its reduced cost is this share of its cost. It is
    /// dropped when it has been so for more than this many rounds.
    idle_reduced_cost: f32,
    most_column_age: u32,
    /// Near the target the duals must settle, so a column stays longer.
    most_column_age_at_the_end: u32,
    /// A column with no more than this value is unused.
    unused: f32,
    /// A row is idle if it has no dual, and this much slack.
    idle_slack: f32,
    most_row_age: u32,
    /// The duals spread over ever more walls, so the least are dropped. The rows that are kept for
    /// each node are this share of the nodes, within these limits.
    row_share: f64,
    rows_per_node: [usize; 2],
}

const TUNING: Tuning = Tuning {
    iterations: 45,
    least_epochs: 2,
    most_epochs: 8,
    disagreement: 0.01,
    primal_weight: 0.5,
    smoothing: 0.2,
    averaging: 0.7,
    negligible_dual: 0.003,
    negligible_value: 0.005,
    negligible_in_point: 0.01,
    idle_reduced_cost: 0.005,
    most_column_age: 2,
    most_column_age_at_the_end: 30,
    unused: 0.001,
    idle_slack: 0.02,
    most_row_age: 1,
    row_share: 0.05,
    rows_per_node: [4, 10],
};

#[derive(Clone)]
struct Constraint {
    row: Arc<Row>,
    dual: f32,
    mean_dual: f32,
    age: u32,
    /// None until it is first sorted.
    key: Option<Key>,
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
    /// That of the matrix in the last round.
    size: usize,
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

pub(super) fn most_rows(model: &Model) -> usize {
    let [fewest, most] = TUNING.rows_per_node;
    let rows_per_node = (TUNING.row_share * model.nodes as f64) as usize;
    rows_per_node.clamp(fewest, most) * model.nodes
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

    pub(super) fn size(&self) -> usize {
        self.size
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

    pub(super) fn terms(&self, model: &Model) -> Terms {
        self.terms_of(model, |constraint| constraint.dual)
    }

    /// With the duals' means over the last rounds.
    pub(super) fn mean_terms(&self, model: &Model) -> Terms {
        self.terms_of(model, |constraint| constraint.mean_dual)
    }

    fn terms_of(&self, model: &Model, dual: fn(&Constraint) -> f32) -> Terms {
        let scale = scaled_per_cost(model);
        let scaled = |it: &Constraint| ((f64::from(dual(it)) * scale) as i64).min(MOST_MULTIPLIER);
        let used = self.constraints.iter().filter(|it| scaled(it) > 0);
        used.map(|it| (it.row.clone(), scaled(it))).collect()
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

    /// Adds columns with their values, as many as there is room for.
    pub(super) fn add_columns(&mut self, columns: Vec<(Column, f32)>) {
        let room = MOST_COLUMNS - self.variables.len();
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

    pub(super) fn add_row(&mut self, row: Arc<Row>, dual: f32) {
        self.constraints.push(Constraint { row, dual, mean_dual: dual, age: 0, key: None });
    }

    /// Closes the cuts from the `first` on, and makes one row of those that are then the same.
    pub(super) fn close_cuts(&mut self, model: &Model, hops: &Hops, first: usize) {
        let sets = closed_sets(model, hops, &self.rows()[first..]);
        for (constraint, set) in self.constraints[first..].iter_mut().zip(sets) {
            if let Some(set) = set {
                constraint.row = Arc::new(Row::wall(model, set, &constraint.row.entry));
            }
        }
        self.merge_equal_cuts();
    }

    pub(super) fn are_cuts_closed(&self, model: &Model, hops: &Hops) -> bool {
        closed_sets(model, hops, &self.rows()).iter().all(Option::is_none)
    }

    fn merge_equal_cuts(&mut self) {
        let all = std::mem::take(&mut self.constraints);
        let mut places = HashMap::with_capacity(all.len());
        for constraint in &all {
            let end = self.constraints.len();
            let row = &constraint.row;
            let place =
                if row.is_assumption() { end } else { *places.entry(&row.entry).or_insert(end) };
            if let Some(equal) = self.constraints.get_mut(place) {
                equal.dual += constraint.dual;
                equal.mean_dual += constraint.mean_dual;
                equal.age = equal.age.min(constraint.age);
            } else {
                self.constraints.push(constraint.clone());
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
        matrix(hops, &rows, columns.map(|it| (it, cost_of(model, it.node, it.level))))
    }

    /// The solution and the duals, for `matrix`.
    pub(super) fn iterate<'m>(&self, matrix: &'m Matrix) -> Iterate<'m> {
        let values = self.variables.iter().map(|it| it.value).collect();
        Iterate::new(matrix, values, self.constraints.iter().map(|it| it.dual).collect())
    }

    /// Brings the solution and the duals nearer to the optimum. Returns how many iterations that
    /// took.
    pub(super) fn improve(&mut self, model: &Model, hops: &Hops, order: &RowOrder) -> usize {
        for constraint in &mut self.constraints {
            constraint.key.get_or_insert_with(|| order.key(&constraint.row));
        }
        self.constraints.sort_by_key(|constraint| constraint.key);
        let matrix = self.matrix(model, hops, &[]);
        let mut iterate = self.iterate(&matrix);
        let mut epochs = 0;
        while epochs < TUNING.most_epochs {
            iterate.rescale();
            iterate.run(TUNING.iterations, TUNING.primal_weight);
            epochs += 1;
            let [primal, dual] = iterate.objectives();
            if epochs >= TUNING.least_epochs && (primal - dual).abs() < TUNING.disagreement * dual {
                break;
            }
        }
        self.size = matrix.size();
        self.estimate = iterate.lagrangian() * scaled_per_cost(model);
        self.take_values(&iterate, &matrix.costs);
        self.take_duals(&iterate);
        epochs * TUNING.iterations
    }

    fn take_values(&mut self, iterate: &Iterate, costs: &[f32]) {
        for (at, variable) in self.variables.iter_mut().enumerate() {
            variable.value = iterate.values[at];
            let is_dear = iterate.earned[at] < (1.0 - TUNING.idle_reduced_cost) * costs[at];
            let is_idle = is_dear && variable.value <= TUNING.unused;
            variable.age = if is_idle { variable.age + 1 } else { 0 };
        }
    }

    fn take_duals(&mut self, iterate: &Iterate) {
        let keeping = |share: f32, old: f32, new: f32| {
            let mean = new + share * (old - new);
            if new == 0.0 && mean < TUNING.negligible_dual { 0.0 } else { mean }
        };
        for (at, constraint) in self.constraints.iter_mut().enumerate() {
            constraint.dual = keeping(TUNING.smoothing, constraint.dual, iterate.duals[at]);
            constraint.mean_dual = keeping(TUNING.averaging, constraint.mean_dual, constraint.dual);
            let is_slack = iterate.activities[at] > 1.0 + TUNING.idle_slack;
            let is_idle = is_slack && constraint.mean_dual == 0.0;
            constraint.age = if is_idle { constraint.age + 1 } else { 0 };
        }
    }

    /// Drops what has long been idle, and the rows that there is no room for.
    pub(super) fn shed(&mut self, model: &Model, is_near_target: bool) {
        let most_age =
            if is_near_target { TUNING.most_column_age_at_the_end } else { TUNING.most_column_age };
        self.variables.retain(|it| it.age <= most_age);
        self.constraints.retain(|it| it.age <= TUNING.most_row_age || it.row.is_assumption());
        if let Some(excess @ 1..) = self.constraints.len().checked_sub(most_rows(model)) {
            let worth = |it: &Constraint| it.mean_dual.max(it.dual);
            let mut worths: Vec<f32> = self.constraints.iter().map(worth).collect();
            let least = *worths.select_nth_unstable_by(excess, f32::total_cmp).1;
            self.constraints.retain(|it| worth(it) >= least || it.row.is_assumption());
        }
    }
}
