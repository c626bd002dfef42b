//! One run of a method: what steers it, and what it returns.

pub(crate) mod control;
pub(crate) mod error;
pub(crate) mod outcome;
pub(crate) mod statistics;
pub(crate) mod trace;
