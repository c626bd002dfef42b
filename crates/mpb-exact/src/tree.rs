//! The branch-and-bound tree, and the threads that work through it.
//!
//! A subproblem is bounded by one of two LPs. The cut LP is quick and exact, and closes easy networks
//! and the last subproblems of hard ones. The first-entry LP is far stronger, and takes the rest.

mod branch_and_cut;
mod dive;
mod handover;
mod open_list;
mod priced;
mod proof;
mod root;
mod shared;
mod work;
mod worker;

pub(crate) use branch_and_cut::{BranchAndCut, MOST_THREADS};
pub(crate) use handover::Handover;
pub(crate) use proof::Proof;
pub(crate) use root::Root;

use open_list::OpenList;
use shared::Shared;
