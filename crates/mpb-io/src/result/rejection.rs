//! Why a result or a solution is not true of a problem.

use mpb_core::Violation;

/// Why a result is not true of a problem.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct Rejection {
    cause: String,
    unreached: Vec<String>,
}

impl Rejection {
    pub(super) fn new(cause: String) -> Self {
        Self { cause, unreached: Vec::new() }
    }

    /// The ids of the nodes that the message never reaches, or that lack a route which a
    /// requirement asks for, if that is the cause.
    pub fn unreached(&self) -> &[String] {
        &self.unreached
    }
}

impl From<Violation> for Rejection {
    fn from(violation: Violation) -> Self {
        let cause = violation.to_string();
        match violation {
            Violation::CutOff { nodes, .. } | Violation::Unmet { nodes, .. } => {
                Self { cause, unreached: nodes }
            }
            Violation::Unreached(node) => Self { cause, unreached: vec![node] },
            _ => Self::new(cause),
        }
    }
}
