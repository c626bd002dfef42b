//! Adding to the first-entry LP the sets and the walls that its solution violates most.

mod growth;
mod ledger;
mod lists;
mod walls;

use super::master::Master;
use crate::context::Context;
use crate::cuts::flow::violated_sets;
use crate::cuts::routes::RouteCutter;
use crate::model::{Model, Row};
use fixedbitset::FixedBitSet;
use growth::Support;
use mpb_core::{DEFAULT_SEED, Random};
use std::sync::Arc;
use walls::violated_walls;

struct Tuning {
    /// A set that is met this much is not worth a row.
    enough: f32,
    /// A set stops growing when it is met this much, since it seldom falls far again.
    hopeless: f32,
    /// Or when it has this many nodes. Walls find the larger ones.
    largest_set: usize,
    /// Of two rows that have this share of their nodes or members in common, one is enough.
    alike: f64,
    /// With no more rows than this from growing sets, as with few destinations, flows are tried too.
    few_rows: usize,
    enough_for_a_wall: f32,
    enough_for_a_route: f64,
    /// A round tries a wall for every so many rows that the LP has room for.
    rows_per_try: usize,
    /// A wall's threshold is raised if that lowers its activity by more than this.
    least_gain: f32,
}

const TUNING: Tuning = Tuning {
    enough: 0.9,
    hopeless: 2.0,
    largest_set: 30,
    alike: 0.85,
    few_rows: 20,
    enough_for_a_wall: 0.95,
    enough_for_a_route: 0.98,
    rows_per_try: 7,
    least_gain: 0.002,
};

/// One thread's means of finding rows.
pub(super) struct Separator<'s> {
    context: Context<'s>,
    random: Random,
    /// Under a hop limit.
    routes: Option<RouteCutter<'s>>,
}

impl<'s> Separator<'s> {
    pub(super) fn new(context: Context<'s>) -> Self {
        Self { context, random: Random::new(DEFAULT_SEED), routes: None }
    }

    /// Adds violated rows to `master`, and returns how many.
    pub(super) fn add_cuts(&mut self, master: &mut Master) -> usize {
        let Context { model, control, crew, .. } = self.context;
        let binding: Vec<_> = master.binding_rows().collect();
        let mut rows = violated_walls(model, crew, &master.solution(), &binding, &mut self.random);
        rows.extend(unlike(model, grown_sets(model, master)));
        if rows.len() <= TUNING.few_rows {
            // Flows find any set that is violated even with the feeders left out.
            rows.extend(unlike(model, violated_sets(model, &master.point(), TUNING.enough.into())));
        }
        if model.problem.has_requirement() {
            let routes = self.routes.get_or_insert_with(|| RouteCutter::new(model));
            rows.extend(routes.greedy_cuts(&master.point(), TUNING.enough_for_a_route, control));
        }
        let count = rows.len();
        for row in rows {
            master.add_row(Arc::new(row), 0.0);
        }
        count
    }
}

/// The violated sets that grow from the destinations, the most violated first.
fn grown_sets(model: &Model, master: &Master) -> Vec<FixedBitSet> {
    let support = Support::new(model, &master.solution());
    let mut grown = support.grow_sets(model);
    grown.retain(|it| it.activity < TUNING.enough);
    grown.sort_by(|a, b| a.activity.total_cmp(&b.activity));
    grown.into_iter().map(|it| it.set).collect()
}

/// The cuts of those of `sets` that are not much like an earlier one.
fn unlike(model: &Model, sets: Vec<FixedBitSet>) -> Vec<Row> {
    let mut taken: Vec<Row> = Vec::new();
    for set in sets {
        if taken.iter().all(|row| row.likeness(&set) < TUNING.alike) {
            taken.extend(Some(Row::entering(model, set)).filter(Row::needs_power));
        }
    }
    taken
}
