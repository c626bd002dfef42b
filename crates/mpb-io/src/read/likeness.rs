//! Telling degrees from lengths by their values alone.

use crate::limits::SAMPLE_ROWS;

/// A site's coordinates in degrees span less than this, lie this many spans from 0, 0, and are
/// written more finely than this.
const WIDEST_SPAN: f64 = 20.0;
const SPANS_AWAY: f64 = 3.0;
const SPANS_AWAY_FOR_SURE: f64 = 50.0;
const LEAST_SURE_ANGLE: f64 = 10.0;
const COARSE_STEP: f64 = 0.01;

/// Whether `points` look like longitudes and latitudes, in either order.
pub(super) fn look_like_degrees(points: &[[f64; 2]]) -> bool {
    are_like_degrees(points, SPANS_AWAY)
}

/// The same, beyond what a cluster of a made-up network may happen to look like.
pub(super) fn are_surely_degrees(points: &[[f64; 2]]) -> bool {
    let is_far = points.iter().flatten().any(|value| value.abs() > LEAST_SURE_ANGLE);
    points.len() > 2 && is_far && are_like_degrees(points, SPANS_AWAY_FOR_SURE)
}

fn are_like_degrees(points: &[[f64; 2]], spans_away: f64) -> bool {
    // A node with no fix says nothing either way.
    let points = || points.iter().filter(|&&point| point != [0.0; 2]);
    let [x, y] = [0, 1].map(|axis| {
        let values = points().map(|point| point[axis]);
        values
            .fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], it| [low.min(it), high.max(it)])
    });
    let [far_x, far_y] = [x, y].map(|[low, high]| low.abs().max(high.abs()));
    let span = (x[1] - x[0]).max(y[1] - y[0]);
    let far = far_x.max(far_y);
    let is_fine =
        |value: &&f64| ((*value / COARSE_STEP).round() * COARSE_STEP - *value).abs() > 1e-9;
    let sample = || points().take(SAMPLE_ROWS).flatten();
    far <= 180.0
        && far_x.min(far_y) <= 90.0
        && (0.0..WIDEST_SPAN).contains(&span)
        && far > 1.0 + spans_away * span
        && sample().filter(is_fine).count() * 2 >= sample().count()
}
