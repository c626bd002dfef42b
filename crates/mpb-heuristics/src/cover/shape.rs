//! Telling from a sample of the link costs whether a problem is a weighted connected cover.

use mpb_core::{Node, Problem, ensure_memory};

struct Tuning {
    /// The shape of the costs is judged on this many nodes.
    sampled_nodes: usize,
    /// None of them may have more distinct costs than this.
    most_levels: usize,
    /// Or than this, if they are the prices of settings. A chip may have one for each dBm.
    most_priced_levels: usize,
    /// On average, a level must have at least this many links. With fewer, power is as good as
    /// continuous, however low its cap. Prices are not, as even the shortest link pays one.
    least_links_per_level: usize,
    /// A node's highest level may cost at most its lowest times this power of the number of nodes
    /// that it reaches. If it costs more, small transmissions compete with wide ones, and the
    /// search for continuous power does better.
    most_cost_exponent: f64,
    /// That search slows with size, so from this many nodes on the exponent may be higher.
    large_nodes: usize,
    most_cost_exponent_if_large: f64,
    /// The most links for each node, on average, where positions give them. Listing more would take
    /// far longer than reading the network did. But so many in all are always listed.
    most_links_per_position: usize,
    always_listed_links: usize,
    /// The most links in all.
    most_links: usize,
    /// At least one node in this many must be a destination. Otherwise the tree is made of paths.
    nodes_per_destination: usize,
    /// In a list of links this many are enough, as the search for paths leans on positions.
    many_destinations: usize,
}

const TUNING: Tuning = Tuning {
    sampled_nodes: 48,
    most_levels: 16,
    most_priced_levels: 128,
    least_links_per_level: 2,
    most_cost_exponent: 1.0 / 3.0,
    large_nodes: 600,
    most_cost_exponent_if_large: 0.6,
    most_links_per_position: 1_000,
    always_listed_links: 10_000_000,
    most_links: 60_000_000,
    nodes_per_destination: 25,
    many_destinations: 10,
};

/// A link's place in the lists of its sender and of its receiver, and its share of the steps.
const BYTES_PER_LINK: usize = 20;

/// What is known of a problem whose nodes have few costs, and whose links are few enough to list.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    /// Whether the search for a cover does better than that for continuous power.
    pub(crate) is_of_a_cover: bool,
    /// About how many links there are.
    pub(crate) links: usize,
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

        let is_discrete = problem.has_priced_settings()
            || sample.links >= TUNING.least_links_per_level * sample.levels;
        let is_of_a_cover =
            has_many_destinations(problem) && is_discrete && sample.has_flat_costs(nodes);
        Some(Self { is_of_a_cover, links, most_links: 2 * most_links })
    }
}

fn has_many_destinations(problem: &Problem) -> bool {
    let destinations = problem.destinations().count();
    let is_link_list = !problem.network().costs_follow_distance();
    let is_dense = TUNING.nodes_per_destination * destinations >= problem.node_count();
    (destinations >= 2 && is_dense) || (is_link_list && destinations >= TUNING.many_destinations)
}

fn most_links_per_node(problem: &Problem) -> usize {
    if !problem.network().costs_follow_distance() {
        return problem.node_count();
    }
    TUNING.most_links_per_position.max(TUNING.always_listed_links / problem.node_count())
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
    /// The logarithm of the number of nodes that the highest level reaches.
    highest_reach: f64,
}

impl Sample {
    /// None as soon as a node has many distinct costs.
    fn of(problem: &Problem) -> Option<Self> {
        let nodes = problem.node_count();
        let stride = nodes.div_ceil(TUNING.sampled_nodes);
        let most_listed = nodes.min(4 * most_links_per_node(problem));
        let most_levels = if problem.has_priced_settings() {
            TUNING.most_priced_levels
        } else {
            TUNING.most_levels
        };
        let mut sample = Self::default();
        for node in (0..nodes).step_by(stride).map(Node::new) {
            let links = problem.cheapest_links(node, most_listed);
            let levels = links.chunk_by(|a, b| a.cost == b.cost).count();
            if levels > most_levels {
                return None;
            }
            sample.nodes += 1;
            sample.links += links.len();
            sample.levels += levels;
            if let Some(lowest) = links.iter().find(|link| link.cost > 0.0) {
                let highest = links[links.len() - 1];
                sample.cost_growth += libm::log(highest.cost / lowest.cost);
                sample.highest_reach += libm::log(links.len() as f64);
            }
        }
        Some(sample)
    }

    fn has_flat_costs(&self, network_size: usize) -> bool {
        let most_exponent = if network_size < TUNING.large_nodes {
            TUNING.most_cost_exponent
        } else {
            TUNING.most_cost_exponent_if_large
        };
        self.cost_growth <= most_exponent * self.highest_reach
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use mpb_core::Options;
    use mpb_testkit::uniform_problem;

    #[test]
    fn a_radio_with_a_price_for_each_decibel_makes_a_cover() {
        let network = uniform_problem(2_000, 1).network().clone();
        for top in [0.1, 0.4] {
            let levels = (0..32).map(|step| top / 1.15_f64.powi(step));
            let prices = (0..32).map(|step| 118.0 / 1.05_f64.powi(step));
            let options = Options::default()
                .with_power_levels(Vec::from_iter(levels))
                .with_power_prices(Vec::from_iter(prices));
            let problem = Problem::new(network.clone(), &options).unwrap();
            assert!(Shape::of(&problem).unwrap().is_of_a_cover, "{top}");
        }
    }
}
