//! The nodes around a gap in a tree, as a small multicast problem.
//!
//! Its root stands for all that the source still reaches. The tree's other links cost nothing, and
//! turning one round costs only what the reverse is dearer, so a cut-off branch may be entered
//! anywhere.

use crate::groups::Groups;
use crate::neighbours::Neighbours;
use crate::search::large::steiner::{self, Arc};
use crate::search::large::tree::{Change, Tree};
use mpb_core::{Control, Node};
use std::collections::{BTreeSet, HashMap};

/// A saving below this share is rounding.
const LEAST_SAVING: f64 = 1e-9;

pub(super) struct Region<'t> {
    tree: &'t Tree<'t>,
    neighbours: &'t Neighbours,
    /// The nodes that lose their parents, sorted.
    orphans: &'t [Node],
    /// The orphans come first. A member's place is its node in the small problem.
    members: Vec<Node>,
    places: HashMap<Node, Node>,
}

impl<'t> Region<'t> {
    /// The `orphans`, their parents, and the nodes fewest links from them, up to `size` in all.
    pub(super) fn new(
        tree: &'t Tree<'t>,
        neighbours: &'t Neighbours,
        orphans: &'t [Node],
        size: usize,
    ) -> Self {
        let mut region = Self {
            tree,
            neighbours,
            orphans,
            members: Vec::new(),
            places: HashMap::with_capacity(size),
        };
        for &orphan in orphans {
            region.add(orphan);
        }
        for parent in orphans.iter().filter_map(|&orphan| tree.parent(orphan)) {
            region.add(parent);
        }
        let mut next = 0;
        while next < region.members.len() && region.members.len() < size {
            let room = size - region.members.len();
            for &node in neighbours.of(region.members[next]).iter().take(room) {
                region.add(node);
            }
            next += 1;
        }
        region
    }

    fn add(&mut self, node: Node) {
        self.places.entry(node).or_insert_with(|| {
            self.members.push(node);
            Node::new(self.members.len() - 1)
        });
    }

    fn is_orphan(&self, node: Node) -> bool {
        self.orphans.binary_search(&node).is_ok()
    }

    fn kept_parent(&self, node: Node) -> Option<Node> {
        if self.is_orphan(node) { None } else { self.tree.parent(node) }
    }

    /// The power of `node` for the children that it keeps.
    fn kept_power(&self, node: Node) -> f64 {
        self.tree.children(node).find(|&(child, _)| !self.is_orphan(child)).map_or(0.0, |it| it.1)
    }

    /// For each member, whether the source still reaches it.
    fn still_reached(&self) -> Vec<bool> {
        let mut known = HashMap::from([(self.tree.problem.source(), true)]);
        let mut climb = |start: Node| {
            let upwards = std::iter::successors(Some(start), |&node| self.kept_parent(node));
            let is_reached =
                upwards.clone().find_map(|node| known.get(&node).copied()) == Some(true);
            for node in upwards {
                if known.insert(node, is_reached).is_some() {
                    break;
                }
            }
            is_reached
        };
        self.members.iter().map(|&node| self.tree.contains(node) && climb(node)).collect()
    }

    fn arcs(&self, root: Node) -> Vec<Arc> {
        let tree = self.tree;
        let problem = self.tree.problem;
        let is_reached = self.still_reached();
        let mut arcs = Vec::new();
        for (place, &sender) in self.members.iter().enumerate() {
            let from = Node::new(place);
            if is_reached[from] {
                arcs.push(Arc { from: root, to: from, cost: 0.0 });
            }
            let power = if tree.contains(sender) { self.kept_power(sender) } else { 0.0 };
            for &receiver in self.neighbours.of(sender) {
                let Some(&to) = self.places.get(&receiver).filter(|&&to| !is_reached[to]) else {
                    continue;
                };
                let is_reversal = tree.parent(sender) == Some(receiver) && !self.is_orphan(sender);
                let paid = if is_reversal { problem.cost(receiver, sender) } else { power };
                let cost = (problem.cost(sender, receiver) - paid).max(0.0);
                if cost.is_finite() {
                    arcs.push(Arc { from, to, cost });
                }
            }
        }
        // Local search may have given the tree links that the graph lacks.
        for (place, &orphan) in self.orphans.iter().enumerate() {
            if let Some(parent) = tree.parent(orphan) {
                let cost = (problem.cost(parent, orphan) - self.kept_power(parent)).max(0.0);
                arcs.push(Arc { from: self.places[&parent], to: Node::new(place), cost });
            }
        }
        arcs
    }

    /// The changes that reach `terminals` again, if they seem to save power.
    pub(super) fn rejoin(&self, terminals: &[Node], control: &Control) -> Option<Vec<Change>> {
        let tree = self.tree;
        let senders: BTreeSet<Node> =
            self.orphans.iter().filter_map(|&node| tree.parent(node)).collect();
        let freed: f64 = senders.iter().map(|&node| tree.power(node) - self.kept_power(node)).sum();
        let root = Node::new(self.members.len());
        let nodes = self.members.len() + 1;
        let terminals: Vec<Node> = terminals.iter().map(|node| self.places[node]).collect();
        let ceiling = freed * (1.0 - LEAST_SAVING);
        let links =
            steiner::solve(nodes, &mut self.arcs(root), root, &terminals, ceiling, control)?;

        // Each node keeps the first link by which it is reached.
        let links = Groups::new(nodes, links.into_iter());
        let mut is_joined = vec![false; nodes];
        let mut senders = vec![root];
        let mut changes = Vec::new();
        while let Some(from) = senders.pop() {
            for &to in &links[from] {
                if is_joined[to] {
                    continue;
                }
                is_joined[to] = true;
                senders.push(to);
                if from != root {
                    changes.push((self.members[to], Some(self.members[from])));
                }
            }
        }
        for (place, &orphan) in self.orphans.iter().enumerate() {
            if !is_joined[place] {
                changes.push((orphan, None));
            }
        }
        Some(changes)
    }
}
