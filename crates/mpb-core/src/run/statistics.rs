//! How much work a branch-and-cut did.

use serde::{Deserialize, Serialize};

/// What `exact` and `auto` did to reach their outcome. After a checkpoint is resumed, the counts are
/// those of the last run alone.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Statistics {
    /// The lower bound before any branching. None if an earlier run of a checkpoint did the root.
    pub root_bound: Option<f64>,
    /// How many subproblems were bounded by an LP.
    pub tree_nodes: u64,
    /// How many cuts were added to LPs.
    pub cuts: u64,
    /// How many pivots the simplex method made on the cut LP.
    pub pivots: u64,
    /// How many columns pricing found for the first-entry LP.
    pub columns: u64,
    /// How many iterations were spent on the first-entry LP.
    pub iterations: u64,
}
