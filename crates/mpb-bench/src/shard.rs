//! Dividing a study among machines.

use crate::BenchError;
use std::fmt;
use std::str::FromStr;

/// Part `K/N` of a study, with `K` from 1 to `N`. The default, `1/1`, is all of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    pub(crate) part: usize,
    pub(crate) parts: usize,
}

impl Default for Shard {
    fn default() -> Self {
        Self { part: 1, parts: 1 }
    }
}

impl FromStr for Shard {
    type Err = BenchError;

    fn from_str(text: &str) -> Result<Self, BenchError> {
        match text.split_once('/').map(|(part, parts)| (part.parse(), parts.parse())) {
            Some((Ok(part), Ok(parts))) if (1..=parts).contains(&part) => Ok(Self { part, parts }),
            _ => Err(BenchError::bad(format!(
                "a shard is K/N with K from 1 to N, such as 2/8, not {text:?}"
            ))),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.part, self.parts)
    }
}

impl Shard {
    /// Whether this shard makes the `run`-th run, which is on the `network`-th of `networks`.
    /// Whole networks are dealt out, so that each optimum is proved once, unless they are too few.
    pub(crate) fn holds(self, network: usize, networks: usize, run: usize) -> bool {
        (if networks >= self.parts { network } else { run }) % self.parts == self.part - 1
    }
}
