//! The steps of a proof, as text.

mod step;
mod words;

pub(crate) use step::{END, Header, Step};
pub(crate) use words::{Hexadecimal, Pair, TermText, Words, parse_route, parse_wall};
