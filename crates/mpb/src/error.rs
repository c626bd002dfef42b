//! One error for a program that does not care which step failed.

use crate::method::UnknownMethod;
use mpb_core::{Message, NetworkError, ProblemError, SolveError};
use mpb_io::{ReadError, Rejection};
use mpb_proof::ProofError;

/// Why reading, solving, verifying or writing failed. As a [`Message`], it holds the options that
/// it names as data.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file cannot be read.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// Positions or links make no network.
    #[error(transparent)]
    Network(#[from] NetworkError),
    /// The options do not fit the network, or a destination is out of reach.
    #[error(transparent)]
    Problem(#[from] ProblemError),
    /// A name is no method's.
    #[error(transparent)]
    Method(#[from] UnknownMethod),
    /// The method refused the problem, or failed.
    #[error(transparent)]
    Solve(#[from] SolveError),
    /// A result is not true of its problem.
    #[error(transparent)]
    Rejected(#[from] Rejection),
    /// A proof does not hold, or could not be checked.
    #[error(transparent)]
    Proof(#[from] ProofError),
    /// Something could not be written.
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

impl From<Error> for Message {
    fn from(error: Error) -> Self {
        match error {
            Error::Read(error) => error.into(),
            Error::Problem(error) => error.into(),
            Error::Solve(error) => error.into(),
            Error::Rejected(error) => error.into(),
            Error::Network(_) | Error::Method(_) | Error::Proof(_) | Error::Io(_) => {
                error.to_string().into()
            }
        }
    }
}
