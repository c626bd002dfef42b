//! The links of a problem, sorted as far as a search needs them.

use mpb_core::{Link, Node, Problem};
use std::sync::OnceLock;

/// About this many links are listed at the start.
const LISTED_LINKS: usize = 300_000;
/// Each node has at least this many of them.
const LEAST_LINKS_EACH: usize = 64;

/// Another node, and the costs of the links with it. One of them may be infinite.
#[derive(Clone, Copy)]
pub(super) struct Neighbour {
    pub(super) node: Node,
    pub(super) cost_to: f64,
    pub(super) cost_from: f64,
}

/// A node's links, cheapest first.
struct Sorted {
    /// Every link that costs less than `unlisted`.
    cheapest: Vec<Link>,
    unlisted: f64,
    all: OnceLock<Vec<Link>>,
}

pub(super) struct Links<'p> {
    pub(super) problem: &'p Problem,
    pub(super) may_relay: Vec<bool>,
    sorted: Vec<Sorted>,
    /// For each node, those with which it has a listed link in either direction, nearest first.
    neighbours: Vec<Vec<Neighbour>>,
    /// Whether every link is listed.
    pub(super) is_complete: bool,
}

impl<'p> Links<'p> {
    pub(super) fn new(problem: &'p Problem) -> Self {
        let count = LEAST_LINKS_EACH.max(LISTED_LINKS / problem.node_count());
        let mut sorted = Vec::with_capacity(problem.node_count());
        let mut others = vec![Vec::new(); problem.node_count()];
        for node in problem.nodes() {
            let mut cheapest = problem.cheapest_links(node, count);
            for link in &cheapest {
                others[node].push(link.to);
                others[link.to].push(node);
            }
            let unlisted = cheapest.get(count - 1).map_or(f64::INFINITY, |last| last.cost);
            cheapest.retain(|link| link.cost < unlisted);
            sorted.push(Sorted { cheapest, unlisted, all: OnceLock::new() });
        }
        let neighbours = problem.nodes().zip(others).map(|(node, it)| by_cost(problem, node, it));
        Self {
            problem,
            may_relay: problem.nodes().map(|node| problem.may_relay(node)).collect(),
            neighbours: neighbours.collect(),
            is_complete: sorted.iter().all(|own| own.unlisted == f64::INFINITY),
            sorted,
        }
    }

    /// The links that `node` reaches for `cost`, cheapest first.
    #[inline]
    pub(super) fn within(&self, node: Node, cost: f64) -> &[Link] {
        let own = &self.sorted[node];
        let is_listed = cost < own.unlisted || own.unlisted == f64::INFINITY;
        let links = if is_listed { &own.cheapest } else { self.all(node) };
        &links[..links.partition_point(|link| link.cost <= cost)]
    }

    /// The link of `node` that has `rank` cheaper ones, or its dearest if it has fewer.
    pub(super) fn of_rank(&self, node: Node, rank: usize) -> Option<Link> {
        let own = &self.sorted[node];
        let is_listed = rank < own.cheapest.len() || own.unlisted == f64::INFINITY;
        let links = if is_listed { &own.cheapest } else { self.all(node) };
        links.get(rank).or(links.last()).copied()
    }

    fn all(&self, node: Node) -> &Vec<Link> {
        self.sorted[node].all.get_or_init(|| self.problem.cheapest_links(node, usize::MAX))
    }

    #[inline]
    pub(super) fn neighbours(&self, node: Node) -> &[Neighbour] {
        &self.neighbours[node]
    }
}

fn by_cost(problem: &Problem, node: Node, mut others: Vec<Node>) -> Vec<Neighbour> {
    others.sort_unstable();
    others.dedup();
    let neighbour = |other| Neighbour {
        node: other,
        cost_to: problem.cost(node, other),
        cost_from: problem.cost(other, node),
    };
    // The power that a link needs tells near from far even where prices do not.
    let nearness = |&other: &Node| {
        problem.power_needed(node, other).min(problem.power_needed(other, node)).to_bits()
    };
    others.sort_by_cached_key(nearness);
    others.into_iter().map(neighbour).collect()
}
