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
    pub(crate) fn new(
        total: f64,
        found: Option<&Outcome>,
        benchmark: Option<&'static Benchmark>,
    ) -> Self {
        let totals = [found.map(Outcome::total_cost), benchmark.map(Benchmark::total_power)];
        let bounds = [found.and_then(Outcome::lower_bound), benchmark.map(Benchmark::lower_bound)];
        let best_known = totals.into_iter().flatten().fold(total, f64::min);
        Self {
            total,
            best_known,
            best_bound: bounds.into_iter().flatten().fold(0.0, f64::max),
            benchmark,
        }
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
        Some(self.best_known).filter(|best| best - self.best_bound <= OPTIMALITY_TOLERANCE * best)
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
        let (least, most) = (100.0 * self.at_least(), 100.0 * self.at_most());
        let (best, bound) = (self.best_known, self.best_bound);
        match self.optimum() {
            Some(_) if self.at_least() <= OPTIMALITY_TOLERANCE => write!(f, "none: it is optimal"),
            Some(_) => write!(f, "{least:.4} % over the optimum {best}"),
            None if most.is_finite() => write!(
                f,
                "from {least:.4} % over the best known total {best} to {most:.4} % over the bound {bound}; the optimum is not proved"
            ),
            None => write!(
                f,
                "at least {least:.4} %, over the best known total {best}; no bound was found"
            ),
        }?;
        self.benchmark.map_or(Ok(()), |row| write!(f, " ({} of the benchmark set)", row.name()))
    }
}
