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
        // The bits of non-negative floats order as the floats do.
        let mut offers = BinaryHeap::from([Reverse((0, self.source, 0))]);
        let mut share = 0.0;
        while unreached.destinations_left() > 0 {
            let Reverse((asked, node, cost)) = offers.pop()?;
            share = f64::max(share, f64::from_bits(asked));
            // Rounding may leave the allowance just short of the link that set it.
            let spent = allowance(share, means(node)).max(f64::from_bits(cost));
            unreached.take_within(node, spent, |link| offers.push(Reverse((0, link.to, 0))));
            if let Some(link) = unreached.cheapest_link(node) {
                offers.push(Reverse((
                    (link.cost / means(node)).to_bits(),
                    node,
                    link.cost.to_bits(),
                )));
            }
        }
        Some(share)
    }
}

pub(super) fn allowance(share: f64, means: f64) -> f64 {
    if means.is_finite() { share * means } else { means }
}
