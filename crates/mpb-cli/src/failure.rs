//! How a command ends badly: a message and an exit code.

use crate::console;
use mpb::{Message, ProblemError, SolveError, message};

#[derive(Debug)]
pub(crate) struct Failure {
    code: u8,
    message: Message,
}

impl Failure {
    pub(crate) const INTERRUPTED: u8 = 130;

    /// The program could not do its work.
    pub(crate) fn failed(cause: impl Into<Message>) -> Self {
        Self { code: 1, message: message!("error: {}", cause) }
    }

    /// A result or proof is not true of the network.
    pub(crate) fn rejected(cause: impl Into<Message>) -> Self {
        Self { code: 1, message: message!("rejected: {}", cause) }
    }

    /// A proof is cut short or garbled, and so shows nothing either way.
    pub(crate) fn damaged(cause: impl Into<Message>) -> Self {
        Self { code: 1, message: message!("damaged: {}", cause) }
    }

    /// A proof may be sound, but is beyond the checker's limits.
    pub(crate) fn unchecked(cause: impl Into<Message>) -> Self {
        Self { code: 2, message: message!("could not check: {}", cause) }
    }

    pub(crate) fn bad_input(cause: impl Into<Message>) -> Self {
        Self { code: 2, message: message!("error: {}", cause) }
    }

    /// A signal ended the work; `kept` says what became of it.
    pub(crate) fn interrupted(kept: impl Into<Message>) -> Self {
        Self { code: Self::INTERRUPTED, message: message!("interrupted: {}", kept) }
    }

    pub(crate) fn report(self) -> u8 {
        console::tell(self.message);
        self.code
    }
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        Self::failed(error)
    }
}

impl From<mpb::ReadError> for Failure {
    fn from(error: mpb::ReadError) -> Self {
        Self::bad_input(error)
    }
}

impl From<ProblemError> for Failure {
    fn from(error: ProblemError) -> Self {
        if error.is_infeasible() {
            Self { code: 3, message: message!("infeasible: {}", error) }
        } else {
            Self::bad_input(error)
        }
    }
}

impl From<SolveError> for Failure {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::TooLarge(_)
            | SolveError::BadParameter(_)
            | SolveError::Damaged(_)
            | SolveError::Locked(_) => Self::bad_input(error),
            _ => Self::failed(error),
        }
    }
}

impl From<mpb::Error> for Failure {
    fn from(error: mpb::Error) -> Self {
        match error {
            mpb::Error::Solve(error) => error.into(),
            mpb::Error::Problem(error) => error.into(),
            mpb::Error::Read(_) | mpb::Error::Network(_) => Self::bad_input(error),
            _ => Self::failed(error),
        }
    }
}
