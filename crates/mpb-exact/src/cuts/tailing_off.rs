//! When more rounds of cutting are not worth their time.

/// Cutting has tailed off when the last `rounds` have closed less than `share` of the gap.
#[derive(Clone, Copy)]
pub(super) struct TailingOff {
    pub(super) rounds: usize,
    pub(super) share: f64,
}

impl TailingOff {
    /// Whether that is so, given the bound after each round and the `target`.
    pub(super) fn has_set_in(self, bounds: &[f64], target: f64) -> bool {
        let Some(latest) = bounds.last() else { return false };
        let earlier = bounds.iter().rev().nth(self.rounds);
        earlier.is_some_and(|earlier| latest - earlier < self.share * (target - latest))
    }
}
