//! How far a solution is above the optimum.

use crate::benchmark::Benchmark;
use mpb_core::{OPTIMALITY_TOLERANCE, Outcome};
use std::fmt;

/// A total beside what is known of its problem's optimum. It displays as a phrase.
#[derive(Clone, Debug, PartialEq)]
pub struct Excess {
    total: f64,
    best_known: f64,
    best_bound: f64,
    benchmark: Option<&'static Benchmark>,
}

impl Excess {
    /// Over the optimum that the benchmark set lists.
    pub(crate) fn over_listed(total: f64, row: &'static Benchmark) -> Self {
        let best_known = total.min(row.total_power());
        Self { total, best_known, best_bound: row.lower_bound(), benchmark: Some(row) }
    }

    /// Over what a method has `found`.
    pub(crate) fn over_found(total: f64, found: &Outcome) -> Self {
        let best_known = total.min(found.total_cost());
        Self { total, best_known, best_bound: found.lower_bound().unwrap_or(0.0), benchmark: None }
    }

    /// The least total that is known, the solution's own included.
    pub fn best_known(&self) -> f64 {
        self.best_known
    }

    /// No solution has a lower total than this.
    pub fn best_bound(&self) -> f64 {
        self.best_bound
    }

    /// The optimum, if the two meet.
    pub fn optimum(&self) -> Option<f64> {
        let is_proved = self.best_known - self.best_bound <= OPTIMALITY_TOLERANCE * self.best_known;
        is_proved.then_some(self.best_known)
    }

    /// The excess over the best known total, as a fraction.
    pub fn at_least(&self) -> f64 {
        self.over(self.best_known)
    }

    /// The excess over the optimum or, if that is not proved, the bound. It may be infinite.
    pub fn at_most(&self) -> f64 {
        self.over(self.optimum().unwrap_or(self.best_bound))
    }

    fn over(&self, base: f64) -> f64 {
        if self.total == base { 0.0 } else { self.total / base - 1.0 }
    }
}

impl fmt::Display for Excess {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let least = 100.0 * self.at_least();
        let most = 100.0 * self.at_most();
        let best = self.best_known;
        let bound = self.best_bound;
        let is_proved = self.optimum().is_some();
        if is_proved && self.at_least() <= OPTIMALITY_TOLERANCE {
            write!(f, "none: it is optimal")?;
        } else if is_proved {
            write!(f, "{least:.4} % over the optimum {best}")?;
        } else if most.is_finite() {
            write!(f, "from {least:.4} % over the best known total {best} ")?;
            write!(f, "to {most:.4} % over the bound {bound}; the optimum is not proved")?;
        } else {
            write!(
                f,
                "at least {least:.4} %, over the best known total {best}; no bound was found"
            )?;
        }
        if let Some(row) = self.benchmark {
            write!(f, " ({} of the benchmark set)", row.name())?;
        }
        Ok(())
    }
}
