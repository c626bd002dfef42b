//! What concerns the machine and the front ends, and not the model.

pub(crate) mod memory;
pub(crate) mod names;
