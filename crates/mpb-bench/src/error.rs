//! Why a study could not be run, read or merged.

use mpb_core::{Message, message};
use std::io;
use std::path::Path;

/// Why a study could not be run, read or merged. A run that fails is a row, not an error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum BenchError {
    /// The study is nonsense, or a file is unreadable or does not belong to it.
    #[error("{0}")]
    BadInput(Message),
    /// Something could not be written.
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl From<BenchError> for Message {
    fn from(error: BenchError) -> Self {
        match error {
            BenchError::BadInput(cause) => cause,
            BenchError::Io(error) => error.into(),
        }
    }
}

impl BenchError {
    pub(crate) fn bad(cause: impl Into<Message>) -> Self {
        Self::BadInput(cause.into())
    }

    pub(crate) fn in_file(path: &Path, cause: impl Into<Message>) -> Self {
        Self::BadInput(message!("{}: {}", path.display().to_string(), cause))
    }

    pub(crate) fn writing(path: &Path, error: io::Error) -> Self {
        Self::Io(io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display())))
    }
}
