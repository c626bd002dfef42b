//! Powers in milliwatts and in dBm.

use mpb_core::{PowerUnit, Problem};

/// A power in dBm as milliwatts, the unit of a network whose links were given in dB.
pub fn milliwatts(dbm: f64) -> f64 {
    libm::pow(10.0, dbm / 10.0)
}

/// `power` in dBm, if powers are in milliwatts and it is not silence.
pub(crate) fn dbm(problem: &Problem, power: f64) -> Option<f64> {
    (is_in_milliwatts(problem) && power > 0.0).then(|| tidy(dbm_of(power)))
}

/// A figure in dB without the rounding errors of its logarithm, and never -0.
pub(crate) fn tidy(decibels: f64) -> f64 {
    (decibels * 1e11).round() / 1e11 + 0.0
}

pub(crate) fn is_in_milliwatts(problem: &Problem) -> bool {
    problem.network().unit() == PowerUnit::Milliwatt
}

pub(crate) fn dbm_of(milliwatts: f64) -> f64 {
    10.0 * libm::log10(milliwatts)
}
