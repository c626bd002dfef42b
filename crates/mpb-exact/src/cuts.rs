//! Raising a subproblem's LP bound by adding the sets that its solutions fail to enter.
//!
//! The LP dodges a set found at one solution by a small shift. So sets are sought first at a
//! running average of the solutions: those cut deeper, and far fewer are needed.

pub(crate) mod flow;
mod greedy;
mod pool;
pub(crate) mod routes;
mod tailing_off;

use tailing_off::TailingOff;

use crate::context::Context;
use crate::lp::{Lp, Simplex, Stop};
use crate::model::{INTEGRALITY_TOLERANCE, Nonzero, Point, Row, add_up};
use crate::subproblem::Subproblem;
use fixedbitset::FixedBitSet;
use flow::violated_sets;
use greedy::grown_sets;
use pool::Pool;
use routes::RouteCutter;
use std::sync::Arc;

struct Tuning {
    /// A set that is entered this much is not worth a row.
    enough: f64,
    enough_on_average: f64,
    /// With fewer rows than this from the average, the solution itself is separated too.
    few_rows: usize,
    /// The share of the average that each round keeps.
    smoothing: f64,
    /// Smaller values are dropped from the average, which keeps its support, and so the flows, small.
    negligible_value: f64,
    /// For how many rounds a row may be slack before it is dropped.
    most_age: u32,
    /// After this many rounds the root pauses, to report its bound and shed the columns it can fix.
    root_rounds: usize,
    root_tailing_off: TailingOff,
    tailing_off: TailingOff,
    /// A round takes its rows from the pool if that has this many.
    pooled_rows: usize,
    /// But only so many times in a row.
    pooled_rounds: usize,
}

const TUNING: Tuning = Tuning {
    enough: 0.999,
    enough_on_average: 0.98,
    few_rows: 2,
    smoothing: 0.7,
    negligible_value: 0.003,
    most_age: 3,
    root_rounds: 30,
    root_tailing_off: TailingOff { rounds: 10, share: 0.01 },
    tailing_off: TailingOff { rounds: 1, share: 0.2 },
    pooled_rows: 3,
    pooled_rounds: 3,
};

/// An LP that takes this many pivots for each node, with some to spare, is cycling.
const PIVOTS_PER_NODE: usize = 100;
const SPARE_NODES: usize = 10;

/// One thread's means of cutting.
pub(crate) struct Cutter<'s> {
    context: Context<'s>,
    pool: Pool,
    average: Point,
    /// Under a requirement, its cuts take the place of sets.
    routes: Option<RouteCutter<'s>>,
}

impl<'s> Cutter<'s> {
    pub(crate) fn new(context: Context<'s>) -> Self {
        let model = context.model;
        let routes = model.problem.has_requirement().then(|| RouteCutter::new(model));
        Self { context, pool: Pool::new(model.nodes), average: Point::new(), routes }
    }

    /// Forgets the solutions so far, which say little about another part of the tree.
    pub(crate) fn move_elsewhere(&mut self) {
        self.average.clear();
    }

    /// Cuts until there is nothing to cut or it stops paying. Returns the last LP solution, and
    /// whether the subproblem is ready for branching.
    pub(crate) fn cut(
        &mut self,
        subproblem: &Subproblem,
        lp: &mut Lp,
        simplex: &mut Simplex,
    ) -> (Point, bool) {
        let Context { model, control, incumbent, monitor, .. } = self.context;
        let is_root = subproblem.number == 0;
        let tailing_off = if is_root { TUNING.root_tailing_off } else { TUNING.tailing_off };
        let most_pivots = PIVOTS_PER_NODE * (model.nodes + SPARE_NODES);
        let mut objectives = Vec::new();
        let mut is_fresh = false;
        let mut pooled = 0;
        loop {
            let target = incumbent.target();
            let stop = simplex.solve(lp, target, most_pivots, control);
            if stop == Stop::Unfinished && !is_fresh && control.stop_reason().is_none() {
                *lp = Lp::new(model, &subproblem.allowed, &lp.basis(), simplex);
                is_fresh = true;
                continue;
            }
            let point = lp.point();
            if stop != Stop::Optimal || control.stop_reason().is_some() {
                return (point, true);
            }
            objectives.push(lp.objective());
            // An integral solution gives nothing to branch on, so it is always cut or accepted.
            let is_integral = point.iter().all(|used| used.value > 1.0 - INTEGRALITY_TOLERANCE);
            if !is_integral && tailing_off.has_set_in(&objectives, target as f64) {
                return (point, true);
            }
            if !is_integral && is_root && objectives.len() >= TUNING.root_rounds {
                return (point, false);
            }
            lp.drop_idle_rows(TUNING.most_age);
            let may_pool = !is_root && pooled < TUNING.pooled_rounds;
            let mut rows = if may_pool { self.pool.violated(&point) } else { Vec::new() };
            pooled += 1;
            if rows.len() < TUNING.pooled_rows {
                rows = self.separate(&point, is_integral || is_root);
                pooled = 0;
            }
            if rows.is_empty() {
                if is_integral {
                    incumbent.offer_point(&point);
                }
                return (point, true);
            }
            monitor.count(|counts| counts.cuts += rows.len() as u64);
            for row in rows {
                lp.add_row(row);
            }
        }
    }

    /// New cuts that `point` violates. If it `must_find` them, there is one whenever an integral
    /// `point` is no solution, and with no requirement whenever any exists.
    fn separate(&mut self, point: &Point, must_find: bool) -> Vec<Arc<Row>> {
        let Context { model, control, .. } = self.context;
        let entering = |sets: Vec<FixedBitSet>| -> Vec<Row> {
            sets.into_iter().map(|set| Row::entering(model, set)).collect()
        };
        let mut greedy_cuts = |point: &Point, enough| match &mut self.routes {
            Some(routes) => routes.greedy_cuts(point, enough, control),
            None => entering(grown_sets(model, point, enough)),
        };
        let mut rows = Vec::new();
        if blend(&mut self.average, point) {
            take_violated(point, greedy_cuts(&self.average, TUNING.enough_on_average), &mut rows);
        }
        if rows.len() < TUNING.few_rows {
            take_violated(point, greedy_cuts(point, TUNING.enough), &mut rows);
        }
        if rows.len() < TUNING.few_rows && must_find {
            let cuts = match &mut self.routes {
                Some(routes) => routes.cut_of_support(point).into_iter().collect(),
                None => entering(violated_sets(model, point, TUNING.enough)),
            };
            take_violated(point, cuts, &mut rows);
        }
        for row in &rows {
            self.pool.add(row.clone());
        }
        rows
    }
}

/// Adds to `rows` those of `cuts` that `point` violates, unless they are there already.
fn take_violated(point: &Point, cuts: Vec<Row>, rows: &mut Vec<Arc<Row>>) {
    for row in cuts {
        let is_violated = row.activity(point) < TUNING.enough;
        if is_violated && rows.iter().all(|other| other.entry != row.entry) {
            rows.push(Arc::new(row));
        }
    }
}

/// Moves `average` towards `point`, and says whether it holds any earlier point.
fn blend(average: &mut Point, point: &Point) -> bool {
    if average.is_empty() {
        average.clone_from(point);
        return false;
    }
    average.iter_mut().for_each(|used| used.value *= TUNING.smoothing);
    average.extend(
        point.iter().map(|used| Nonzero { value: used.value * (1.0 - TUNING.smoothing), ..*used }),
    );
    add_up(average);
    average.retain(|used| used.value > TUNING.negligible_value);
    true
}
