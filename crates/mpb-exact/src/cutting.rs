//! Raising a subproblem's LP bound by adding the sets that its solutions fail to enter.
//!
//! The LP dodges a set found at one solution by a small shift. So sets are sought first at a
//! running average of the solutions: those cut deeper, and far fewer are needed.

use crate::incumbent::Incumbent;
use crate::lp::{Lp, Stop};
use crate::model::Model;
use crate::point::{INTEGRALITY_TOLERANCE, Nonzero, Point};
use crate::row::Row;
use crate::separation::violated_sets;
use crate::subproblem::Subproblem;
use mpb_core::Control;
use std::sync::Arc;

/// A set that is entered this much is not worth a row.
const ENOUGH: f64 = 0.999;
const ENOUGH_ON_AVERAGE: f64 = 0.98;
/// With fewer rows than this from the average, the solution itself is separated too.
const FEW_ROWS: usize = 5;
/// The share of the average that each round keeps.
const SMOOTHING: f64 = 0.7;
/// Smaller values are dropped from the average, which keeps its support, and so the flows, small.
const NEGLIGIBLE_VALUE: f64 = 0.003;
/// An LP that takes this many pivots for each node, with some to spare, is cycling.
const PIVOTS_PER_NODE: usize = 100;
const SPARE_NODES: usize = 10;
/// For how many rounds a row may be slack before it is dropped.
const MOST_AGE: u32 = 4;
/// After this many rounds the root pauses, to report its bound and shed the columns it can fix.
const ROOT_ROUNDS: usize = 30;

/// Cutting stops when this many rounds have closed less than this share of the gap.
const ROOT_TAILING_OFF: (usize, f64) = (10, 0.01);
const BRANCH_TAILING_OFF: (usize, f64) = (2, 0.15);

/// Cuts until there is nothing to cut or it stops paying. Returns the last LP solution, and
/// whether the subproblem is ready for branching.
pub(crate) fn cut(
    model: &Model,
    subproblem: &Subproblem,
    lp: &mut Lp,
    average: &mut Point,
    incumbent: &Incumbent,
    control: &Control,
) -> (Point, bool) {
    let is_root = subproblem.number == 0;
    let (window, share) = if is_root { ROOT_TAILING_OFF } else { BRANCH_TAILING_OFF };
    let mut objectives = Vec::new();
    let mut is_fresh = false;
    loop {
        let target = incumbent.target();
        let stop = lp.solve(target, PIVOTS_PER_NODE * (model.nodes + SPARE_NODES), control);
        if stop == Stop::Unfinished && !is_fresh && control.stop_reason().is_none() {
            (*lp, is_fresh) = (Lp::new(model, &subproblem.allowed, &lp.basis()), true);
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
        if !is_integral && gain.is_some_and(|gain| gain < share * (target as f64 - lp.objective()))
        {
            return (point, true);
        }
        if !is_integral && is_root && objectives.len() >= ROOT_ROUNDS {
            return (point, false);
        }
        lp.drop_idle_rows(MOST_AGE);
        let mut rows = if blend(average, &point) {
            rows_against(model, average, ENOUGH_ON_AVERAGE)
        } else {
            Vec::new()
        };
        rows.retain(|row| row.activity(&point) < ENOUGH);
        if rows.len() < FEW_ROWS {
            let mut more = rows_against(model, &point, ENOUGH);
            more.retain(|row| rows.iter().all(|other| other.entry != row.entry));
            rows.append(&mut more);
        }
        if rows.is_empty() {
            if is_integral {
                incumbent.offer_point(&point);
            }
            return (point, true);
        }
        rows.into_iter().for_each(|row| lp.add_row(Arc::new(row)));
    }
}

fn rows_against(model: &Model, point: &Point, enough: f64) -> Vec<Row> {
    violated_sets(model, point, enough).into_iter().map(|set| Row::entering(model, set)).collect()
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
