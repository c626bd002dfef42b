//! The time and the moves that one annealing may spend.

use mpb_core::Control;
use std::time::Duration;

pub(crate) struct Allowance {
    control: Control,
    /// What was left when it began to count.
    time: Option<Duration>,
    moves: Option<u64>,
    pub(crate) moves_made: u64,
    /// Only a total below this is news to the listener.
    best_reported: f64,
}

impl Allowance {
    pub(crate) fn new(control: &Control, moves: Option<u64>) -> Self {
        Self {
            control: control.clone(),
            time: control.time_left(),
            moves,
            moves_made: 0,
            best_reported: f64::INFINITY,
        }
    }

    /// Reports only the totals below `best_reported`.
    pub(crate) fn reporting_below(self, best_reported: f64) -> Self {
        Self { best_reported, ..self }
    }

    pub(crate) fn control(&self) -> &Control {
        &self.control
    }

    /// Keeps some of the time back, and counts the rest from now.
    pub(crate) fn reserve(&mut self, time: Duration) {
        self.control = self.control.with_reserve(time);
        self.time = self.control.time_left();
    }

    /// The greater of the shares of the time and of the moves that are gone. At 1 it is spent.
    pub(crate) fn share_spent(&self) -> f64 {
        if self.control.stop_reason().is_some() {
            return 1.0;
        }
        let of_moves = self.moves.map_or(0.0, |all| self.moves_made as f64 / all.max(1) as f64);
        let of_time = match self.time.zip(self.control.time_left()) {
            Some((time, left)) => 1.0 - left.as_secs_f64() / time.as_secs_f64(),
            None => 0.0,
        };
        of_moves.max(of_time)
    }

    pub(crate) fn report(&self, total: f64) {
        if total < self.best_reported {
            self.control.report(total, None);
        }
    }
}
