//! Why a method gave no outcome.

use crate::{Message, Problem, Violation, ensure_memory, message};

/// Why a method gave no outcome.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The network is past the method's size limit; the text names a method that would do.
    #[error("{0}")]
    TooLarge(String),
    /// A parameter of the method is nonsense, or names a file that does not suit.
    #[error("{0}")]
    BadParameter(Message),
    /// A solution failed the check: a bad start, or a fault in the method.
    #[error("the solution failed its check: {0}")]
    Invalid(#[from] Violation),
    /// A proof or model could not be written.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The underlying solver failed.
    #[error("{0}")]
    Failed(String),
    /// A checkpoint is not as it was saved.
    #[error("{0}")]
    Damaged(String),
    /// Another process is working on the checkpoint.
    #[error("{0}")]
    Locked(String),
}

impl From<SolveError> for Message {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::BadParameter(cause) => cause,
            _ => error.to_string().into(),
        }
    }
}

impl SolveError {
    /// Refuses a problem that has a requirement or floors on behalf of `who`, such as "`bip`".
    #[doc(hidden)]
    pub fn unless_plain(problem: &Problem, who: &str) -> Result<(), Self> {
        if problem.has_floors() {
            return Err(Self::BadParameter(message!(
                "{who} cannot honour a `min_power`; solving by a method's name can"
            )));
        }
        if !problem.has_requirement() {
            return Ok(());
        }
        Err(Self::BadParameter(message!(
            "{who} cannot honour {}; the methods auto, exact and search can",
            problem.requirement_names()
        )))
    }

    /// Refuses, on behalf of `method`, a problem for which `bytes_per_link` for every pair of nodes
    /// will not fit in memory, as far as [`ensure_memory`] can tell.
    #[doc(hidden)]
    pub fn unless_room(problem: &Problem, method: &str, bytes_per_link: usize) -> Result<(), Self> {
        let nodes = problem.node_count();
        let bytes = nodes.saturating_mul(nodes).saturating_mul(bytes_per_link);
        ensure_memory(format_args!("`{method}` on {nodes} nodes"), bytes).map_err(Self::TooLarge)
    }

    /// Refuses, on behalf of `method`, a problem that has a requirement or more than `limit` nodes.
    #[doc(hidden)]
    pub fn unless_plain_within(problem: &Problem, method: &str, limit: usize) -> Result<(), Self> {
        Self::unless_plain(problem, &format!("`{method}`"))?;
        Self::unless_within(problem, method, limit)
    }

    /// Refuses a problem of more than `limit` nodes on behalf of `method`.
    #[doc(hidden)]
    pub fn unless_within(problem: &Problem, method: &str, limit: usize) -> Result<(), Self> {
        let nodes = problem.node_count();
        if nodes <= limit {
            return Ok(());
        }
        let able = if problem.has_requirement() {
            "`auto` and `search` take it"
        } else {
            "`auto`, `search` and `bip` take any size"
        };
        Err(Self::TooLarge(format!(
            "`{method}` takes at most {limit} nodes, and this network has {nodes}; {able}"
        )))
    }
}
