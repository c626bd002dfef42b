//! The links of a problem, sorted as far as a search needs them.

use mpb_core::{Link, Node, Problem};
use std::sync::OnceLock;

/// About this many links are listed at the start.
const LISTED_LINKS: usize = 100_000;
/// Each node has at least this many of them.
const LEAST_LINKS_EACH: usize = 24;

/// Another node, and the costs of the links with it. One of them may be infinite.
#[derive(Clone, Copy)]
pub(super) struct Neighbour {
    pub(super) node: Node,
    pub(super) cost_to: f64,
    pub(super) cost_from: f64,
}

impl Neighbour {
    /// `other`, as a neighbour of `node`.
    pub(super) fn new(problem: &Problem, node: Node, other: Node) -> Self {
        Self {
            node: other,
            cost_to: problem.cost(node, other),
            cost_from: problem.cost(other, node),
        }
    }
}

/// Some of a node's links, cheapest first.
struct Sorted {
    /// Every link that costs less than `unlisted`.
    cheapest: Vec<Link>,
    unlisted: f64,
    /// How many links were looked at.
    count: usize,
    /// A list that is at least twice as long, once one is needed.
    longer: OnceLock<Box<Sorted>>,
}

impl Sorted {
    /// `cheapest` has the `count` cheapest links of a node, or all if it has fewer.
    fn new(mut cheapest: Vec<Link>, count: usize) -> Self {
        let unlisted = cheapest.get(count - 1).map_or(f64::INFINITY, |last| last.cost);
        cheapest.retain(|link| link.cost < unlisted);
        Self { cheapest, unlisted, count, longer: OnceLock::new() }
    }

    /// A longer list of the links of `node`. The first to be made reaches past `cost`.
    fn longer(&self, problem: &Problem, node: Node, cost: f64) -> &Self {
        self.longer.get_or_init(|| {
            let cheapest = problem.links_within(node, cost);
            let count = cheapest.len();
            Box::new(if count < 2 * self.count {
                Self::new(problem.cheapest_links(node, 2 * self.count), 2 * self.count)
            } else {
                Self { cheapest, unlisted: cost.next_up(), count, longer: OnceLock::new() }
            })
        })
    }

    fn is_complete(&self) -> bool {
        self.unlisted == f64::INFINITY
    }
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
            let cheapest = problem.cheapest_links(node, count);
            for link in &cheapest {
                others[node].push(link.to);
                others[link.to].push(node);
            }
            sorted.push(Sorted::new(cheapest, count));
        }
        let neighbours = problem.nodes().zip(others).map(|(node, it)| by_cost(problem, node, it));
        Self {
            problem,
            may_relay: problem.nodes().map(|node| problem.may_relay(node)).collect(),
            neighbours: neighbours.collect(),
            is_complete: sorted.iter().all(Sorted::is_complete),
            sorted,
        }
    }

    /// The links that `node` reaches for `cost`, cheapest first.
    #[inline]
    pub(super) fn within(&self, node: Node, cost: f64) -> &[Link] {
        let mut own = &self.sorted[node];
        while cost >= own.unlisted && !own.is_complete() {
            own = own.longer(self.problem, node, cost);
        }
        &own.cheapest[..own.cheapest.partition_point(|link| link.cost <= cost)]
    }

    /// The link of `node` that has `rank` cheaper ones, or its dearest if it has fewer.
    pub(super) fn of_rank(&self, node: Node, rank: usize) -> Option<Link> {
        let mut own = &self.sorted[node];
        while rank >= own.cheapest.len() && !own.is_complete() {
            own = own.longer(self.problem, node, own.unlisted);
        }
        own.cheapest.get(rank).or(own.cheapest.last()).copied()
    }

    #[inline]
    pub(super) fn neighbours(&self, node: Node) -> &[Neighbour] {
        &self.neighbours[node]
    }
}

fn by_cost(problem: &Problem, node: Node, mut others: Vec<Node>) -> Vec<Neighbour> {
    others.sort_unstable();
    others.dedup();
    // The power that a link needs tells near from far even where prices do not.
    let nearness = |&other: &Node| {
        problem.power_needed(node, other).min(problem.power_needed(other, node)).to_bits()
    };
    others.sort_by_cached_key(nearness);
    others.into_iter().map(|other| Neighbour::new(problem, node, other)).collect()
}
