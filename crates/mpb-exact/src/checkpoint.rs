//! A search that survives being stopped, and that can be shared among processes.
//!
//! A checkpoint is the proof so far, with a few lines of its own among the steps. Every whole line
//! leaves a consistent search, so the threads never pause to save, and reading the lines again
//! gives back the open subproblems.

mod join;
mod line;
mod log;
mod resume;
mod saver;
mod split;
mod state;

pub use join::join_checkpoint;
pub(crate) use line::{Line, Scale};
pub(crate) use log::Log;
pub(crate) use resume::{Resumed, resume};
pub(crate) use saver::Saver;
pub use split::split_checkpoint;

use mpb_core::SolveError;
use state::State;
use std::path::Path;

/// How far the search in a checkpoint has come.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CheckpointStatus {
    /// How many cases are still open. It is 0 once the optimum is proved, and none if the run
    /// was stopped before the branch-and-cut began.
    pub open_cases: Option<usize>,
    /// The total of the best solution so far.
    pub total_cost: Option<f64>,
    /// A total that no solution of the whole problem undercuts.
    pub lower_bound: f64,
    /// Whether the checkpoint was split from another.
    pub is_part: bool,
}

/// Reads the checkpoint at `path` as it was last saved. Its search may be running.
pub fn checkpoint_status(path: impl AsRef<Path>) -> Result<CheckpointStatus, SolveError> {
    Ok(State::read(&Log::peek(path.as_ref())?)?.status())
}
