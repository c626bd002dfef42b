//! What every method returns.

use crate::{Problem, Solution, Statistics, StopReason, Violation, check};
use strum::Display;

/// A solution is called optimal when a valid lower bound is within this fraction of its total.
pub const OPTIMALITY_TOLERANCE: f64 = 1e-6;

/// What is known of a solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// No solution is better by more than [`OPTIMALITY_TOLERANCE`].
    Optimal,
    /// It reaches every destination; a better one may exist.
    Feasible,
}

/// A solution that has passed [`check`], with its lower bound and the reason its method stopped.
#[derive(Clone, Debug)]
pub struct Outcome {
    solution: Solution,
    lower_bound: Option<f64>,
    stop_reason: StopReason,
    statistics: Option<Statistics>,
    write_errors: Vec<String>,
}

/// The statistics and the write errors are left out, since they vary from run to run.
impl PartialEq for Outcome {
    fn eq(&self, other: &Self) -> bool {
        self.solution == other.solution
            && self.lower_bound == other.lower_bound
            && self.stop_reason == other.stop_reason
    }
}

impl Outcome {
    /// Checks `solution`, and that `lower_bound` does not contradict it.
    pub fn new(
        problem: &Problem,
        solution: Solution,
        lower_bound: Option<f64>,
        stop_reason: StopReason,
    ) -> Result<Self, Violation> {
        check(problem, &solution)?;
        let total = solution.total_cost();
        if let Some(bound) = lower_bound
            && (bound.is_nan() || bound > total * (1.0 + OPTIMALITY_TOLERANCE))
        {
            return Err(Violation::BadBound(bound, total));
        }
        Ok(Self {
            solution,
            lower_bound: lower_bound.map(|bound| bound.clamp(0.0, total)),
            stop_reason,
            statistics: None,
            write_errors: Vec::new(),
        })
    }

    /// The same outcome, with an account of the work that went into it.
    pub fn with_statistics(self, statistics: Option<Statistics>) -> Self {
        Self { statistics, ..self }
    }

    /// The same bound, statistics and write errors, for a `solution` that improves on this one.
    #[doc(hidden)]
    pub fn improved(
        self,
        problem: &Problem,
        solution: Solution,
        stop_reason: StopReason,
    ) -> Result<Self, Violation> {
        let checked = Self::new(problem, solution, self.lower_bound, stop_reason)?;
        Ok(Self { statistics: self.statistics, write_errors: self.write_errors, ..checked })
    }

    /// This outcome of the [reduced](crate::Reduction) problem, as one of `problem` with its
    /// `solution`.
    pub(crate) fn with_fixed_cost(
        mut self,
        problem: &Problem,
        solution: Solution,
    ) -> Result<Self, Violation> {
        let raised = |bound| bound + problem.fixed_cost();
        self.lower_bound = self.lower_bound.map(raised);
        if let Some(statistics) = &mut self.statistics {
            statistics.root_bound = statistics.root_bound.map(raised);
        }
        let stop_reason = self.stop_reason;
        self.improved(problem, solution, stop_reason)
    }

    /// The same outcome, with one more of its [`write_errors`](Self::write_errors).
    #[doc(hidden)]
    pub fn with_write_error(mut self, error: impl std::fmt::Display) -> Self {
        self.write_errors.push(error.to_string());
        self
    }

    /// Why a checkpoint or a proof file could not be written, for each that could not. The solution
    /// and its bound hold regardless.
    pub fn write_errors(&self) -> &[String] {
        &self.write_errors
    }

    /// The costs and the tree.
    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    /// The sum that was minimised. It is the total power, unless the problem
    /// [has prices](Problem::has_prices).
    pub fn total_cost(&self) -> f64 {
        self.solution.total_cost()
    }

    /// A total that no solution undercuts, if the method gives one.
    pub fn lower_bound(&self) -> Option<f64> {
        self.lower_bound
    }

    /// `(total - bound) / total`: the most that a better solution could save.
    pub fn gap(&self) -> Option<f64> {
        let total = self.total_cost();
        self.lower_bound.map(|bound| if total > 0.0 { (total - bound) / total } else { 0.0 })
    }

    /// Whether the bound proves the solution optimal.
    pub fn status(&self) -> Status {
        if self.gap().is_some_and(|gap| gap <= OPTIMALITY_TOLERANCE) {
            Status::Optimal
        } else {
            Status::Feasible
        }
    }

    /// Why the method stopped.
    pub fn stop_reason(&self) -> StopReason {
        self.stop_reason
    }

    /// The root bound and the size of the search, which `exact` and `auto` give.
    pub fn statistics(&self) -> Option<&Statistics> {
        self.statistics.as_ref()
    }
}
