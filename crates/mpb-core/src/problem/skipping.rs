//! Leaving out the destinations that no plan can serve.
//!
//! A requirement asks for routes to each destination on its own, and more power never breaks a
//! route. So those that full power serves can all be served at once, and no plan serves another.

use super::Problem;
use crate::Node;

impl Problem {
    /// The nodes that would be destinations but for [`skip_unreachable`](crate::Options), in order.
    pub fn unreachable(&self) -> &[Node] {
        &self.unreachable
    }

    /// Keeps only the destinations that can be served, unless there are none.
    pub(super) fn skip_unreachable(&mut self) {
        let unserved = self.unserved();
        if unserved.len() == self.destinations().count() {
            return;
        }
        for &node in &unserved {
            self.is_destination[node] = false;
        }
        // Where a tree is not enough, a node may hear the message and yet not be served.
        self.has_steiner_nodes |= !unserved.is_empty() && !self.needs_only_a_tree();
        self.unreachable = unserved.into();
    }

    /// How many destinations some plan can serve.
    pub(super) fn servable_count(&self) -> usize {
        self.destinations().count() - self.unserved().len()
    }

    /// The destinations that lack some route at full power, in order.
    fn unserved(&self) -> Vec<Node> {
        if self.has_every_link() {
            return Vec::new();
        }
        if !self.needs_only_a_tree() {
            return self.at_full_power().unserved();
        }
        let parents = self.relaxed().tree_at_full_power();
        self.destinations().filter(|&node| parents[node].is_none()).collect()
    }
}
