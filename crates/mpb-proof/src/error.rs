//! Why a proof was not accepted.

/// Why a proof was not accepted.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct ProofError {
    line: usize,
    kind: ProofErrorKind,
    cause: String,
}

/// What a [`ProofError`] says of the proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProofErrorKind {
    /// It breaks a rule of the format, or a step does not follow.
    Rejected,
    /// It may be sound, but checking it is beyond the checker's limits.
    Unchecked,
}

impl ProofError {
    /// The line at fault, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Whether the proof was rejected, or could not be checked.
    pub fn kind(&self) -> ProofErrorKind {
        self.kind
    }
}

/// A [`ProofError`] that does not know its line yet.
pub(crate) struct Failure {
    kind: ProofErrorKind,
    cause: String,
}

impl Failure {
    pub(crate) fn unchecked(cause: String) -> Self {
        Self { kind: ProofErrorKind::Unchecked, cause }
    }

    pub(crate) fn at(self, line: usize) -> ProofError {
        ProofError { line, kind: self.kind, cause: self.cause }
    }
}

/// A plain cause is a rejection.
impl From<String> for Failure {
    fn from(cause: String) -> Self {
        Self { kind: ProofErrorKind::Rejected, cause }
    }
}
