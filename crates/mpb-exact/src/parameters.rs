//! What can be asked of the branch-and-cut.

use derive_setters::Setters;
use mpb_core::{Control, DEFAULT_SEED, Outcome, Problem, Solution, SolveError, Violation, check};
use mpb_heuristics::SearchParameters;
use std::path::PathBuf;

/// The settings of [`exact`](crate::exact) and [`auto`](crate::auto).
#[derive(Clone, Debug, Setters)]
#[setters(prefix = "with_", strip_option)]
#[non_exhaustive]
pub struct ExactParameters {
    /// Steers the heuristics that supply incumbents.
    pub seed: u64,
    /// A solution to start from. The answer is never worse.
    pub start: Option<Solution>,
    /// A file in which [`exact`](crate::exact) saves its search, at least every minute and when it
    /// stops, and from which it resumes.
    #[setters(into)]
    pub checkpoint: Option<PathBuf>,
    /// Whether [`exact`](crate::exact) stops where it would first branch, with the root's bound.
    pub root_only: bool,
}

impl Default for ExactParameters {
    fn default() -> Self {
        Self { seed: DEFAULT_SEED, start: None, checkpoint: None, root_only: false }
    }
}

impl ExactParameters {
    /// The same settings for the relaxed problem of `problem`.
    pub(crate) fn relaxed(&self, problem: &Problem) -> Result<Self, Violation> {
        let mut relaxed = self.clone();
        if let Some(start) = &mut relaxed.start {
            check(problem, start)?;
            *start = problem.relax(start);
        }
        Ok(relaxed)
    }

    /// Has `solve` work on the net problem of `problem`, with the same settings.
    pub(crate) fn net_of_floors(
        &self,
        problem: &Problem,
        control: &Control,
        solve: impl FnOnce(&Problem, &Self, &Control) -> Result<Outcome, SolveError>,
    ) -> Result<Outcome, SolveError> {
        log::info!(
            "these figures leave out {}, the cost of the least powers",
            problem.fixed_cost()
        );
        problem.solve_net_of_floors(self.start.as_ref(), control, |net, start, control| {
            solve(net, &Self { start, ..self.clone() }, control)
        })
    }

    pub(crate) fn for_search(&self) -> SearchParameters {
        let mut parameters = SearchParameters::default().with_seed(self.seed);
        parameters.start = self.start.clone();
        parameters
    }
}
