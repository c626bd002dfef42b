//! Two methods on the networks that both have solved.

use super::score::{Score, by_sample, estimate};
use crate::run::excess;
use crate::statistics::{Estimate, TIE, signed_rank_p_value};

pub(crate) struct Comparison {
    /// How much less power the first takes, as a share of the second's.
    pub(crate) saving: Estimate,
    pub(crate) wins: usize,
    pub(crate) ties: usize,
    pub(crate) losses: usize,
    /// Both tests are on the logarithms of the ratios, so it does not matter which is first.
    pub(crate) t_test_p: Option<f64>,
    pub(crate) signed_rank_p: Option<f64>,
}

impl Comparison {
    /// Of `our` scores with `their` totals on the same networks.
    pub(super) fn new(our: &[&Score], their: impl Fn(&Score) -> Option<f64>) -> Option<Self> {
        let gain = |score: &Score| Some(log_ratio(their(score)?, score.total()?));
        let gains: Vec<f64> = our.iter().filter_map(|score| gain(score)).collect();
        let samples: Vec<f64> = by_sample(our, gain).into_iter().map(unless_tied).collect();
        Some(Self {
            saving: estimate(our, |score| Some(-excess(score.total()?, their(score)?)))?,
            wins: gains.iter().filter(|&&gain| gain > 0.0).count(),
            ties: gains.iter().filter(|&&gain| gain == 0.0).count(),
            losses: gains.iter().filter(|&&gain| gain < 0.0).count(),
            signed_rank_p: signed_rank_p_value(&samples),
            t_test_p: Estimate::of(samples)?.p_value(),
        })
    }
}

/// Swapping the two changes the sign, and no other bit.
fn log_ratio(one: f64, other: f64) -> f64 {
    if one == other { 0.0 } else { unless_tied(one.ln() - other.ln()) }
}

fn unless_tied(log_ratio: f64) -> f64 {
    if log_ratio.abs() <= TIE { 0.0 } else { log_ratio }
}
