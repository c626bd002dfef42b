//! Prim's minimum spanning tree.

use mpb_core::{Problem, Solution, Unreached};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Grows a tree from the source by its cheapest link, ignoring that one transmission reaches many
/// nodes, and then gives each node the power for its farthest child. With symmetric costs the tree
/// is a minimum spanning tree. It takes any size.
pub fn mst(problem: &Problem) -> Solution {
    let mut parents = vec![None; problem.node_count()];
    let mut unreached = Unreached::new(problem);
    // The bits of non-negative floats order as the floats do.
    let mut offers = BinaryHeap::new();
    let mut without_offer = vec![problem.source()];
    while unreached.destinations_left() > 0 {
        for sender in without_offer.drain(..) {
            let link = unreached.cheapest_link(sender);
            offers.extend(link.map(|link| Reverse((link.cost.to_bits(), sender, link.to))));
        }
        let Reverse((_, sender, target)) = offers.pop().expect("every problem has a solution");
        without_offer.push(sender);
        if unreached.contains(target) {
            unreached.remove(target);
            parents[target] = Some(sender);
            without_offer.push(target);
        }
    }
    Solution::from_parents(problem, &parents)
}
