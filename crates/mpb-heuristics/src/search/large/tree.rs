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
    /// For each node, the last climb that passed it. Climbs are numbered from 1.
    climbed: Vec<u32>,
    climbs: u32,
    /// No less than its total: it leaves out what dropping idle relays has saved.
    pub(super) total: f64,
}

impl<'p> Tree<'p> {
    pub(super) fn new(problem: &'p Problem, solution: &Solution) -> Self {
        let link_into = |node| Some(link(problem, solution.parent(node)?, node));
        Self {
            problem,
            parents: solution.parents().to_vec(),
            links: problem.nodes().filter_map(link_into).collect(),
            climbed: vec![0; problem.node_count()],
            climbs: 0,
            total: solution.total_cost(),
        }
    }

    pub(super) fn solution(&self) -> Solution {
        Solution::from_parents(self.problem, &self.parents)
    }

    pub(super) fn parent(&self, node: Node) -> Option<Node> {
        self.parents[node]
    }

    pub(super) fn contains(&self, node: Node) -> bool {
        node == self.problem.source() || self.parent(node).is_some()
    }

    /// The nodes that have a child, in order.
    pub(super) fn transmitters(&self) -> Vec<Node> {
        let mut transmitters: Vec<Node> = self.links.iter().map(|link| link.0).collect();
        transmitters.dedup();
        transmitters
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
        let saving = before - power(self);
        let first_climb = self.climbs + 1;
        if saving < 0.0 || !changes.iter().all(|&(node, _)| self.is_sound_at(node, first_climb)) {
            self.apply(&former);
            return;
        }
        self.total -= saving;
        for parent in former.iter().filter_map(|change| change.1) {
            self.drop_if_idle(parent);
        }
    }

    /// Takes out `node`, and so on upwards, while it serves no destination.
    fn drop_if_idle(&mut self, mut node: Node) {
        while !self.problem.is_destination(node)
            && self.children(node).next().is_none()
            && let Some(parent) = self.parent(node)
        {
            self.apply(&[(node, None)]);
            node = parent;
        }
    }

    fn apply(&mut self, changes: &[Change]) {
        for &(node, parent) in changes {
            if let Some(former) = std::mem::replace(&mut self.parents[node], parent) {
                self.links.remove(&link(self.problem, former, node));
            }
            if let Some(parent) = parent {
                self.links.insert(link(self.problem, parent, node));
            }
        }
    }

    /// Whether `node` joins the source, or has left the tree with no child behind it. The climbs
    /// from `first_climb` on have all ended well, so only this one's own mark is a cycle.
    fn is_sound_at(&mut self, mut node: Node, first_climb: u32) -> bool {
        if self.parent(node).is_none() {
            return self.children(node).next().is_none();
        }
        self.climbs += 1;
        while self.climbed[node] < first_climb {
            self.climbed[node] = self.climbs;
            match self.parent(node) {
                Some(parent) if self.climbed[parent] != self.climbs => node = parent,
                _ => return node == self.problem.source(),
            }
        }
        true
    }
}

fn link(problem: &Problem, parent: Node, child: Node) -> (Node, u64, Node) {
    (parent, problem.cost(parent, child).to_bits(), child)
}
