//! Raising a subproblem's LP bound by adding the sets that its solutions fail to enter.
//!
//! The LP dodges a set found at one solution by a small shift. So sets are sought first at a
//! running average of the solutions: those cut deeper, and far fewer are needed.

pub(crate) mod flow;
mod greedy;
mod pool;

use crate::lp::{Lp, Simplex, Stop};
use crate::model::{INTEGRALITY_TOLERANCE, Model, Nonzero, Point, Row};
use crate::primal::Incumbent;
use crate::tree::Subproblem;
use fixedbitset::FixedBitSet;
use flow::violated_sets;
use greedy::grown_sets;
use mpb_core::Control;
use pool::Pool;
use std::sync::Arc;

/// A set that is entered this much is not worth a row.
const ENOUGH: f64 = 0.999;
const ENOUGH_ON_AVERAGE: f64 = 0.98;
/// With fewer rows than this from the average, the solution itself is separated too.
const FEW_ROWS: usize = 2;
/// The share of the average that each round keeps.
const SMOOTHING: f64 = 0.7;
/// Smaller values are dropped from the average, which keeps its support, and so the flows, small.
const NEGLIGIBLE_VALUE: f64 = 0.003;
/// An LP that takes this many pivots for each node, with some to spare, is cycling.
const PIVOTS_PER_NODE: usize = 100;
const SPARE_NODES: usize = 10;
/// For how many rounds a row may be slack before it is dropped.
const MOST_AGE: u32 = 3;
/// After this many rounds the root pauses, to report its bound and shed the columns it can fix.
const ROOT_ROUNDS: usize = 30;

/// Cutting stops when this many rounds have closed less than this share of the gap.
const ROOT_TAILING_OFF: (usize, f64) = (10, 0.01);
const TAILING_OFF_ROUNDS: usize = 1;
const TAILING_OFF_SHARE: f64 = 0.2;
/// A round takes its rows from the pool if that has this many, but only so many times in a row.
const POOLED_ROWS: usize = 3;
const POOLED_ROUNDS: usize = 3;

/// One thread's means of cutting.
pub(crate) struct Cutter<'s> {
    model: &'s Model<'s>,
    incumbent: &'s Incumbent<'s>,
    control: &'s Control,
    pool: Pool,
    average: Point,
}

impl<'s> Cutter<'s> {
    pub(crate) fn new(model: &'s Model, incumbent: &'s Incumbent, control: &'s Control) -> Self {
        Self { model, incumbent, control, pool: Pool::new(model.nodes), average: Point::new() }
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
        let (model, control, is_root) = (self.model, self.control, subproblem.number == 0);
        let (window, share) =
            if is_root { ROOT_TAILING_OFF } else { (TAILING_OFF_ROUNDS, TAILING_OFF_SHARE) };
        let (mut objectives, mut is_fresh, mut pooled) = (Vec::new(), false, 0);
        loop {
            let target = self.incumbent.target();
            let stop =
                simplex.solve(lp, target, PIVOTS_PER_NODE * (model.nodes + SPARE_NODES), control);
            if stop == Stop::Unfinished && !is_fresh && control.stop_reason().is_none() {
                (*lp, is_fresh) = (Lp::new(model, &subproblem.allowed, &lp.basis(), simplex), true);
                continue;
            }
            let point = lp.point();
            if stop != Stop::Optimal || control.stop_reason().is_some() {
                return (point, true);
            }
            objectives.push(lp.objective());
            // An integral solution gives nothing to branch on, so it is always cut or accepted.
            let is_integral = point.iter().all(|used| used.value > 1.0 - INTEGRALITY_TOLERANCE);
            let gain = objectives.iter().rev().nth(window).map(|earlier| lp.objective() - earlier);
            if !is_integral
                && gain.is_some_and(|gain| gain < share * (target as f64 - lp.objective()))
            {
                return (point, true);
            }
            if !is_integral && is_root && objectives.len() >= ROOT_ROUNDS {
                return (point, false);
            }
            lp.drop_idle_rows(MOST_AGE);
            let may_pool = !is_root && pooled < POOLED_ROUNDS;
            let mut rows = if may_pool { self.pool.violated(&point) } else { Vec::new() };
            pooled += 1;
            if rows.len() < POOLED_ROWS {
                (rows, pooled) = (self.separate(&point, is_integral || is_root), 0);
            }
            if rows.is_empty() {
                if is_integral {
                    self.incumbent.offer_point(&point);
                }
                return (point, true);
            }
            rows.into_iter().for_each(|row| lp.add_row(row));
        }
    }

    /// New cuts that `point` violates. If it `must_find` them, there is one whenever any exists.
    fn separate(&mut self, point: &Point, must_find: bool) -> Vec<Arc<Row>> {
        let model = self.model;
        let mut rows: Vec<Arc<Row>> = Vec::new();
        let mut take = |sets: Vec<FixedBitSet>| {
            for row in sets.into_iter().map(|set| Row::entering(model, set)) {
                if row.activity(point) < ENOUGH && rows.iter().all(|other| other.entry != row.entry)
                {
                    rows.push(Arc::new(row));
                }
            }
            rows.len()
        };
        let is_blended = blend(&mut self.average, point);
        if (!is_blended || take(grown_sets(model, &self.average, ENOUGH_ON_AVERAGE)) < FEW_ROWS)
            && take(grown_sets(model, point, ENOUGH)) < FEW_ROWS
            && must_find
        {
            take(violated_sets(model, point, ENOUGH));
        }
        rows.iter().for_each(|row| self.pool.add(row.clone()));
        rows
    }
}

/// Moves `average` towards `point`, and says whether it holds any earlier point.
fn blend(average: &mut Point, point: &Point) -> bool {
    if average.is_empty() {
        average.clone_from(point);
        return false;
    }
    average.iter_mut().for_each(|used| used.value *= SMOOTHING);
    average.extend(
        point.iter().map(|used| Nonzero { value: used.value * (1.0 - SMOOTHING), ..*used }),
    );
    average.sort_by_key(|used| (used.node, used.level));
    average.dedup_by(|later, earlier| {
        let is_same = (later.node, later.level) == (earlier.node, earlier.level);
        earlier.value += if is_same { later.value } else { 0.0 };
        is_same
    });
    average.retain(|used| used.value > NEGLIGIBLE_VALUE);
    true
}
