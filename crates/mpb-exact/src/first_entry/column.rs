//! The LP's variables: a node at a level, with the way that the message came to it.

use crate::model::{Model, Nonzero};
use fixedbitset::FixedBitSet;
use fnv::FnvHasher;
use mpb_core::{Level, Node};
use std::hash::Hasher;
use std::sync::Arc;

/// A path of transmissions from the source to a node.
pub(super) struct Feeder {
    pub(super) hops: Vec<(Node, Level)>,
    /// The source, and the nodes that hear some hop.
    pub(super) heard: FixedBitSet,
    /// A hash of the hops, which puts feeders in an order that is the same in every run.
    hash: u64,
}

impl Feeder {
    pub(super) fn new(model: &Model, hops: Vec<(Node, Level)>) -> Self {
        let mut heard = FixedBitSet::with_capacity(model.nodes);
        heard.insert(model.problem.source().index());
        let mut hasher = FnvHasher::default();
        for &(node, level) in &hops {
            heard.extend(model.receivers(node, level).map(Node::index));
            hasher.write(&(model.column(node, level) as u64).to_le_bytes());
        }
        Self { hops, heard, hash: hasher.finish() }
    }

    /// Whether every hop is at an `allowed` level.
    pub(super) fn is_within(&self, model: &Model, allowed: &FixedBitSet) -> bool {
        self.hops.iter().all(|&(node, level)| {
            level == Level::SILENT || allowed.contains(model.column(node, level))
        })
    }
}

/// A transmission, which meets the cuts that it enters and in which its feeder is not heard.
#[derive(Clone)]
pub(super) struct Column {
    pub(super) node: Node,
    pub(super) level: Level,
    pub(super) feeder: Arc<Feeder>,
}

impl Column {
    /// Puts columns in an order that is the same in every run.
    pub(super) fn key(&self) -> (Node, u64, Level) {
        (self.node, self.feeder.hash, self.level)
    }
}

/// A column in the master LP.
#[derive(Clone)]
pub(super) struct Variable {
    pub(super) column: Column,
    pub(super) value: f32,
    /// For how many rounds it has been idle.
    pub(super) age: u32,
}

impl Variable {
    pub(super) fn nonzero(&self) -> Nonzero {
        Nonzero { node: self.column.node, level: self.column.level, value: self.value.into() }
    }
}
