//! The tree whose heaviest burden on any node is the least.

use super::Problem;
use crate::{Node, Unreached};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

impl Problem {
    /// The least share such that every destination is reached when each node spends that share of
    /// its `means`: the highest that Prim's algorithm needs. None if no share is enough.
    pub(super) fn bottleneck(&self, means: impl Fn(Node) -> f64) -> Option<f64> {
        let mut unreached = Unreached::new(self);
        let mut raises = BinaryHeap::from([Reverse(Raise::free(self.source))]);
        let mut share = 0.0;
        while unreached.destinations_left() > 0 {
            let Reverse(raise) = raises.pop()?;
            let node = raise.node;
            share = f64::max(share, f64::from_bits(raise.share));
            // Rounding may leave the allowance just short of the link that set it.
            let spent = allowance(share, means(node)).max(f64::from_bits(raise.cost));
            unreached.take_within(node, spent, |link| raises.push(Reverse(Raise::free(link.to))));
            if let Some(link) = unreached.cheapest_link(node) {
                let share = (link.cost / means(node)).to_bits();
                raises.push(Reverse(Raise { share, node, cost: link.cost.to_bits() }));
            }
        }
        Some(share)
    }
}

/// What a node must spend to reach one more, and the share of its means that this is. Both are kept
/// as bits, which for non-negative floats order as the floats do.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Raise {
    share: u64,
    node: Node,
    cost: u64,
}

impl Raise {
    fn free(node: Node) -> Self {
        Self { share: 0, node, cost: 0 }
    }
}

pub(super) fn allowance(share: f64, means: f64) -> f64 {
    if means.is_finite() { share * means } else { means }
}
