//! What a result records besides its problem and its solution.

use crate::read::ReadOptions;
use derive_setters::Setters;
use serde::Serialize;

/// How a result came about.
#[derive(Clone, Debug, Default, PartialEq, Setters)]
#[setters(prefix = "with_")]
#[non_exhaustive]
pub struct Run {
    /// The name of the network's file.
    #[setters(into)]
    pub network: String,
    /// How that file was read.
    pub input: ReadOptions,
    /// The method's name.
    #[setters(into)]
    pub method: String,
    /// The seed of its random choices.
    pub seed: u64,
    /// How long it took.
    pub seconds: f64,
    /// The powers that differ from those of the plan that it started from, if it had one.
    pub changes: Option<Vec<Change>>,
}

/// A node whose power is not what it was in the plan that a run started from.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Change {
    /// The node.
    pub id: String,
    /// None if the node is new.
    pub before: Option<f64>,
    /// None if the node is gone.
    pub after: Option<f64>,
}
