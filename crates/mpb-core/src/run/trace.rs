//! How a run's total and bound improved over time.

use crate::{Control, Outcome, Progress};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

/// A bound rises at nearly every subproblem. So a point that only raises the bound takes the place
/// of the last such point, unless that is older by this share of the time.
const BOUND_SPACING: f64 = 0.01;
/// A change of a total by less than this share is only the order of a sum.
const ROUNDING: f64 = 1e-12;

/// What a run had reached at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TracePoint {
    /// Since the run began.
    pub seconds: f64,
    /// The least total so far.
    pub total_cost: f64,
    /// The highest bound so far.
    pub lower_bound: Option<f64>,
}

impl TracePoint {
    /// A point with these fields.
    pub fn new(seconds: f64, total_cost: f64, lower_bound: Option<f64>) -> Self {
        Self { seconds, total_cost, lower_bound }
    }

    fn improves_total_of(&self, earlier: &Self) -> bool {
        self.total_cost < earlier.total_cost * (1.0 - ROUNDING)
    }
}

/// Records each improvement that a run reports. Clones share their record.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Tracer {
    started: Instant,
    points: Arc<Mutex<Vec<TracePoint>>>,
}

impl Tracer {
    /// For a run that `started` then.
    pub fn new(started: Instant) -> Self {
        Self { started, points: Arc::default() }
    }

    /// The same control, whose reports are recorded too.
    pub fn listening_to(&self, control: Control) -> Control {
        let tracer = self.clone();
        control.with_further_listener(move |Progress { total_cost, lower_bound, .. }| {
            let seconds = tracer.started.elapsed().as_micros() as f64 / 1e6;
            tracer.record(TracePoint { seconds, total_cost, lower_bound });
        })
    }

    /// Takes in a point, if it improves on those so far.
    pub fn record(&self, point: TracePoint) {
        add(&mut self.points.lock().unwrap_or_else(PoisonError::into_inner), point);
    }

    /// The trace of a run that gave `outcome` after so many `seconds`, which is its last point.
    /// Only the outcome is checked, so no point claims more than it.
    pub fn finish(&self, outcome: &Outcome, seconds: f64) -> Vec<TracePoint> {
        let last = TracePoint::new(seconds, outcome.total_cost(), outcome.lower_bound());
        let mut trace = Vec::new();
        for point in self.points.lock().unwrap_or_else(PoisonError::into_inner).iter() {
            let is_better = last.improves_total_of(point);
            let bounds = point.lower_bound.zip(last.lower_bound);
            let backed = TracePoint {
                seconds: point.seconds.min(seconds),
                total_cost: if is_better { point.total_cost } else { last.total_cost },
                lower_bound: bounds.map(|(own, last)| own.min(last)),
            };
            add(&mut trace, backed);
        }
        trace.push(last);
        trace
    }
}

fn add(points: &mut Vec<TracePoint>, mut point: TracePoint) {
    if !(0.0..=f64::MAX).contains(&point.total_cost) {
        return;
    }
    let Some(&last) = points.last() else { return points.push(point) };
    let has_better_total = point.improves_total_of(&last);
    let has_better_bound = point.lower_bound > last.lower_bound;
    if !has_better_total && !has_better_bound {
        return;
    }
    // Threads may report out of turn.
    point.seconds = point.seconds.max(last.seconds);
    if !has_better_bound {
        point.lower_bound = last.lower_bound;
    }
    if !has_better_total {
        point.total_cost = last.total_cost;
        if let [.., before, _] = points[..]
            && before.total_cost == last.total_cost
            && point.seconds < before.seconds * (1.0 + BOUND_SPACING)
        {
            points.pop();
        }
    }
    points.push(point);
}
