//! The search for radios with a few settings, where the problem is a weighted connected cover.
//!
//! Such a plan has many transmitters of about one size, and no few wide ones to build around.

mod allowance;
mod anneal;
mod greedy;
mod moves;
mod record;
mod state;
mod tree;

pub(crate) use allowance::Allowance;

use crate::transmissions::TransmissionGraph;
use anneal::Annealer;
use mpb_core::{Control, DEFAULT_SEED, Node, Problem, Random, Solution, ensure_memory};
use state::State;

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
    /// The same for a brief annealing.
    most_links_if_brief: usize,
    brief_moves_per_node: u64,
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
    most_links_if_brief: 1_000_000,
    brief_moves_per_node: 50,
    nodes_per_destination: 4,
};

/// A link's place in the lists of its sender and of its receiver, and its share of the steps.
const BYTES_PER_LINK: usize = 20;

/// A problem's transmissions, listed for the search.
pub(crate) struct Cover<'p> {
    problem: &'p Problem,
    graph: TransmissionGraph,
}

impl<'p> Cover<'p> {
    /// None unless the nodes have a few costs that differ little, and their links are few enough to
    /// list.
    pub(crate) fn if_it_suits(problem: &'p Problem) -> Option<Self> {
        let nodes = problem.node_count();
        let destinations = problem.destinations().count();
        if destinations < 2 || TUNING.nodes_per_destination * destinations < nodes {
            return None;
        }
        let shape = Shape::of_sample(problem)?;
        if !shape.is_of_a_cover(nodes) {
            return None;
        }
        Self::list(problem, &shape, TUNING.most_links.min(most_links_per_node(problem) * nodes))
    }

    /// For a brief annealing alone, which may win in a short time even where another search suits.
    /// None unless the nodes have few costs, and their links are quick to list.
    pub(crate) fn if_quickly_listed(problem: &'p Problem) -> Option<Self> {
        Self::list(problem, &Shape::of_sample(problem)?, TUNING.most_links_if_brief)
    }

    fn list(problem: &'p Problem, shape: &Shape, most_links: usize) -> Option<Self> {
        let links = shape.links * problem.node_count() / shape.nodes;
        if links > most_links {
            return None;
        }
        ensure_memory("", BYTES_PER_LINK * links).ok()?;
        Some(Self { problem, graph: TransmissionGraph::new(problem, 2 * most_links)? })
    }

    /// The greedy cover, pruned.
    pub(crate) fn greedy(&self) -> Solution {
        let mut state = State::new(&self.graph, 1.0);
        greedy::complete(&mut state);
        greedy::prune(&mut state);
        state.solution(self.problem)
    }

    /// Anneals the whole of `start`, and then its windows for a while. It ends by itself unless the
    /// allowance is short. `start` must cost something, and the answer costs no more.
    pub(crate) fn anneal(
        &self,
        start: &Solution,
        allowance: &mut Allowance,
        random: &mut Random,
    ) -> Solution {
        let mut annealer = Annealer::new(self.problem, &self.graph, start, allowance);
        annealer.anneal_whole(allowance, random);
        annealer.anneal_windows_briefly(allowance, random);
        annealer.into_solution(self.problem)
    }

    /// The greedy cover after a few moves for each node. It is the same for every seed.
    pub(crate) fn anneal_briefly(&self, control: &Control) -> Solution {
        let start = self.greedy();
        if start.total_cost() == 0.0 {
            return start;
        }
        // Its trees may be dearer than the best that has been reported.
        let unheard = control.clone().with_listener(|_| {});
        let moves = TUNING.brief_moves_per_node * self.problem.node_count() as u64;
        let mut allowance = Allowance::new(&unheard, Some(moves));
        self.anneal(&start, &mut allowance, &mut Random::new(DEFAULT_SEED))
    }

    /// Anneals windows of `start` until the allowance is spent.
    pub(crate) fn polish(
        &self,
        start: &Solution,
        allowance: &mut Allowance,
        random: &mut Random,
    ) -> Solution {
        let mut annealer = Annealer::new(self.problem, &self.graph, start, allowance);
        annealer.anneal_windows(u64::MAX, allowance, random);
        annealer.into_solution(self.problem)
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
struct Shape {
    nodes: usize,
    links: usize,
    levels: usize,
    /// The logarithm of the ratio of the highest level's cost to the lowest's, where that is not
    /// free.
    cost_growth: f64,
    /// The same for the number of nodes that those levels reach.
    reach_growth: f64,
}

impl Shape {
    /// None as soon as a node has many distinct costs.
    fn of_sample(problem: &Problem) -> Option<Self> {
        let nodes = problem.node_count();
        let stride = nodes.div_ceil(TUNING.sampled_nodes);
        let most_listed = nodes.min(4 * most_links_per_node(problem));
        let mut shape = Self::default();
        for node in (0..nodes).step_by(stride).map(Node::new) {
            let links = problem.cheapest_links(node, most_listed);
            let levels = links.chunk_by(|a, b| a.cost == b.cost).count();
            if levels > TUNING.most_levels {
                return None;
            }
            shape.nodes += 1;
            shape.links += links.len();
            shape.levels += levels;
            if let Some(lowest) = links.iter().find(|link| link.cost > 0.0) {
                let highest = links[links.len() - 1];
                let lowest_reach = links.partition_point(|link| link.cost <= lowest.cost);
                shape.cost_growth += libm::log(highest.cost / lowest.cost);
                shape.reach_growth += libm::log(links.len() as f64 / lowest_reach as f64);
            }
        }
        Some(shape)
    }

    fn is_of_a_cover(&self, network_size: usize) -> bool {
        let most_exponent = if network_size < TUNING.large_nodes {
            TUNING.most_cost_exponent
        } else {
            TUNING.most_cost_exponent_if_large
        };
        self.links >= TUNING.least_links_per_level * self.levels
            && self.cost_growth <= most_exponent * self.reach_growth
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use mpb_core::check;
    use mpb_testkit::{RadioCase, awkward_problem, brute_force, close};

    /// It is made to take any problem here, so that free links and odd levels are tried too.
    #[test]
    fn the_annealer_finds_nearly_every_optimum_and_never_loses_its_start() {
        let radios = (0..300).filter_map(|seed| RadioCase::new(seed, 9).problem().ok());
        let mut count = 0;
        let mut optimal = 0;
        for problem in radios.chain((0..200).map(|seed| awkward_problem(seed, 10))) {
            let cover = Cover {
                problem: &problem,
                graph: TransmissionGraph::new(&problem, usize::MAX).unwrap(),
            };
            let start = cover.greedy();
            check(&problem, &start).unwrap();
            if start.total_cost() == 0.0 {
                continue;
            }
            let control = Control::default();
            let mut allowance = Allowance::new(&control, Some(10_000));
            let found = cover.anneal(&start, &mut allowance, &mut Random::new(count));
            check(&problem, &found).unwrap();
            assert!(found.total_cost() <= start.total_cost() * (1.0 + 1e-9), "{count}");
            optimal += u64::from(close(found.total_cost(), brute_force(&problem)));
            count += 1;
        }
        assert!(count > 200 && 100 * optimal >= 90 * count, "{optimal} of {count}");
    }
}
