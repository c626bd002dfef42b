//! Broadcast Incremental Power, by Wieselthier, Nguyen and Ephremides.

use crate::clock::Clock;
use mpb_core::{Control, Node, Problem, Solution, Unreached};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Grows a tree from the source, always adding the node that takes the least extra power. In a
/// multicast, the branches that lead to no destination are dropped at the end. Panics if the
/// problem has a requirement.
pub fn bip(problem: &Problem) -> Solution {
    bip_from(problem, vec![0.0; problem.node_count()])
}

/// [`bip`] in which each node, once reached, has its entry of `powers` for free. It repairs any
/// assignment of finite powers. Panics unless there is one for each node.
#[doc(hidden)]
pub fn bip_from(problem: &Problem, powers: Vec<f64>) -> Solution {
    problem.assert_plain("`bip`");
    assert_eq!(powers.len(), problem.node_count(), "one power for each node");
    bip_until_stopped(problem, powers, &Control::default()).expect("the default never stops")
}

/// [`bip_from`], unless `control` stops it.
pub(crate) fn bip_until_stopped(
    problem: &Problem,
    mut powers: Vec<f64>,
    control: &Control,
) -> Option<Solution> {
    let mut parents: Vec<Option<Node>> = vec![None; problem.node_count()];
    let mut unreached = Unreached::new(problem);
    let mut clock = Clock::new(control);
    // An offer is the extra power, the sender and its target, which settle ties. The bits of
    // non-negative floats order as the floats do. An offer whose target has been reached
    // understates the next one.
    let mut offers = BinaryHeap::new();
    // Nodes with power to spend, widest first, so that wide transmissions serve all they can.
    let mut senders = BinaryHeap::from([(0, problem.source())]);
    while unreached.destinations_left() > 0 {
        if clock.stops_after(1) {
            return None;
        }
        if let Some((_, sender)) = senders.pop() {
            let power = powers[sender];
            if power > 0.0 {
                unreached.take_within(sender, power, |link| {
                    parents[link.to] = Some(sender);
                    // Deep inside a wide transmission, a node's first offer is not worth finding
                    // yet. One to the source, which is always reached, stands in for it.
                    let least = problem.least_cost_beyond(power, link.cost);
                    if least > 0.0 && powers[link.to] == 0.0 {
                        offers.push(Reverse((least.to_bits(), link.to, problem.source())));
                    } else {
                        senders.push((powers[link.to].to_bits(), link.to));
                    }
                });
            }
            if let Some(link) = unreached.cheapest_link(sender) {
                offers.push(Reverse(((link.cost - power).to_bits(), sender, link.to)));
            }
            continue;
        }
        let Reverse((_, sender, target)) = offers.pop().expect("every problem has a solution");
        if unreached.contains(target) {
            powers[sender] = problem.cost(sender, target);
            unreached.remove(target);
            parents[target] = Some(sender);
            senders.push((powers[target].to_bits(), target));
        }
        senders.push((u64::MAX, sender));
    }
    Some(Solution::from_parents(problem, &parents))
}
