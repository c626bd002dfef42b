//! The shortest routes after the loss of each node in turn.
//!
//! Only the nodes that hang from the lost one change their routes, so a loss takes far less than a
//! flood.

use super::spares::Spares;
use super::{Flood, Graph, NO_ROUTE};
use crate::{Node, Problem};
use std::collections::VecDeque;

pub(crate) struct Detours<'a> {
    problem: &'a Problem,
    /// For each node, those from which the flood can come to it, and those to which it can go on.
    senders: &'a Graph,
    receivers: &'a Graph,
    max_hops: usize,
    flood: Flood,
    children: Vec<Vec<Node>>,
}

impl<'a> Detours<'a> {
    /// `flood` must be one with no loss.
    pub(super) fn new(
        problem: &'a Problem,
        senders: &'a Graph,
        receivers: &'a Graph,
        max_hops: Option<usize>,
        flood: Flood,
    ) -> Self {
        let mut children = vec![Vec::new(); problem.node_count()];
        for node in problem.nodes() {
            if let Some(parent) = flood.parents[node] {
                children[parent].push(node);
            }
        }
        let max_hops = max_hops.unwrap_or(usize::MAX);
        Self { problem, senders, receivers, max_hops, flood, children }
    }

    /// The routes with no loss.
    pub(crate) fn flood(&self) -> &Flood {
        &self.flood
    }

    /// The spare routes beside them.
    pub(crate) fn spares(&self) -> Spares<'_> {
        Spares::new(self.problem, self.senders, &self.flood)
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
        self.reroute(orphans, lost);
        let result = read(&self.flood, orphans);
        for (&node, (hops, parent)) in branch.iter().zip(before) {
            self.flood.hops[node] = hops;
            self.flood.parents[node] = parent;
        }
        result
    }

    /// Gives the `orphans` their shortest routes, the nearest first.
    fn reroute(&mut self, orphans: &[Node], lost: Node) {
        let mut entries = Vec::new();
        for &node in orphans {
            let senders = self.senders.receivers(node).iter().copied();
            let may_send =
                |&sender: &Node| self.flood.has_route(sender) && self.problem.may_relay(sender);
            if let Some(sender) = senders.filter(may_send).min_by_key(|&it| self.flood.hops[it]) {
                entries.push((self.flood.hops[sender], sender, node));
            }
        }
        entries.sort_unstable();
        let mut entries = entries.into_iter().peekable();
        let mut waiting = VecDeque::new();
        loop {
            let least_hops = waiting.front().map_or(NO_ROUTE, |&node: &Node| self.flood.hops[node]);
            if let Some((_, sender, node)) = entries.next_if(|entry| entry.0 < least_hops) {
                if self.shorten(sender, node) {
                    waiting.push_front(node);
                }
                continue;
            }
            let Some(sender) = waiting.pop_front() else { break };
            for &node in self.receivers.receivers(sender) {
                if node != lost && self.shorten(sender, node) {
                    waiting.push_back(node);
                }
            }
        }
    }

    /// Hangs `node` from `sender` if that shortens its route, and says whether it did.
    fn shorten(&mut self, sender: Node, node: Node) -> bool {
        let Flood { hops, parents } = &mut self.flood;
        let through = hops[sender].saturating_add(1);
        let is_shorter = through < hops[node]
            && through as usize <= self.max_hops
            && self.problem.may_relay(sender);
        if is_shorter {
            hops[node] = through;
            parents[node] = Some(sender);
        }
        is_shorter
    }
}
