//! A tree of routes, numbered so that each branch is a range.

use crate::groups::Groups;
use mpb_core::{Node, Problem};
use std::ops::Range;

/// The routes to the destinations. Each node is numbered before those that hang from it.
pub(super) struct Branches {
    /// By number.
    pub(super) nodes: Vec<Node>,
    /// The rest are by node. One that is on no route has no parent, and no numbers.
    pub(super) parents: Vec<Option<Node>>,
    /// Its own number, and those of all that hang from it.
    pub(super) numbers: Vec<Range<usize>>,
    /// Its hops from a source, and the most to a node that hangs from it.
    pub(super) depths: Vec<u32>,
    pub(super) heights: Vec<u32>,
}

impl Branches {
    /// `parent_of` must lead from each destination to a source.
    pub(super) fn new(problem: &Problem, parent_of: impl Fn(Node) -> Option<Node>) -> Self {
        let count = problem.node_count();
        let mut parents = vec![None; count];
        for mut node in problem.destinations() {
            while parents[node].is_none()
                && let Some(parent) = parent_of(node)
            {
                parents[node] = Some(parent);
                node = parent;
            }
        }
        let links = problem.nodes().filter_map(|node| Some((parents[node]?, node)));
        let children = Groups::new(count, links);
        let mut nodes = Vec::new();
        let mut numbers = vec![0..0; count];
        let mut depths = vec![0; count];
        let mut waiting = problem.sources().to_vec();
        while let Some(node) = waiting.pop() {
            numbers[node] = nodes.len()..nodes.len() + 1;
            depths[node] = parents[node].map_or(0, |parent: Node| depths[parent] + 1);
            nodes.push(node);
            waiting.extend(&children[node]);
        }
        let mut heights = vec![0; count];
        for &node in nodes.iter().rev() {
            if let Some(parent) = parents[node] {
                numbers[parent].end = numbers[parent].end.max(numbers[node].end);
                heights[parent] = heights[parent].max(heights[node] + 1);
            }
        }
        Self { nodes, parents, numbers, depths, heights }
    }

    /// The nodes that others hang from, in node order.
    pub(super) fn senders(&self) -> impl Iterator<Item = Node> {
        (0..self.heights.len()).map(Node::new).filter(|&node| self.heights[node] > 0)
    }

    /// Whether `node` is on a route, with a number that is not among the `cut_off`.
    #[inline]
    pub(super) fn has_outside(&self, node: Node, cut_off: &Range<usize>) -> bool {
        let own = &self.numbers[node];
        !own.is_empty() && !cut_off.contains(&own.start)
    }
}
