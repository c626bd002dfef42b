//! A sparse graph that holds most of the links of good paths.

use crate::clock::Clock;
use crate::groups::Groups;
use mpb_core::{Control, Node, Problem};

/// How many of each node's cheapest links are kept. In the plane at kappa 2, with their reverses,
/// they hold nearly every link of a shortest path.
const NEAREST: usize = 8;

/// For each node, those that are worth a link from it or to it. Such a link may not exist.
pub(crate) struct Neighbours(Groups<Node>);

impl Neighbours {
    /// Joins each node to its nearest, unless `control` stops it.
    pub(crate) fn new(problem: &Problem, control: &Control) -> Option<Self> {
        let mut clock = Clock::new(control);
        let mut nearest = vec![[None; NEAREST]; problem.node_count()];
        for node in problem.nodes_by_proximity() {
            if clock.stops_after(1) {
                return None;
            }
            let links = problem.cheapest_links(node, NEAREST);
            for (slot, link) in nearest[node].iter_mut().zip(links) {
                *slot = Some(link.to);
            }
        }
        let of = |node: Node| nearest[node].iter().flatten().map(move |&other| (node, other));
        let mut one_way = Vec::new();
        for node in problem.nodes() {
            if clock.stops_after(1) {
                return None;
            }
            one_way.extend(of(node).filter(|&(_, other)| !nearest[other].contains(&Some(node))));
        }
        let pairs = problem.nodes().flat_map(of).chain(one_way.iter().map(|&(a, b)| (b, a)));
        Some(Self(Groups::new(problem.node_count(), pairs)))
    }

    /// The same graph with the links of some trees too, which bridge the gaps between clusters.
    pub(crate) fn with_trees(&self, problem: &Problem, trees: &[&[Option<Node>]]) -> Self {
        let mut added = Vec::new();
        for parents in trees {
            for node in problem.nodes() {
                if let Some(parent) = parents[node]
                    && !self.of(node).contains(&parent)
                {
                    added.extend([(node, parent), (parent, node)]);
                }
            }
        }
        added.sort_unstable();
        added.dedup();
        let own =
            problem.nodes().flat_map(|node| self.of(node).iter().map(move |&other| (node, other)));
        Self(Groups::new(problem.node_count(), own.chain(added.iter().copied())))
    }

    #[inline]
    pub(crate) fn of(&self, node: Node) -> &[Node] {
        &self.0[node]
    }
}
