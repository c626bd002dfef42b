//! The same requirement on a sample of the nodes.
//!
//! Where power is free to grow, a good broadcast hangs on a few wide transmissions. An annealing
//! finds them on a hundred nodes, and hardly ever on thousands.

use super::layers::spread_destinations;
use mpb_core::{Network, Node, Options, Problem};

const DESTINATIONS: usize = 120;

pub(crate) struct Sample {
    pub(crate) problem: Problem,
    /// Each of its nodes, in the whole network.
    members: Vec<Node>,
    whole_size: usize,
}

impl Sample {
    /// None if it would be most of the network, or if it has no solution.
    pub(crate) fn of(whole: &Problem) -> Option<Self> {
        let mut members = whole.sources().to_vec();
        let source_count = members.len();
        members.extend(spread_destinations(whole).into_iter().take(DESTINATIONS));
        if 3 * members.len() > whole.node_count() || source_count > DESTINATIONS {
            return None;
        }
        let mut links = Vec::new();
        for (from, &sender) in members.iter().enumerate() {
            for (to, &receiver) in members.iter().enumerate() {
                links.push((Node::new(from), Node::new(to), whole.cost(sender, receiver)));
            }
        }
        let ids: Vec<String> = (0..members.len()).map(|place| place.to_string()).collect();
        let mut options = Options::default().with_sources(&ids[..source_count]);
        options.max_hops = whole.options().max_hops;
        options.survive = whole.options().survive;
        let never_relays = members.iter().map(|&node| !whole.may_relay(node)).collect();
        let network = Network::from_links(ids, links).ok()?.with_never_relays(never_relays).ok()?;
        let problem = Problem::new(network, &options).ok()?;
        Some(Self { problem, members, whole_size: whole.node_count() })
    }

    /// A plan of the sample, in the whole network.
    pub(crate) fn in_whole(&self, costs: &[f64]) -> Vec<f64> {
        let mut whole = vec![0.0; self.whole_size];
        for (&node, &cost) in self.members.iter().zip(costs) {
            whole[node] = cost;
        }
        whole
    }
}
