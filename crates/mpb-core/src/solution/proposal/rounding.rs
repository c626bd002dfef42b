//! How far printed powers may be from the values that they stand for.

use crate::Node;
use crate::tolerance::{DBM_ROUNDING, SLACK, is_same};

/// What `%g` and `%f` print by default: significant digits, and decimals.
const FEWEST_DIGITS: i32 = 6;
/// Half of the last place of `%f`.
const HALF_A_MILLIONTH: f64 = 5e-7;
/// Six decimals say too little of powers whose mean is below this.
const LEAST_MEAN_IN_DECIMALS: f64 = 100.0 * HALF_A_MILLIONTH;
/// A few operations in single precision.
const SINGLE_PRECISION: f64 = 4.0 * f32::EPSILON as f64;

pub(super) struct Rounding<'s> {
    stated: &'s [f64],
    errors: Vec<f64>,
}

impl<'s> Rounding<'s> {
    /// The powers must be finite and 0 or more.
    pub(super) fn of(stated: &'s [f64]) -> Self {
        let mut errors = vec![0.0; stated.len()];
        let mut most_decimals = 0;
        let mut sum = 0.0;
        let mut transmitters = 0.0;
        for (error, &power) in errors.iter_mut().zip(stated) {
            if power == 0.0 {
                continue;
            }
            let (digits, exponent) = digits_and_exponent(power);
            *error = 0.5 * libm::exp10(f64::from(exponent + 1 - digits.max(FEWEST_DIGITS)));
            if f64::from(power as f32) == power {
                *error = error.max(SINGLE_PRECISION * power);
            }
            most_decimals = most_decimals.max(digits - 1 - exponent);
            sum += power;
            transmitters += 1.0;
        }
        if most_decimals <= FEWEST_DIGITS && sum > LEAST_MEAN_IN_DECIMALS * transmitters {
            for error in &mut errors {
                *error = error.max(HALF_A_MILLIONTH);
            }
        }
        for (error, power) in errors.iter_mut().zip(stated) {
            *error += (SLACK - 1.0) * power;
        }
        Self { stated, errors }
    }

    /// The same for powers that were written in dBm.
    pub(super) fn of_dbm(stated: &'s [f64]) -> Self {
        Self { stated, errors: stated.iter().map(|power| DBM_ROUNDING * power).collect() }
    }

    /// The powers with only the allowance that any check makes.
    pub(super) fn least_readings(&self) -> Vec<f64> {
        self.stated.iter().map(|power| power.abs() * SLACK).collect()
    }

    /// The most that each power may stand for.
    pub(super) fn greatest_readings(&self) -> Vec<f64> {
        self.stated.iter().zip(&self.errors).map(|(power, error)| power.abs() + error).collect()
    }

    /// The first of `values` that the power of `node` may stand for, or else that power.
    pub(super) fn exact(&self, node: Node, mut values: impl Iterator<Item = f64>) -> f64 {
        let stated = self.stated[node].abs();
        values.find(|value| (value - stated).abs() <= self.errors[node]).unwrap_or(stated)
    }

    /// How many of `powers` differ from those stated by more than their last bits.
    pub(super) fn count_changed(&self, powers: &[f64]) -> usize {
        powers.iter().zip(self.stated).filter(|&(&power, &stated)| !is_same(power, stated)).count()
    }
}

/// How many digits the shortest spelling of `value` has, and the power of ten of the first.
fn digits_and_exponent(value: f64) -> (i32, i32) {
    let text = format!("{value:e}");
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let count = digits.bytes().filter(u8::is_ascii_digit).count();
    (count as i32, exponent.parse().unwrap_or(0))
}
