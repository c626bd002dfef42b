//! Feeding a node by the path of least extra power.

use super::node_set::NodeSet;
use super::state::{Flood, State};
use mpb_core::Node;

/// How many near senders a path may come through at each node, besides those that transmit.
const NEAR_SENDERS: usize = 7;

impl<const W: usize> State<'_, W> {
    /// Joins `target` to the reached nodes without raising `barred`, if that can be done.
    pub(super) fn connect(&mut self, target: Node, flood: Flood<W>, barred: NodeSet<W>) -> bool {
        flood.reached.contains(target)
            || self.connect_through(NEAR_SENDERS, target, flood, barred)
            || self.connect_through(usize::MAX, target, flood, barred)
    }

    /// Dijkstra's algorithm, backwards from the target, over each node's `near` nearest senders.
    fn connect_through(
        &mut self,
        near: usize,
        target: Node,
        flood: Flood<W>,
        barred: NodeSet<W>,
    ) -> bool {
        let tables = self.tables;
        // For each node met, the extra power from it to the target, and its next hop.
        let mut routes = std::mem::take(&mut self.routes);
        routes.clear();
        routes.resize(tables.nodes, (f64::INFINITY, target));
        let mut open = NodeSet::<W>::EMPTY;
        let mut closed = barred;
        let mut node = target;
        let mut behind = 0.0;
        let mut start = None;
        let mut shortest = f64::INFINITY;
        while behind < shortest {
            closed |= NodeSet::only(node);
            open = open - closed;
            let costs = tables.costs_into(node);
            let mut relax = |sender: Node| {
                let through = behind + (costs[sender] - self.power[sender]).max(0.0);
                if through < shortest && through < routes[sender].0 && !closed.contains(sender) {
                    routes[sender] = (through, node);
                    if flood.reached.contains(sender) {
                        start = Some(sender);
                        shortest = through;
                    } else {
                        open |= NodeSet::only(sender);
                    }
                }
            };
            tables.senders[node].iter().take(near).for_each(|&sender| relax(sender));
            (self.audible & flood.reached).for_each(relax);
            behind = f64::INFINITY;
            open.for_each(|other| {
                if routes[other].0 < behind {
                    node = other;
                    behind = routes[other].0;
                }
            });
        }
        let mut hop = start.unwrap_or(target);
        while hop != target {
            self.raise(hop, tables.level_to_reach(hop, routes[hop].1));
            hop = routes[hop].1;
        }
        self.routes = routes;
        start.is_some()
    }
}
