//! Prim's minimum spanning tree.

use mpb_core::{Problem, Solution, Unreached};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Grows a tree from the sources by its cheapest link, and gives each node the cost of its links in
/// it. Of a requirement it heeds only the sources and the nodes that never relay.
#[doc(hidden)]
pub fn spanning_tree(problem: &Problem) -> Solution {
    let mut parents = vec![None; problem.node_count()];
    let mut unreached = Unreached::new(problem);
    // The bits of non-negative floats order as the floats do.
    let mut offers = BinaryHeap::new();
    let mut without_offer = problem.sources().to_vec();
    while unreached.destinations_left() > 0 {
        for sender in without_offer.drain(..).filter(|&node| problem.may_relay(node)) {
            if let Some(link) = unreached.cheapest_link(sender) {
                offers.push(Reverse((link.cost.to_bits(), sender, link.to)));
            }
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
