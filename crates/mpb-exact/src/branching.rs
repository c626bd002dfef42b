//! Branching, on clauses.
//!
//! LP solutions spread a little of a wide transmission over many neighbours, each of which can
//! stand in for the others. So besides "this node transmits at least this much", a clause may
//! ask it of any node in a neighbourhood. Pseudo-costs say which clauses are worth a trial.

mod candidates;
mod pseudocosts;
mod strong;

pub(crate) use candidates::{CandidateTuning, Candidates};
pub(crate) use pseudocosts::PseudoCosts;
pub(crate) use strong::Brancher;

/// The two children of a branching, in the order in which pairs of them are kept.
const ASSUMING: usize = 0;
const DENYING: usize = 1;
