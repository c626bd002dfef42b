//! Noticing that a network's file has changed.

use fnv::FnvHasher;
use mpb_core::{Network, Objective, Options, Positions, Problem};
use std::hash::Hasher;

/// A hash of the network as it was understood, so that a changed file is noticed and a changed line
/// end is not.
pub(super) fn fingerprint(network: &Network, options: &Options) -> Option<String> {
    // With no destinations, even a disconnected network makes a problem whose links can be read.
    let mut plain = Options::default();
    (plain.kappa, plain.destinations) = (options.kappa, Some(Vec::new()));
    (plain.frequency, plain.reference_loss) = (options.frequency, options.reference_loss);
    let problem = Problem::new(network.clone(), &plain).ok()?;
    let mut hasher = FnvHasher::default();
    hasher.write(network.id(problem.source()).as_bytes());
    for node in problem.nodes() {
        hasher.write(format!("{:?}{:?}", network.id(node), network.cap(node)).as_bytes());
    }
    let mut add = |value: f64| hasher.write(&value.to_le_bytes());
    // These count only where they change the costs, so that earlier studies keep their hashes.
    problem
        .nodes()
        .filter(|_| network.has_cost_factors())
        .for_each(|node| add(network.cost_factor(node)));
    for node in problem.nodes().filter(|&node| network.never_relays(node)) {
        add(node.index() as f64);
    }
    let batteries = network.batteries().filter(|_| options.objective == Objective::Lifetime);
    batteries.into_iter().flatten().for_each(|battery| add(battery.unwrap_or(0.0)));
    network
        .sensitivity()
        .and(network.length_unit())
        .into_iter()
        .for_each(|unit| add(unit.metres()));
    match network.positions() {
        Some(Positions::Planar(at)) => at.iter().flatten().copied().for_each(add),
        Some(Positions::Spatial(at)) => at.iter().flatten().copied().for_each(add),
        // Reversed, so that the same numbers read as a plane are another network.
        Some(Positions::Geographic(at)) => at.iter().flatten().copied().rev().for_each(add),
        _ => {
            for from in problem.nodes() {
                for link in problem.cheapest_links(from, problem.node_count()) {
                    [from.index() as f64, link.to.index() as f64, link.cost]
                        .into_iter()
                        .for_each(&mut add);
                }
            }
        }
    }
    Some(format!("{:016x}", hasher.finish()))
}
