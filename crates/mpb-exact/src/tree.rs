//! The branch-and-bound tree, and the threads that work through it.

mod open_list;
mod root;
mod subproblem;
mod worker;

pub(crate) use open_list::{MEMORY, Next, OpenList};
pub(crate) use root::Root;
pub(crate) use subproblem::Subproblem;
pub(crate) use worker::Worker;
