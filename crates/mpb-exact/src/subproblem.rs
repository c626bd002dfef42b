//! A node of the branch-and-bound tree, which a proof calls a case.

use fixedbitset::FixedBitSet;

/// A part of the space of solutions.
#[derive(Clone)]
pub(crate) struct Subproblem {
    /// Its name in the proof.
    pub(crate) number: u64,
    /// What the proof has shown of it, scaled.
    pub(crate) bound: i64,
    pub(crate) allowed: FixedBitSet,
    /// How many clauses it assumes. Their rows stay in its LP.
    pub(crate) assumptions: usize,
}
