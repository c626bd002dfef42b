//! The shortest routes after the loss of each node in turn.
//!
//! Only the nodes that hang from the lost one change their routes, so a loss takes far less than a
//! flood.

use super::{Flood, Graph, NO_ROUTE};
use crate::{Node, Problem};

pub(crate) struct Detours<'a> {
    problem: &'a Problem,
    /// For each node, those from which the flood can come to it.
    senders: &'a Graph,
    max_hops: usize,
    flood: Flood,
    children: Vec<Vec<Node>>,
}

impl<'a> Detours<'a> {
    /// `flood` must be one with no loss.
    pub(super) fn new(
        problem: &'a Problem,
        senders: &'a Graph,
        max_hops: Option<usize>,
        flood: Flood,
    ) -> Self {
        let mut children = vec![Vec::new(); problem.node_count()];
        for node in problem.nodes() {
            if let Some(parent) = flood.parents[node] {
                children[parent].push(node);
            }
        }
        Self { problem, senders, max_hops: max_hops.unwrap_or(usize::MAX), flood, children }
    }

    /// The routes with no loss.
    pub(crate) fn flood(&self) -> &Flood {
        &self.flood
    }

    /// Shows `read` the routes without the `lost` node, and the nodes that hung from it.
    pub(crate) fn without<T>(&mut self, lost: Node, read: impl FnOnce(&Flood, &[Node]) -> T) -> T {
        let mut branch = vec![lost];
        let mut next = 0;
        while let Some(&node) = branch.get(next) {
            branch.extend(&self.children[node]);
            next += 1;
        }
        let mut before = Vec::with_capacity(branch.len());
        for &node in &branch {
            let hops = std::mem::replace(&mut self.flood.hops[node], NO_ROUTE);
            before.push((hops, self.flood.parents[node].take()));
        }
        let orphans = &branch[1..];
        while self.shorten(orphans) {}
        let result = read(&self.flood, orphans);
        for (&node, (hops, parent)) in branch.iter().zip(before) {
            self.flood.hops[node] = hops;
            self.flood.parents[node] = parent;
        }
        result
    }

    /// Hangs each of the `orphans` from its best sender, and says whether any gained.
    fn shorten(&mut self, orphans: &[Node]) -> bool {
        let Flood { hops, parents } = &mut self.flood;
        let mut has_gained = false;
        for &node in orphans {
            for &sender in self.senders.receivers(node) {
                let through = hops[sender].saturating_add(1);
                let is_shorter = through < hops[node] && through as usize <= self.max_hops;
                if is_shorter && self.problem.may_relay(sender) {
                    hops[node] = through;
                    parents[node] = Some(sender);
                    has_gained = true;
                }
            }
        }
        has_gained
    }
}
