//! Noticing that a network's file has changed.

use fnv::FnvHasher;
use mpb_core::{Network, Node, Objective, Options, Positions, Problem};
use serde_json::json;
use std::hash::Hasher;

/// A hash of the network as it was understood, so that a changed file is noticed and a changed line
/// end is not.
pub(crate) fn fingerprint(network: &Network, options: &Options) -> Option<String> {
    let nodes = || (0..network.node_count()).map(Node::new);
    let mut hasher = FnvHasher::default();
    hasher.write(network.id(network.default_source()).as_bytes());
    for node in nodes() {
        hasher.write(format!("{:?}{:?}", network.id(node), network.cap(node)).as_bytes());
    }
    // The rest counts only where it changes the costs, so that earlier studies keep their hashes.
    for node in nodes().filter(|_| network.has_equipment()) {
        hasher.write(json!(network.equipment(node)).to_string().as_bytes());
    }
    let mut add = |value: f64| hasher.write(&value.to_le_bytes());
    for node in nodes().filter(|_| network.has_cost_factors()) {
        add(network.cost_factor(node));
    }
    for node in nodes().filter(|&node| network.never_relays(node)) {
        add(node.index() as f64);
    }
    let batteries = network.batteries().filter(|_| options.objective == Objective::Lifetime);
    for battery in batteries.into_iter().flatten() {
        add(battery.unwrap_or(0.0));
    }
    if let Some(unit) = network.length_unit().filter(|_| network.has_link_budget()) {
        add(unit.metres());
    }
    match network.positions().filter(|_| network.costs_follow_distance()) {
        Some(Positions::Planar(at)) => at.iter().flatten().copied().for_each(add),
        Some(Positions::Spatial(at)) => at.iter().flatten().copied().for_each(add),
        // Reversed, so that the same numbers read as a plane are another network.
        Some(Positions::Geographic(at)) => at.iter().flatten().copied().rev().for_each(add),
        _ => {
            for (from, to, cost) in links(network)? {
                add(from.index() as f64);
                add(to.index() as f64);
                add(cost);
            }
        }
    }
    Some(format!("{:016x}", hasher.finish()))
}

/// The links of a network that lists them, after its nodes' caps and cost factors.
fn links(network: &Network) -> Option<Vec<(Node, Node, f64)>> {
    if network.has_equipment() {
        return Some(network.listed_links().collect());
    }
    // With no destinations, even a disconnected network makes a problem whose links can be read.
    let problem =
        Problem::new(network.clone(), &Options::default().with_destinations([""; 0])).ok()?;
    let mut links = Vec::new();
    for from in problem.nodes() {
        let own = problem.cheapest_links(from, problem.node_count());
        links.extend(own.iter().map(|link| (from, link.to, link.cost)));
    }
    Some(links)
}
