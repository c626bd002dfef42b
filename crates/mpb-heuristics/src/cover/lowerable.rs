//! The transmitters that are worth trying to lower.
//!
//! In a sparse network most hold the tree together. One that has failed to be lowered is left
//! alone until the tree changes around it.

use super::state::State;
use crate::transmissions::{Step, TransmissionGraph};
use mpb_core::Node;

pub(super) struct Lowerable {
    /// In no order.
    pub(super) nodes: Vec<Node>,
    /// For each node, its place in that list.
    places: Vec<Option<u32>>,
    /// For each node that is listed, the lowest step that it may go to.
    floors: Vec<Step>,
}

impl Lowerable {
    /// None of them.
    pub(super) fn new(graph: &TransmissionGraph) -> Self {
        let floors = graph.nodes().map(|node| graph.silence(node)).collect();
        Self { nodes: Vec::new(), places: vec![None; graph.node_count()], floors }
    }

    pub(super) fn clear(&mut self) {
        for node in self.nodes.drain(..) {
            self.places[node] = None;
        }
    }

    #[inline]
    pub(super) fn floor(&self, node: Node) -> Step {
        self.floors[node]
    }

    /// Lets `node` go down to silence.
    pub(super) fn release(&mut self, state: &State, node: Node) {
        self.set_floor(state, node, state.graph.silence(node));
    }

    /// Lets `node` go down to `floor`. It is listed only if that would save something.
    pub(super) fn set_floor(&mut self, state: &State, node: Node, floor: Step) {
        self.floors[node] = floor;
        let would_save = state.graph.cost(state.chosen(node)) > state.graph.cost(floor);
        match self.places[node] {
            None if would_save => {
                self.places[node] = Some(self.nodes.len() as u32);
                self.nodes.push(node);
            }
            Some(place) if !would_save => {
                self.nodes.swap_remove(place as usize);
                if let Some(&moved) = self.nodes.get(place as usize) {
                    self.places[moved] = Some(place);
                }
                self.places[node] = None;
            }
            _ => {}
        }
    }
}
