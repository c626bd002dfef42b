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
    /// It is false of this problem: a step does not follow, or a case is left open.
    Rejected,
    /// It is cut short, or is not written in the format. That says nothing of what it once proved.
    Damaged,
    /// It may be sound, but checking it is beyond the checker's limits.
    Unchecked,
}

impl ProofError {
    /// The line at fault, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Whether the proof is false, is damaged, or could not be checked.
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
    pub(crate) fn damaged(cause: impl Into<String>) -> Self {
        Self { kind: ProofErrorKind::Damaged, cause: cause.into() }
    }

    pub(crate) fn unchecked(cause: impl Into<String>) -> Self {
        Self { kind: ProofErrorKind::Unchecked, cause: cause.into() }
    }

    pub(crate) fn at(self, line: usize) -> ProofError {
        ProofError { line, kind: self.kind, cause: self.cause }
    }
}

/// Why a step is false.
pub(crate) type Fault = String;

impl From<Fault> for Failure {
    fn from(cause: Fault) -> Self {
        Self { kind: ProofErrorKind::Rejected, cause }
    }
}
