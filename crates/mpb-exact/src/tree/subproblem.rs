//! A node of the branch-and-bound tree, which a proof calls a case.

use crate::first_entry::Master;
use crate::lp::Basis;
use crate::model::Terms;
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

/// Which LP bounds a subproblem, and where that starts from.
pub(crate) enum Start {
    Cut(Basis),
    FirstEntry(Master),
    /// The same, for a root whose bound is from the cut LP, and which goes back to it unless this
    /// LP does better.
    FirstEntryOnTrial(Master),
    /// The terms that a checkpoint kept, with every assumption among them.
    Resumed(Terms),
}

impl Start {
    /// An overestimate of its memory, since subproblems share most of their rows and feeders.
    pub(crate) fn bytes(&self, nodes: usize) -> usize {
        const BYTES_PER_COLUMN: usize = 100;
        let bytes_per_row = nodes + 64;
        match self {
            Self::Cut(basis) => basis.row_count() * bytes_per_row,
            Self::FirstEntry(master) | Self::FirstEntryOnTrial(master) => {
                master.row_count() * bytes_per_row + master.column_count() * BYTES_PER_COLUMN
            }
            Self::Resumed(terms) => terms.len() * bytes_per_row,
        }
    }
}

/// A subproblem that waits for a thread.
pub(crate) struct Waiting {
    pub(crate) subproblem: Subproblem,
    pub(crate) start: Start,
}

impl Waiting {
    pub(crate) fn bytes(&self, nodes: usize) -> usize {
        size_of::<Self>() + self.subproblem.allowed.len() / 8 + self.start.bytes(nodes)
    }
}
