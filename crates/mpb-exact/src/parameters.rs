//! What can be asked of the branch-and-cut.

use derive_setters::Setters;
use mpb_core::{DEFAULT_SEED, Solution};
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
    pub(crate) fn for_search(&self) -> SearchParameters {
        let mut parameters = SearchParameters::default().with_seed(self.seed);
        parameters.start = self.start.clone();
        parameters
    }
}
