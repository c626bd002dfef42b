//! The box plot of the networks' excesses.

use crate::report::{Axis, Chart, Line, Point, Series};
use crate::scores::Scores;
use crate::statistics::quantile;

/// Tukey's: a whisker ends at the last value within this many lengths of the box.
const WHISKER: f64 = 1.5;

/// With a box for each method that has means at this size, from the top down.
pub(super) fn chart(scores: &Scores, nodes: usize) -> Chart {
    let mut series = Vec::new();
    for method in &scores.methods {
        let own = scores.complete(method, Some(nodes));
        let mut percents: Vec<f64> =
            own.iter().filter_map(|score| Some(100.0 * score.excess_over_best()?)).collect();
        percents.retain(|percent| percent.is_finite());
        percents.sort_by(f64::total_cmp);
        let Some((marks, outliers)) = summarised(&percents) else {
            series.push(Series::new(method, Vec::new(), Line::Straight));
            continue;
        };
        let height = -(series.len() as f64);
        let points = marks.into_iter().chain(outliers).map(|percent| Point::exact(percent, height));
        series.push(Series::new(method, points.collect(), Line::Box));
    }
    Chart::new("box-plot", "Excess on each network", series)
        .across("excess over the optimum or best known (%)", Axis::Linear)
}

/// The five marks of the box of the `sorted` values, and the values beyond them.
fn summarised(sorted: &[f64]) -> Option<([f64; 5], Vec<f64>)> {
    sorted.first()?;
    let [lower, median, upper] = [0.25, 0.5, 0.75].map(|share| quantile(sorted, share));
    let reach = WHISKER * (upper - lower);
    let (within, outliers): (Vec<f64>, Vec<f64>) =
        sorted.iter().partition(|&value| (lower - reach..=upper + reach).contains(value));
    Some(([within.first()?.min(lower), lower, median, upper, within.last()?.max(upper)], outliers))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_far_value_is_outside_the_whiskers() {
        let (marks, outliers) = summarised(&[1.0, 2.0, 4.0, 5.0, 7.0, 30.0]).unwrap();
        assert_eq!((marks, outliers), ([1.0, 2.5, 4.5, 6.5, 7.0], vec![30.0]));
    }
}
