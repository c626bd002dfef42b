//! Why a result or a solution is not true of a problem.

use mpb_core::{Message, Violation};

/// Why a result is not true of a problem.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct Rejection {
    cause: Message,
    unreached: Vec<String>,
}

impl Rejection {
    #[doc(hidden)]
    pub fn new(cause: impl Into<Message>) -> Self {
        Self { cause: cause.into(), unreached: Vec::new() }
    }

    /// The ids of the nodes that the message never reaches, or that lack a route which a
    /// requirement asks for, if that is the cause.
    pub fn unreached(&self) -> &[String] {
        &self.unreached
    }
}

impl From<Rejection> for Message {
    fn from(rejection: Rejection) -> Self {
        rejection.cause
    }
}

impl From<Violation> for Rejection {
    fn from(violation: Violation) -> Self {
        let cause = Message::from(violation.to_string());
        match violation {
            Violation::CutOff { nodes, .. } | Violation::Unmet { nodes, .. } => {
                Self { cause, unreached: nodes }
            }
            Violation::Unreached(node) => Self { cause, unreached: vec![node] },
            _ => Self::new(cause),
        }
    }
}
