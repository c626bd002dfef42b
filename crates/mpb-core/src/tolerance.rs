//! How far a stated power or cost may be from the exact one.

/// Powers that another program wrote may differ from ours in their last digits.
pub(crate) const SLACK: f64 = 1.0 + 1e-9;

/// Whether `exact` is `stated`, but for the last digits.
pub(crate) fn is_same(exact: f64, stated: f64) -> bool {
    (stated / SLACK..=stated * SLACK).contains(&exact)
}

/// How far a power may move, as a fraction, if it is rounded to two decimals in dBm: 0.005 dB.
#[doc(hidden)]
pub const DBM_ROUNDING: f64 = 0.001_152;
