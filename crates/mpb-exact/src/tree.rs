//! The branch-and-bound tree, and the threads that work through it.
//!
//! A subproblem is bounded by one of two LPs. The cut LP is quick and exact, and closes easy networks
//! and the last subproblems of hard ones. The first-entry LP is far stronger, and takes the rest.

mod branch_and_cut;
mod dive;
mod handover;
mod monitor;
mod open_list;
mod priced;
mod root;
mod shared;
mod subproblem;
mod worker;

pub(crate) use branch_and_cut::{BranchAndCut, MOST_THREADS, Search};
pub(crate) use handover::Handover;
pub(crate) use monitor::Monitor;
pub(crate) use open_list::{MEMORY, OpenList};
pub(crate) use root::Root;
pub(crate) use shared::Shared;
pub(crate) use subproblem::{Start, Subproblem, Waiting};
