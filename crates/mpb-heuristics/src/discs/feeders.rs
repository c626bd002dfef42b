//! The paths that bring the message to each disc's centre.

use super::choice::Disc;
use crate::shortest_paths::ShortestPaths;
use mpb_core::{Node, Problem};

/// Greedy forwarding chooses among the first of these numbers of nearest nodes that gets it on.
const CHOICES: [usize; 2] = [8, 64];

/// The powers of the discs and of their feeders. A feeder follows `paths` if there are any, and
/// ends at an earlier disc. Where it breaks off, BIP will find a way.
pub(super) fn powers(problem: &Problem, discs: &[Disc], paths: Option<&ShortestPaths>) -> Vec<f64> {
    let sender_to = |node: Node| match paths {
        Some(paths) => paths.parents()[node],
        None => greedy_hop(problem, node),
    };
    let mut powers = vec![0.0_f64; problem.node_count()];
    let mut is_fed = vec![false; problem.node_count()];
    is_fed[problem.source()] = true;
    for disc in discs {
        let mut node = disc.centre;
        powers[node] = powers[node].max(disc.power);
        while !is_fed[node] {
            is_fed[node] = true;
            let Some(sender) = sender_to(node) else { break };
            powers[sender] = powers[sender].max(problem.cost(sender, node));
            node = sender;
        }
        problem.for_each_link_within(disc.centre, disc.power, |link| is_fed[link.to] = true);
    }
    powers
}

/// The sender to `node` that costs least for the distance that it gains towards the source.
fn greedy_hop(problem: &Problem, node: Node) -> Option<Node> {
    if !problem.network().costs_follow_distance() {
        return None;
    }
    let distance = |node| problem.network().distance(node, problem.source());
    let own = distance(node)?;
    for count in CHOICES {
        let mut best = None;
        for link in problem.cheapest_links(node, count) {
            let cost = problem.cost(link.to, node);
            let gain = own - distance(link.to)?;
            if gain > 0.0 && cost.is_finite() && best.is_none_or(|(_, least)| cost / gain < least) {
                best = Some((link.to, cost / gain));
            }
        }
        if let Some((sender, _)) = best {
            return Some(sender);
        }
    }
    None
}
