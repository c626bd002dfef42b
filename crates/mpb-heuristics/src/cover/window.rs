//! The part of a network that a search works on for a while.

use crate::transmissions::TransmissionGraph;
use mpb_core::{Node, Random};

pub(super) struct Window {
    pub(super) nodes: Vec<Node>,
    is_inside: Vec<bool>,
}

impl Window {
    /// An empty one.
    pub(super) fn new(graph: &TransmissionGraph) -> Self {
        Self { nodes: Vec::new(), is_inside: vec![false; graph.node_count()] }
    }

    #[inline]
    pub(super) fn contains(&self, node: Node) -> bool {
        self.is_inside[node]
    }

    /// Moves it to about `size` nodes that are the fewest links from a random one.
    pub(super) fn move_on(&mut self, graph: &TransmissionGraph, size: usize, random: &mut Random) {
        for node in self.nodes.drain(..) {
            self.is_inside[node] = false;
        }
        self.add(Node::new(random.below(graph.node_count())));
        let mut next = 0;
        while next < self.nodes.len() && self.nodes.len() < size {
            for &step in graph.steps_into(self.nodes[next]) {
                self.add(graph.sender(step));
            }
            next += 1;
        }
    }

    fn add(&mut self, node: Node) {
        if !self.is_inside[node] {
            self.is_inside[node] = true;
            self.nodes.push(node);
        }
    }
}
