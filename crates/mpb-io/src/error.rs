//! Why a file cannot be read, and where.

use crate::wording::printable;
use mpb_core::{Message, NetworkError, message};
use std::fmt;

/// How much of the user's text a message quotes.
const QUOTED_CHARACTERS: usize = 60;

/// A file that cannot be read. It displays the file, the place and the cause, and names the
/// field of [`ReadOptions`](crate::ReadOptions) that settles an ambiguity.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ReadError(Message);

impl From<ReadError> for Message {
    fn from(error: ReadError) -> Self {
        error.0
    }
}

/// Where something is in a file, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Line(usize),
    Record(usize),
    Feature(usize),
    Row(usize),
}

impl Place {
    pub(crate) fn fault(self, cause: impl Into<Message>) -> Fault {
        Fault { place: Some(self), cause: cause.into() }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(number) => write!(f, "line {number}"),
            Self::Record(number) => write!(f, "record {number}"),
            Self::Row(number) => write!(f, "row {number}"),
            Self::Feature(number) => write!(f, "feature {number}"),
        }
    }
}

/// A [`ReadError`] that does not know its file yet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    place: Option<Place>,
    cause: Message,
}

impl From<Fault> for Message {
    fn from(fault: Fault) -> Self {
        match fault.place {
            Some(place) => message!("{place}: {}", fault.cause),
            None => fault.cause,
        }
    }
}

impl Fault {
    pub(crate) fn new(cause: impl Into<Message>) -> Self {
        Self { place: None, cause: cause.into() }
    }

    /// The model's complaint, at the place in the file that `locate` gives for its node or link.
    pub(crate) fn from_model(error: &NetworkError, locate: impl Fn(usize) -> Place) -> Self {
        match *error {
            NetworkError::Node { place, .. } | NetworkError::Link { place, .. } => {
                locate(place).fault(error.to_string())
            }
            _ => Self::new(error.to_string()),
        }
    }

    pub(crate) fn from_json(error: &serde_json::Error, meaning: &str) -> Self {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        Place::Line(error.line()).fault(format!("{meaning}: {cause} at column {}", error.column()))
    }

    /// The same fault, with more said after its cause.
    pub(crate) fn with(self, more: impl Into<Message>) -> Self {
        Self { cause: message!("{}; {}", self.cause, more), ..self }
    }

    pub(crate) fn in_file(self, file: &str) -> ReadError {
        let separator = if self.place.is_some() { "," } else { ":" };
        ReadError(message!("{file}{separator} {}", self).map_text(printable))
    }
}

/// The user's text, escaped and cut short for a message.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(QUOTED_CHARACTERS) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
