//! A broadcast tree that takes changes of parent without recomputing the rest.

use mpb_core::{Node, Problem, Solution};
use std::collections::BTreeSet;

/// A node and its new parent, or none if it leaves the tree.
pub(super) type Change = (Node, Option<Node>);

/// Every node has the least power that reaches its children.
pub(super) struct Tree<'p> {
    pub(super) problem: &'p Problem,
    parents: Vec<Option<Node>>,
    /// Parent, the bits of the cost, child: each node's children lie together, farthest last.
    links: BTreeSet<(Node, u64, Node)>,
}

impl<'p> Tree<'p> {
    pub(super) fn new(problem: &'p Problem, solution: &Solution) -> Self {
        let links =
            problem.nodes().filter_map(|node| Some(link(problem, solution.parent(node)?, node)));
        Self { problem, parents: solution.parents().to_vec(), links: links.collect() }
    }

    pub(super) fn solution(&self) -> Solution {
        Solution::from_parents(self.problem, &self.parents)
    }

    pub(super) fn parent(&self, node: Node) -> Option<Node> {
        self.parents[node]
    }

    /// The children of `node` with their costs, farthest first.
    pub(super) fn children(&self, node: Node) -> impl Iterator<Item = (Node, f64)> {
        let own = (node, 0, Node::new(0))..(node, u64::MAX, Node::new(0));
        self.links.range(own).rev().map(|&(_, bits, child)| (child, f64::from_bits(bits)))
    }

    pub(super) fn power(&self, node: Node) -> f64 {
        self.children(node).next().map_or(0.0, |(_, cost)| cost)
    }

    /// Applies `changes` if they leave a tree that is no dearer. They may not, having been worked
    /// out before other changes were applied.
    pub(super) fn try_changes(&mut self, changes: &[Change]) {
        let former: Vec<Change> =
            changes.iter().map(|&(node, _)| (node, self.parent(node))).collect();
        let senders: BTreeSet<Node> =
            changes.iter().chain(&former).filter_map(|change| change.1).collect();
        let power = |tree: &Self| senders.iter().map(|&node| tree.power(node)).sum::<f64>();
        let before = power(self);
        self.apply(changes);
        if power(self) > before || !changes.iter().all(|&(node, _)| self.is_sound_at(node)) {
            self.apply(&former);
        }
    }

    fn apply(&mut self, changes: &[Change]) {
        for &(node, parent) in changes {
            if let Some(former) = std::mem::replace(&mut self.parents[node], parent) {
                self.links.remove(&link(self.problem, former, node));
            }
            self.links.extend(parent.map(|parent| link(self.problem, parent, node)));
        }
    }

    /// Whether `node` joins the source, or has left the tree with no child behind it.
    fn is_sound_at(&self, mut node: Node) -> bool {
        if self.parent(node).is_none() {
            return self.children(node).next().is_none();
        }
        // Brent's cycle test: a landmark that moves up at each power of two.
        let (mut landmark, mut steps) = (node, 0_usize);
        while let Some(parent) = self.parent(node).filter(|&parent| parent != landmark) {
            (node, steps) = (parent, steps + 1);
            if steps.is_power_of_two() {
                landmark = node;
            }
        }
        node == self.problem.source()
    }
}

fn link(problem: &Problem, parent: Node, child: Node) -> (Node, u64, Node) {
    (parent, problem.cost(parent, child).to_bits(), child)
}
