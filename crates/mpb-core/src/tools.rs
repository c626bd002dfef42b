//! Data structures that methods are built from.

pub(crate) mod levels;
pub(crate) mod multipliers;
pub(crate) mod unreached;
