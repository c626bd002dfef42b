//! Plots of the excess by size, and of quality against time.

use crate::report::{Axis, Chart, Line, Point, Series};
use crate::scores::{Score, Scores};
use crate::statistics::Estimate;

/// Times are measured to this many seconds, and a logarithmic axis has no place for 0.
pub(super) const SHORTEST_TIME: f64 = 1e-6;

pub(crate) fn percent_point(x: f64, share: Estimate) -> Point {
    Point { x, y: 100.0 * share.mean, margin: 100.0 * share.margin().unwrap_or(0.0) }
}

/// Excess by size, and quality against time.
pub(crate) fn charts(scores: &Scores, methods: &[&str]) -> [Chart; 2] {
    let series = |point: &dyn Fn(&str, usize) -> Option<Point>| {
        let one = |&method: &&str| {
            let points = scores.sizes.iter().filter_map(|&nodes| point(method, nodes));
            Series::new(method, points.collect(), Line::Straight)
        };
        methods.iter().map(one).collect()
    };
    let excess =
        |method: &str, nodes| scores.estimate(method, Some(nodes), Score::excess_over_best);
    let by_size =
        series(&|method, nodes| Some(percent_point(nodes as f64, excess(method, nodes)?)));
    let by_time = series(&|method, nodes| {
        let seconds = scores.estimate(method, Some(nodes), Score::seconds)?.mean;
        Some(percent_point(seconds.max(SHORTEST_TIME), excess(method, nodes)?))
    });
    let upwards = "excess over the optimum or best known (%)";
    [
        Chart::new("excess-by-size", "Excess by size", by_size)
            .across("nodes", Axis::Sizes)
            .upwards(upwards),
        Chart::new("quality-against-time", "Quality against time", by_time)
            .across("mean seconds a run (one point for each size)", Axis::Logarithmic)
            .upwards(upwards),
    ]
}
