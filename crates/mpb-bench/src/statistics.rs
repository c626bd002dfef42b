//! Means with Student's confidence intervals, and paired tests.

mod signed_rank;

pub(crate) use signed_rank::signed_rank_p_value;

use statrs::distribution::{ContinuousCDF, StudentsT};

const CONFIDENCE: f64 = 0.95;
/// The tests take values that are this close for equal, since rounding alone can part them.
pub(crate) const TIE: f64 = 1e-9;

/// The mean of independent values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Estimate {
    pub(crate) mean: f64,
    pub(crate) count: usize,
    standard_error: f64,
}

pub(crate) fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    Estimate::of(values).map(|estimate| estimate.mean)
}

impl Estimate {
    pub(crate) fn of(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let values: Vec<f64> = values.into_iter().collect();
        let count = values.len() as f64;
        let mean = values.iter().sum::<f64>() / count;
        let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
        let standard_error = (squares / (count - 1.0) / count).sqrt();
        (!values.is_empty()).then_some(Self { mean, count: values.len(), standard_error })
    }

    fn distribution(self) -> Option<StudentsT> {
        let freedom = self.standard_error.is_finite().then_some(self.count as f64 - 1.0)?;
        StudentsT::new(0.0, 1.0, freedom).ok()
    }

    /// The sample standard deviation of the values, if there are at least two.
    pub(crate) fn deviation(self) -> Option<f64> {
        let deviation = self.standard_error * (self.count as f64).sqrt();
        deviation.is_finite().then_some(deviation)
    }

    /// Half the width of the 95 % interval, if there are at least two values.
    pub(crate) fn margin(self) -> Option<f64> {
        Some(self.standard_error * self.distribution()?.inverse_cdf((1.0 + CONFIDENCE) / 2.0))
    }

    /// The two-sided p-value of the t-test that the true mean is 0.
    pub(crate) fn p_value(self) -> Option<f64> {
        let distribution = self.distribution()?;
        if self.standard_error == 0.0 {
            return Some(f64::from(self.mean == 0.0));
        }
        Some(2.0 * distribution.sf(self.mean.abs() / self.standard_error))
    }
}

/// Holm's correction of these p-values for their number. One that is missing does not count.
pub(crate) fn holm(p_values: &[Option<f64>]) -> Vec<Option<f64>> {
    let present = |(place, p): (usize, &Option<f64>)| Some(((*p)?, place));
    let mut ascending: Vec<(f64, usize)> =
        p_values.iter().enumerate().filter_map(present).collect();
    ascending.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut corrected = vec![None; p_values.len()];
    let mut highest = 0.0_f64;
    for (rank, &(p, place)) in ascending.iter().enumerate() {
        highest = highest.max(p * (ascending.len() - rank) as f64);
        corrected[place] = Some(highest.min(1.0));
    }
    corrected
}

/// The value below which this `share` of the `sorted` values lie, by linear interpolation.
pub(crate) fn quantile(sorted: &[f64], share: f64) -> f64 {
    let place = share * (sorted.len() - 1) as f64;
    let below = sorted[place.floor() as usize];
    below + place.fract() * (sorted[place.ceil() as usize] - below)
}

/// The intercept and slope of the least-squares line, if the points have two different `x`.
pub(crate) fn trend(points: &[(f64, f64)]) -> Option<(f64, f64)> {
    let x = mean(points.iter().map(|p| p.0))?;
    let y = mean(points.iter().map(|p| p.1))?;
    let spread: f64 = points.iter().map(|p| (p.0 - x).powi(2)).sum();
    let slope = points.iter().map(|p| (p.0 - x) * (p.1 - y)).sum::<f64>() / spread;
    (spread > 0.0).then_some((y - slope * x, slope))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn students_sleep_data_give_the_textbook_interval() {
        // The paired differences of Student (1908): 1.58 from 0.7001 to 2.4599, with p = 0.002833.
        let sleep = Estimate::of([1.2, 2.4, 1.3, 1.3, 0.0, 1.0, 1.8, 0.8, 4.6, 1.4]).unwrap();
        assert!((sleep.mean - 1.58).abs() < 1e-12);
        assert!((sleep.margin().unwrap() - 0.8799).abs() < 1e-4);
        assert!((sleep.p_value().unwrap() - 0.002833).abs() < 1e-6);
    }

    #[test]
    fn holm_steps_down_and_never_falls() {
        let corrected = holm(&[Some(0.04), None, Some(0.01), Some(0.03), Some(0.9)]);
        assert_eq!(corrected, [Some(0.09), None, Some(0.04), Some(0.09), Some(0.9)]);
    }

    #[test]
    fn too_few_or_equal_values_give_no_false_precision() {
        assert_eq!(Estimate::of([]), None);
        assert_eq!(Estimate::of([3.0]).unwrap().margin(), None);
        assert_eq!(Estimate::of([0.0, 0.0]).unwrap().p_value(), Some(1.0));
        assert_eq!(trend(&[(1.0, 2.0)]), None);
        assert_eq!(trend(&[(0.0, 1.0), (1.0, 3.0), (2.0, 5.0)]), Some((1.0, 2.0)));
    }
}
