//! Broadcast Incremental Power, by Wieselthier, Nguyen and Ephremides.

use mpb_core::{Control, Node, Problem, Solution, Unreached};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// How many steps are made between looks at the clock: a few milliseconds' worth.
const STEPS_PER_LOOK: usize = 4096;

/// Grows a tree from the source, always adding the node that takes the least extra power. In a
/// multicast, the branches that lead to no destination are dropped at the end.
pub fn bip(problem: &Problem) -> Solution {
    complete(problem, vec![0.0; problem.node_count()], &Control::default())
}

/// BIP in which each node, once reached, has its entry of `powers` for free. It turns any
/// assignment into a solution. If `control` stops it, the rest is reached at whatever power it takes.
pub(crate) fn complete(problem: &Problem, mut powers: Vec<f64>, control: &Control) -> Solution {
    let mut parents: Vec<Option<Node>> = vec![None; problem.node_count()];
    let mut unreached = Unreached::new(problem);
    // An offer is the extra power, the sender and its target. The bits of non-negative floats
    // order as the floats do. An offer whose target has been reached understates the next one.
    let mut offers = BinaryHeap::new();
    // Nodes with power to spend, widest first, so that wide transmissions serve all they can.
    let mut senders = BinaryHeap::from([(0, problem.source())]);
    let mut steps = 0_usize;
    while unreached.destinations_left() > 0 {
        steps += 1;
        if steps.is_multiple_of(STEPS_PER_LOOK) && control.stop_reason().is_some() {
            let reached = problem.nodes().filter(|&node| !unreached.contains(node)).collect();
            unreached.flood(reached, |sender, link| parents[link.to] = Some(sender));
            break;
        }
        if let Some((_, sender)) = senders.pop() {
            let power = powers[sender];
            if power > 0.0 {
                unreached.take_within(sender, power, |link| {
                    parents[link.to] = Some(sender);
                    senders.push((powers[link.to].to_bits(), link.to));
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
    Solution::from_parents(problem, &parents)
}
