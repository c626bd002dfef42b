//! Solutions: the best so far, and the heuristics that look for better ones.

mod heuristics;
mod incumbent;

pub(crate) use heuristics::Heuristics;
pub(crate) use incumbent::Incumbent;
