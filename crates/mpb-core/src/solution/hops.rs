//! The depth of each node in a solution's tree.

use crate::{Node, Problem, Solution};

/// The hops of a node that is not in the tree.
pub(super) const OUTSIDE: u32 = u32::MAX;

/// Each node's hops, and the links of the tree, each after the one into its parent.
pub(super) fn hops_and_links(
    problem: &Problem,
    solution: &Solution,
) -> (Vec<u32>, Vec<(Node, Node)>) {
    let nodes = problem.node_count();
    let mut hops = vec![OUTSIDE; nodes];
    for &source in problem.sources() {
        hops[source] = 0;
    }
    let mut links = Vec::with_capacity(nodes);
    for mut node in problem.nodes() {
        let first = links.len();
        while hops[node] == OUTSIDE
            && links.len() < nodes
            && let Some(parent) = solution.parent(node)
        {
            links.push((parent, node));
            node = parent;
        }
        links[first..].reverse();
        for &(parent, child) in &links[first..] {
            hops[child] = hops[parent].wrapping_add(1);
        }
    }
    (hops, links)
}
