//! A node of the branch-and-bound tree, which a proof calls a case.

use crate::lp::Basis;
use fixedbitset::FixedBitSet;
use std::sync::Arc;

/// A part of the space of solutions.
#[derive(Clone)]
pub(crate) struct Subproblem {
    /// Its name in the proof.
    pub(crate) number: u64,
    /// What the proof has shown of it, in parts.
    pub(crate) bound: i64,
    pub(crate) allowed: FixedBitSet,
    /// How many clauses it assumes. Their rows stay in its LP.
    pub(crate) assumptions: usize,
    /// Where its LP starts from.
    pub(crate) basis: Arc<Basis>,
}

impl Subproblem {
    /// An overestimate, since subproblems share most of their rows.
    pub(crate) fn bytes(&self, nodes: usize) -> usize {
        self.allowed.len() / 8 + self.basis.row_count() * (nodes + 64) + 256
    }
}
