//! The subproblems that are still open, as the tree and a checkpoint hand them to each other.

use crate::first_entry::Master;
use crate::lp::Basis;
use crate::model::{Model, Terms};
use crate::subproblem::Subproblem;

/// Past this many bytes of open subproblems, threads work depth first and add no more.
pub(crate) const MEMORY: usize = if cfg!(test) { 1 << 14 } else { 1 << 30 };

/// A branch-and-cut that is ready to begin or to go on.
pub(crate) struct Search<'p> {
    pub(crate) model: Model<'p>,
    pub(crate) cutoff: u64,
    pub(crate) open: Vec<Waiting>,
    pub(crate) next_number: u64,
    /// In a part, the least bound of the other parts' subproblems.
    pub(crate) outside: Option<i64>,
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
