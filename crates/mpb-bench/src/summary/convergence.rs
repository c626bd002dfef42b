//! What the traces show: the excess against time, and the time to reach a target.

use super::charts::SHORTEST_TIME;
use super::groups::{Group, size_cell};
use crate::report::{Axis, Cell, Chart, Line, Point, Series, Table};
use crate::run::{excess, matches};
use crate::scores::Scores;
use crate::statistics::mean;
use crate::traces::Traces;
use mpb::TracePoint;

/// A curve has at most this many moments, evenly spaced on a logarithmic scale.
const MOMENTS: usize = 80;

pub(super) struct Convergence<'t> {
    traces: &'t Traces,
    target_excess: f64,
    pub(super) excess_table: Table,
    pub(super) target_table: Table,
}

/// A run's trace, and the total that it is compared with. A run that does not count has no points.
struct Traced<'t> {
    points: &'t [TracePoint],
    yardstick: f64,
}

impl<'t> Convergence<'t> {
    pub(super) fn new(traces: &'t Traces, target_excess: f64) -> Self {
        let excess_note = "The mean excess of the runs' best totals so far, once each run has one.";
        let target_note = format!(
            "The share of the runs that have come within {} of the optimum or best known total.",
            percent(target_excess)
        );
        Self {
            traces,
            target_excess,
            excess_table: Table::new("convergence", "Convergence", excess_note).of_a_plot(),
            target_table: Table::new("time-to-target", "Time to target", &target_note).of_a_plot(),
        }
    }

    /// Adds the rows for the networks of one size, and gives their two charts.
    pub(super) fn add(&mut self, group: &Group, scores: &Scores, nodes: usize) -> [Chart; 2] {
        let traced: Vec<_> =
            scores.methods.iter().map(|it| self.traced(scores, it, nodes)).collect();
        let times = traced.iter().flatten().flat_map(|run| run.points).map(time_of);
        let start = times.clone().fold(f64::MAX, f64::min);
        let end = times.fold(SHORTEST_TIME, f64::max);
        let mut excess_series = Vec::new();
        let mut target_series = Vec::new();
        for (&method, runs) in scores.methods.iter().zip(&traced) {
            let add_rows = |table: &mut Table, heading, points: &[Point]| {
                for point in points {
                    let cells = [
                        size_cell(Some(nodes)),
                        ("method", method.into()),
                        ("seconds", Cell::Number(Some(point.x))),
                        (heading, Cell::Number(Some(point.y))),
                    ];
                    table.add_row(group.cells().chain(cells));
                }
            };
            let curve = excess_curve(runs);
            add_rows(&mut self.excess_table, "excess %", &curve);
            excess_series.push(Series::new(method, curve, Line::Steps));
            let mut reached = share_reached(runs, self.target_excess);
            add_rows(&mut self.target_table, "reached %", &reached);
            if !runs.is_empty() {
                reached.insert(0, Point::exact(start, 0.0));
                reached.push(Point::exact(end, reached.last().map_or(0.0, |last| last.y)));
            }
            target_series.push(Series::new(method, reached, Line::Steps));
        }
        let within = percent(self.target_excess);
        [
            Chart::new("excess-against-time", "Excess against time", excess_series)
                .across("seconds", Axis::Logarithmic)
                .upwards("excess over the optimum or best known (%)"),
            Chart::new("time-to-target", "Time to target", target_series)
                .across("seconds", Axis::Logarithmic)
                .upwards(&format!("runs within {within} of the best total (%)")),
        ]
    }

    /// None unless the method has rows on the networks that are compared, and traces of them all.
    fn traced(&self, scores: &Scores, method: &str, nodes: usize) -> Vec<Traced<'t>> {
        let mut traced = Vec::new();
        for score in scores.compared(method, Some(nodes)) {
            let Some(yardstick) = score.yardstick() else { continue };
            for run in &score.runs {
                let points =
                    if run.counted_total().is_none() { Some(&[][..]) } else { self.traces.of(run) };
                let Some(points) = points else { return Vec::new() };
                traced.push(Traced { points, yardstick });
            }
        }
        if traced.iter().all(|run| run.points.is_empty()) { Vec::new() } else { traced }
    }
}

fn time_of(point: &TracePoint) -> f64 {
    point.seconds.max(SHORTEST_TIME)
}

fn percent(share: f64) -> String {
    format!("{} %", (share * 1e8).round() / 1e6)
}

impl Traced<'_> {
    fn excess_at(&self, seconds: f64) -> Option<f64> {
        let so_far = self.points.partition_point(|point| time_of(point) <= seconds);
        Some(excess(self.points[..so_far].last()?.total_cost, self.yardstick))
    }
}

/// From when every run has a solution, to when the last one ends.
fn excess_curve(runs: &[Traced]) -> Vec<Point> {
    let latest = |of: fn(&[TracePoint]) -> Option<&TracePoint>| {
        let times: Option<Vec<f64>> = runs.iter().map(|run| of(run.points).map(time_of)).collect();
        times?.into_iter().reduce(f64::max)
    };
    let Some((start, end)) = latest(<[_]>::first).zip(latest(<[_]>::last)) else {
        return Vec::new();
    };
    let moment = |step: usize| start * (end / start).powf(step as f64 / (MOMENTS - 1) as f64);
    let mut moments: Vec<f64> = (0..MOMENTS - 1).map(moment).chain([end]).collect();
    moments.dedup();
    let point = |seconds| {
        let mean = mean(runs.iter().filter_map(|run| run.excess_at(seconds)))?;
        Some(Point::exact(seconds, 100.0 * mean))
    };
    moments.into_iter().filter_map(point).collect()
}

/// Each time at which a run comes within `target_excess`, with the share that have by then.
fn share_reached(runs: &[Traced], target_excess: f64) -> Vec<Point> {
    let time_to_target = |run: &Traced| {
        let target = run.yardstick * (1.0 + target_excess);
        run.points.iter().find(|point| matches(point.total_cost, target)).map(time_of)
    };
    let mut times: Vec<f64> = runs.iter().filter_map(time_to_target).collect();
    times.sort_by(f64::total_cmp);
    let share = |count: usize| 100.0 * count as f64 / runs.len() as f64;
    times.into_iter().zip(1..).map(|(seconds, count)| Point::exact(seconds, share(count))).collect()
}
