//! What every method returns.

use crate::{Problem, Solution, Statistics, StopReason, Violation, check, ensure_memory};
use std::fmt;

/// A solution is called optimal when a valid lower bound is within this fraction of its total.
pub const OPTIMALITY_TOLERANCE: f64 = 1e-6;

/// What is known of a solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// No solution is better by more than [`OPTIMALITY_TOLERANCE`].
    Optimal,
    /// It reaches every destination; a better one may exist.
    Feasible,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
        })
    }
}

/// A solution that has passed [`check`], with its lower bound and the reason its method stopped.
#[derive(Clone, Debug)]
pub struct Outcome {
    solution: Solution,
    lower_bound: Option<f64>,
    stop_reason: StopReason,
    statistics: Option<Statistics>,
}

/// The statistics are left out, since they vary from run to run on several threads.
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
        })
    }

    /// The same outcome, with an account of the work that went into it.
    pub fn with_statistics(self, statistics: Option<Statistics>) -> Self {
        Self { statistics, ..self }
    }

    /// The powers and the tree.
    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    /// The sum that was minimised. It is the total power, unless the problem
    /// [has prices](Problem::has_prices).
    pub fn total_cost(&self) -> f64 {
        self.solution.total_cost()
    }

    /// The same as [`Self::total_cost`], which is not the total power if there are prices.
    #[deprecated(note = "renamed to `total_cost`; `Plan::total_power` is the sum of the powers")]
    pub fn total_power(&self) -> f64 {
        self.total_cost()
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

/// Why a method gave no outcome.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The network is past the method's size limit; the text names a method that would do.
    #[error("{0}")]
    TooLarge(String),
    /// A parameter of the method is nonsense.
    #[error("{0}")]
    BadParameter(String),
    /// A solution failed the check: a bad start, or a fault in the method.
    #[error("the solution failed its check: {0}")]
    Invalid(#[from] Violation),
    /// A proof or model could not be written.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The underlying solver failed.
    #[error("{0}")]
    Failed(String),
}

impl SolveError {
    /// Refuses, on behalf of `method`, a problem for which `bytes_per_link` for every pair of nodes
    /// will not fit in memory, as far as [`ensure_memory`] can tell.
    pub fn unless_room(problem: &Problem, method: &str, bytes_per_link: usize) -> Result<(), Self> {
        let nodes = problem.node_count();
        let bytes = nodes.saturating_mul(nodes).saturating_mul(bytes_per_link);
        ensure_memory(format_args!("`{method}` on {nodes} nodes"), bytes).map_err(Self::TooLarge)
    }

    /// Refuses a problem of more than `limit` nodes on behalf of `method`.
    pub fn unless_within(problem: &Problem, method: &str, limit: usize) -> Result<(), Self> {
        let nodes = problem.node_count();
        if nodes <= limit {
            return Ok(());
        }
        Err(Self::TooLarge(format!(
            "`{method}` takes at most {limit} nodes, and this network has {nodes}; `auto`, `search` and `bip` take any size"
        )))
    }
}
