//! A few of the links that work at full power, which in a dense network are enough to show that a
//! requirement can be met.

use super::Graph;
use crate::problem::Reach;
use crate::{Node, Problem};

/// About this many relays, spread over the network, are hubs. So are the sources.
const HUBS: usize = 32;
/// A node that has links with fewer of those becomes a hub too.
const LEAST_HUBS_EACH: usize = 3;
/// The network must have this many nodes for each hub, or little would be saved.
const LEAST_NODES_PER_HUB: usize = 8;

/// Every link to or from a hub, unless that would be much of the network.
pub(super) fn links_of_hubs(problem: &Problem) -> Option<Graph> {
    let most_hubs = problem.node_count() / LEAST_NODES_PER_HUB;
    let mut hubs = problem.nodes_by_proximity();
    hubs.retain(|&node| problem.may_relay(node) && !problem.is_source(node));
    hubs = hubs.iter().copied().step_by(hubs.len() / HUBS + 1).collect();
    hubs.extend(problem.sources());
    if hubs.len() > most_hubs {
        return None;
    }
    let full_power = vec![f64::INFINITY; problem.node_count()];
    let reach = Reach::new(problem, &full_power);
    let is_two_way = |one, other| reach.reaches(one, other) && reach.reaches(other, one);
    let is_hub = |node: Node| {
        let mut near_hubs = hubs.iter().filter(|&&hub| is_two_way(hub, node));
        hubs.contains(&node) || near_hubs.nth(LEAST_HUBS_EACH - 1).is_none()
    };
    let hubs: Vec<Node> =
        problem.nodes().filter(|&node| is_hub(node)).take(most_hubs + 1).collect();
    if hubs.len() > most_hubs {
        return None;
    }
    let everyone: Vec<Node> = problem.nodes().collect();
    let mut graph = Graph::new(problem.node_count());
    for from in problem.nodes() {
        let others = if hubs.binary_search(&from).is_ok() { &everyone } else { &hubs };
        for &to in others.iter().filter(|&&to| to != from && reach.reaches(from, to)) {
            if !problem.is_symmetric() || reach.reaches(to, from) {
                graph.push(from, to);
            }
        }
    }
    Some(graph)
}
