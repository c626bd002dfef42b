//! Simple plans that take little more than linear time. Each may lack some routes.

use super::links::{Links, Neighbour};
use crate::queue::Queue;
use mpb_core::{Node, Problem, Solution, Traffic, Unreached};

/// The least common cost is found to within this factor.
const PRECISION: f64 = 1.02;

/// The sources serve every destination themselves. Each has the nearest, or the nearest two if a
/// source may be lost.
pub(super) fn star(problem: &Problem) -> Vec<f64> {
    let count = if problem.may_be_lost(problem.source()) { 2 } else { 1 };
    let mut costs = vec![0.0; problem.node_count()];
    for node in problem.destinations() {
        let mut nearest: Vec<(f64, Node)> =
            problem.sources().iter().map(|&source| (problem.cost(source, node), source)).collect();
        nearest.select_nth_unstable_by(count - 1, |a, b| a.0.total_cmp(&b.0));
        for &(cost, source) in &nearest[..count] {
            costs[source] = cost.max(costs[source]);
            if problem.options().traffic != Traffic::Broadcast {
                costs[node] = problem.cost(node, source).max(costs[node]);
            }
        }
    }
    costs
}

/// Each destination and the source at its cheapest link. With fixed settings that may be a plan.
pub(super) fn cheapest_each(problem: &Problem) -> Vec<f64> {
    let mut costs = vec![0.0; problem.node_count()];
    for node in problem.destinations().chain([problem.source()]) {
        costs[node] = problem.cheapest_links(node, 1).first().map_or(0.0, |link| link.cost);
    }
    costs
}

/// Prim's tree over the listed links and those of `tree`, each at what it costs in both directions
/// beyond what is `paid` anyway. A link that is cheap one way may be dear or missing the other.
pub(super) fn two_way_tree(links: &Links, tree: &Solution, paid: &[f64]) -> Solution {
    let problem = links.problem;
    let children = tree.children();
    let mut parents = vec![None; problem.node_count()];
    let mut offers = Queue::new();
    let mut joined = problem.sources().to_vec();
    while let Some(node) = joined.pop() {
        let in_tree = children[node].iter().map(|&child| Neighbour::new(problem, node, child));
        for other in links.neighbours(node).iter().copied().chain(in_tree) {
            let is_link = links.may_relay[node] && other.cost_to.is_finite();
            if is_link && parents[other.node].is_none() && !problem.is_source(other.node) {
                let out = (other.cost_to - paid[node]).max(0.0);
                let back = (other.cost_from - paid[other.node]).max(0.0);
                offers.push(out + back, (node, other.node));
            }
        }
        let is_new = |(_, (_, child)): &(f64, (Node, Node))| parents[*child].is_none();
        if let Some((_, (parent, child))) = std::iter::from_fn(|| offers.pop()).find(is_new) {
            parents[child] = Some(parent);
            joined.push(child);
        }
    }
    Solution::from_parents(problem, &parents)
}

/// The tree of a flood in which all nodes may spend the same, and as little as reaches every
/// destination within `max_hops`. They may spend no less than `least`, which is above 0.
pub(super) fn even_flood(problem: &Problem, max_hops: usize, least: f64) -> Option<Vec<f64>> {
    let mut parents = flood(problem, max_hops, f64::INFINITY)?;
    let tree = Solution::from_parents(problem, &parents);
    let mut enough = tree.costs().iter().fold(0.0, |most: f64, &cost| most.max(cost)).min(f64::MAX);
    let mut too_low = least / PRECISION;
    while enough > too_low * PRECISION {
        let middle = enough.sqrt() * too_low.sqrt();
        match flood(problem, max_hops, middle) {
            Some(found) => {
                parents = found;
                enough = middle;
            }
            None => too_low = middle,
        }
    }
    Some(Solution::from_parents(problem, &parents).costs().to_vec())
}

/// Each node's parent if all relays spend `cost`, unless some destination is then too far.
fn flood(problem: &Problem, max_hops: usize, cost: f64) -> Option<Vec<Option<Node>>> {
    let mut parents = vec![None; problem.node_count()];
    let mut unreached = Unreached::new(problem);
    let mut senders = problem.sources().to_vec();
    for _ in 0..max_hops.min(problem.node_count()) {
        for sender in std::mem::take(&mut senders) {
            unreached.take_within(sender, cost, |link| {
                parents[link.to] = Some(sender);
                if problem.may_relay(link.to) {
                    senders.push(link.to);
                }
            });
        }
    }
    (unreached.destinations_left() == 0).then_some(parents)
}
