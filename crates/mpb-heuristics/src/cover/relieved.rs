//! The transmitters that a raise may have made needless.

use super::state::State;
use mpb_core::Node;

/// A cycle that a raise closes is followed for this many transmitters on each side.
const CYCLE_REACH: usize = 50;

/// What is known of a node. A mark is stale unless it is the number of the raise.
#[derive(Clone, Copy, Default)]
struct Marks {
    listed: u64,
    /// It is on the path up from the raised node.
    on_path: u64,
    place_on_path: u32,
}

pub(super) struct Relieved {
    /// Each once, and never the raised node.
    pub(super) nodes: Vec<Node>,
    number: u64,
    marks: Vec<Marks>,
    path: Vec<Node>,
}

impl Relieved {
    pub(super) fn new(nodes: usize) -> Self {
        Self {
            nodes: Vec::new(),
            number: 0,
            marks: vec![Marks::default(); nodes],
            path: Vec::new(),
        }
    }

    /// Empties the list, for a raise of `node`.
    pub(super) fn start(&mut self, node: Node) {
        self.number += 1;
        self.nodes.clear();
        self.marks[node].listed = self.number;
    }

    #[inline]
    pub(super) fn list(&mut self, node: Node) {
        if self.marks[node].listed != self.number {
            self.marks[node].listed = self.number;
            self.nodes.push(node);
        }
    }

    /// A transmitter among the new `receivers` of `raised` closes a cycle in the tree. Any node on
    /// that cycle may then be needless, so they are all listed.
    pub(super) fn list_cycles(&mut self, state: &State, raised: Node, receivers: &[Node]) {
        let parents = &state.tree.parents;
        let upwards = |from| {
            std::iter::successors(Some(from), |&node: &Node| parents[node]).take(CYCLE_REACH)
        };
        self.path.clear();
        let mut path_in_cycles = 0;
        for &receiver in receivers {
            let Some(parent) = parents[receiver] else { continue };
            if Some(receiver) == parents[raised] {
                continue;
            }
            if self.path.is_empty() {
                for (place, node) in (0..).zip(upwards(raised)) {
                    self.marks[node].on_path = self.number;
                    self.marks[node].place_on_path = place;
                    self.path.push(node);
                }
            }
            let ancestor = upwards(receiver).find(|&node| self.marks[node].on_path == self.number);
            let Some(ancestor) = ancestor else {
                self.list(parent);
                continue;
            };
            for node in upwards(receiver).take_while(|&node| node != ancestor) {
                self.list(node);
            }
            path_in_cycles = path_in_cycles.max(self.marks[ancestor].place_on_path as usize + 1);
        }
        for place in 0..path_in_cycles {
            self.list(self.path[place]);
        }
    }
}
