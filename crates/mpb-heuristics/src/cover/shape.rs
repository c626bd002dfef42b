//! Telling from a sample of the link costs whether a problem is a weighted connected cover.

use mpb_core::{Node, Problem, ensure_memory};

struct Tuning {
    /// The shape of the costs is judged on this many nodes.
    sampled_nodes: usize,
    /// None of them may have more distinct costs than this.
    most_levels: usize,
    /// On average, a level must have at least this many links. With fewer, power is as good as
    /// continuous, however low its cap.
    least_links_per_level: usize,
    /// From a node's lowest level to its highest, cost may grow at most as this power of the number
    /// of nodes reached. If it grows faster, small transmissions compete with wide ones, and the
    /// search for continuous power does better.
    most_cost_exponent: f64,
    /// That search slows with size, so from this many nodes on the exponent may be higher.
    large_nodes: usize,
    most_cost_exponent_if_large: f64,
    /// The most links for each node, on average, where positions give them. Listing more would take
    /// far longer than reading the network did.
    most_links_per_position: usize,
    /// The most links in all.
    most_links: usize,
    /// At least one node in this many must be a destination. Otherwise the tree is made of paths.
    nodes_per_destination: usize,
}

const TUNING: Tuning = Tuning {
    sampled_nodes: 48,
    most_levels: 16,
    least_links_per_level: 2,
    most_cost_exponent: 1.0 / 3.0,
    large_nodes: 3_000,
    most_cost_exponent_if_large: 0.6,
    most_links_per_position: 1_000,
    most_links: 60_000_000,
    nodes_per_destination: 4,
};

/// A link's place in the lists of its sender and of its receiver, and its share of the steps.
const BYTES_PER_LINK: usize = 20;

/// What is known of a problem whose nodes have few costs, and whose links are few enough to list.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    /// Whether the search for a cover does better than that for continuous power.
    pub(crate) is_of_a_cover: bool,
    /// With more links than this, the sample has misled.
    pub(crate) most_links: usize,
}

impl Shape {
    /// None if the nodes have many distinct costs, or too many links.
    pub(crate) fn of(problem: &Problem) -> Option<Self> {
        let nodes = problem.node_count();
        let sample = Sample::of(problem)?;
        let links = sample.links * nodes / sample.nodes;
        let most_links = TUNING.most_links.min(most_links_per_node(problem) * nodes);
        if links > most_links {
            return None;
        }
        ensure_memory("", BYTES_PER_LINK * links).ok()?;

        let destinations = problem.destinations().count();
        let has_many_destinations =
            destinations >= 2 && TUNING.nodes_per_destination * destinations >= nodes;
        let most_exponent = if nodes < TUNING.large_nodes {
            TUNING.most_cost_exponent
        } else {
            TUNING.most_cost_exponent_if_large
        };
        let is_of_a_cover = has_many_destinations
            && sample.links >= TUNING.least_links_per_level * sample.levels
            && sample.cost_growth <= most_exponent * sample.reach_growth;
        Some(Self { is_of_a_cover, most_links: 2 * most_links })
    }
}

fn most_links_per_node(problem: &Problem) -> usize {
    match problem.network().positions() {
        Some(_) => TUNING.most_links_per_position,
        None => problem.node_count(),
    }
}

/// Sums over a sample of the nodes.
#[derive(Default)]
struct Sample {
    nodes: usize,
    links: usize,
    levels: usize,
    /// The logarithm of the ratio of the highest level's cost to the lowest's, where that is not
    /// free.
    cost_growth: f64,
    /// The same for the number of nodes that those levels reach.
    reach_growth: f64,
}

impl Sample {
    /// None as soon as a node has many distinct costs.
    fn of(problem: &Problem) -> Option<Self> {
        let nodes = problem.node_count();
        let stride = nodes.div_ceil(TUNING.sampled_nodes);
        let most_listed = nodes.min(4 * most_links_per_node(problem));
        let mut sample = Self::default();
        for node in (0..nodes).step_by(stride).map(Node::new) {
            let links = problem.cheapest_links(node, most_listed);
            let levels = links.chunk_by(|a, b| a.cost == b.cost).count();
            if levels > TUNING.most_levels {
                return None;
            }
            sample.nodes += 1;
            sample.links += links.len();
            sample.levels += levels;
            if let Some(lowest) = links.iter().find(|link| link.cost > 0.0) {
                let highest = links[links.len() - 1];
                let lowest_reach = links.partition_point(|link| link.cost <= lowest.cost);
                sample.cost_growth += libm::log(highest.cost / lowest.cost);
                sample.reach_growth += libm::log(links.len() as f64 / lowest_reach as f64);
            }
        }
        Some(sample)
    }
}
