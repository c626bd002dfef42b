//! The performance profile of Dolan and Moré, over total power.

use super::groups::Group;
use crate::report::{Axis, Cell, Chart, Line, Point, Series, Table};
use crate::run::matches;
use crate::scores::{Score, Scores};
use crate::statistics::TIE;

const NOTE: &str =
    "The share of networks on which a method's total is at most `ratio` times the best known.";

pub(super) fn table(name: &'static str) -> Table {
    Table::new(name, "Performance profile", NOTE).of_a_plot()
}

/// For each method, the share of the networks on which it is within each ratio of the best total
/// that is known. A network on which it failed or was late is within none.
pub(super) fn add(table: &mut Table, group: &Group, scores: &Scores) -> Chart {
    let steps: Vec<_> =
        scores.methods.iter().map(|method| steps(&scores.compared(method, None))).collect();
    let widest = steps.iter().flatten().map(|step| step.0).fold(1.0, f64::max);
    let mut series = Vec::new();
    for (&method, steps) in scores.methods.iter().zip(steps) {
        for &(ratio, share) in &steps {
            table.add_row(group.cells().chain([
                ("method", method.into()),
                ("ratio", Cell::Number(Some(ratio))),
                ("share", Cell::Number(Some(share))),
            ]));
        }
        let end = steps.last().map(|&(_, share)| (widest, share));
        let points = steps.into_iter().chain(end).map(|(x, share)| Point::exact(x, 100.0 * share));
        series.push(Series::new(method, points.collect(), Line::Steps));
    }
    Chart::new("profile", "Performance profile", series)
        .across("total over the optimum or best known", Axis::Linear)
        .upwards("networks within that ratio (%)")
}

/// The ratios at which the share rises, from 1, each with the share from there on.
fn steps(own: &[&Score]) -> Vec<(f64, f64)> {
    let count = own.iter().filter(|score| score.has_yardstick).count();
    let ratio = |excess: f64| if matches(1.0 + excess, 1.0) { 1.0 } else { 1.0 + excess };
    let mut ratios: Vec<f64> =
        own.iter().filter_map(|score| score.excess_over_best()).map(ratio).collect();
    ratios.retain(|ratio| ratio.is_finite());
    ratios.sort_by(f64::total_cmp);
    let mut steps = vec![(1.0, 0.0); count.min(1)];
    for (before, ratio) in ratios.into_iter().enumerate() {
        steps.pop_if(|last| ratio - last.0 <= TIE);
        steps.push((ratio, (before + 1) as f64 / count as f64));
    }
    steps
}
