//! When a subproblem has had enough rounds of pricing and cutting.

use crate::cuts::TailingOff;

struct Tuning {
    root_tailing_off: TailingOff,
    tailing_off: TailingOff,
    /// The root goes on while a round finds more cuts than this for each destination.
    busy_cuts_per_destination: f64,
    /// Rounds go on while the bound lags behind the LP's estimate by more than this share of the gap.
    most_lag: f64,
    /// A gap counts as at least this share of the cutoff, which is about how well the LP is solved.
    least_gap: f64,
    /// Cuts are sought while the estimate leaves this share of the cutoff as a gap. After that,
    /// the bound only has to catch up.
    cutting_gap: f64,
    /// So many rounds are enough in any case.
    most_root_rounds: usize,
    most_rounds: usize,
}

const TUNING: Tuning = Tuning {
    root_tailing_off: TailingOff { rounds: 4, share: 0.05 },
    tailing_off: TailingOff { rounds: 2, share: 0.3 },
    busy_cuts_per_destination: 0.2,
    most_lag: 0.35,
    least_gap: 0.0005,
    cutting_gap: 0.002,
    most_root_rounds: 200,
    most_rounds: 40,
};

/// The rounds that a subproblem has had.
pub(crate) struct Rounds {
    is_root: bool,
    /// The best bound after each.
    bounds: Vec<f64>,
    are_enough: bool,
    want_cuts: bool,
    /// How many cuts the last round added, for each destination.
    cuts_per_destination: f64,
}

impl Rounds {
    pub(crate) fn new(is_root: bool) -> Self {
        Self {
            is_root,
            bounds: Vec::new(),
            are_enough: false,
            want_cuts: true,
            cuts_per_destination: 0.0,
        }
    }

    /// Forgets the rounds so far, as the subproblem has changed.
    pub(crate) fn begin_again(&mut self) {
        *self = Self::new(self.is_root);
    }

    pub(crate) fn are_enough(&self) -> bool {
        self.are_enough
    }

    pub(super) fn want_cuts(&self) -> bool {
        self.want_cuts
    }

    pub(super) fn note_cuts(&mut self, cuts_per_destination: f64) {
        self.cuts_per_destination = cuts_per_destination;
    }

    /// Notes a round's `bound`, and its `estimate` of the LP's value.
    pub(super) fn note(&mut self, bound: f64, estimate: f64, target: f64) {
        let bound = self.bounds.last().map_or(bound, |earlier| earlier.max(bound));
        self.bounds.push(bound);
        let tailing_off = if self.is_root { TUNING.root_tailing_off } else { TUNING.tailing_off };
        let most_rounds = if self.is_root { TUNING.most_root_rounds } else { TUNING.most_rounds };
        let gap = target - estimate;
        let least_gap = TUNING.least_gap * target;
        let may_close = gap < -least_gap;
        let has_caught_up = estimate - bound < TUNING.most_lag * gap.max(least_gap);
        let is_busy = self.is_root && self.cuts_per_destination > TUNING.busy_cuts_per_destination;
        let has_settled = has_caught_up && !is_busy && tailing_off.has_set_in(&self.bounds, target);
        self.are_enough = (has_settled && !may_close) || self.bounds.len() >= most_rounds;
        self.want_cuts = !self.are_enough && gap > TUNING.cutting_gap * target;
    }
}
