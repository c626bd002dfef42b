//! The shortest routes after the loss of each node in turn.
//!
//! Only the nodes that hang from the lost one change their routes, so a loss takes far less than a
//! flood.

use super::{Flood, Graph, NO_ROUTE};
use crate::{Node, Problem};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::iter::successors;

pub(crate) struct Detours<'a> {
    problem: &'a Problem,
    /// For each node, those from which the flood can come to it, and those to which it can go on.
    senders: &'a Graph,
    receivers: &'a Graph,
    max_hops: usize,
    flood: Flood,
    children: Vec<Vec<Node>>,
    /// For each node, the last one whose spare route was sought through it.
    sought_for: Vec<Option<Node>>,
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
        let sought_for = vec![None; problem.node_count()];
        Self { problem, senders, receivers, max_hops, flood, children, sought_for }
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
        self.reroute(orphans, lost);
        let result = read(&self.flood, orphans);
        for (&node, (hops, parent)) in branch.iter().zip(before) {
            self.flood.hops[node] = hops;
            self.flood.parents[node] = parent;
        }
        result
    }

    /// The nodes of a route to `node` that avoids its parent, whatever its hops. It starts at one
    /// that is no deeper than that parent, and so does not hang from it. Each node may be asked for
    /// once.
    pub(crate) fn spare_route(&mut self, node: Node) -> Option<Vec<Node>> {
        let lost = self.flood.parents[node]?;
        self.sought_for[lost] = Some(node);
        self.sought_for[node] = Some(node);
        // Each node that has been met, with the place of the next on the way to `node`.
        let mut met = vec![(node, 0)];
        let mut next = 0;
        while let Some(&(receiver, _)) = met.get(next) {
            for &sender in self.senders.receivers(receiver) {
                let is_new = self.sought_for[sender].replace(node) != Some(node);
                if !is_new || !self.problem.may_relay(sender) {
                    continue;
                }
                met.push((sender, next));
                if self.flood.hops[sender] <= self.flood.hops[lost] {
                    let places = successors(Some(met.len() - 1), |&place| Some(met[place].1));
                    return Some(places.take_while(|&it| it > 0).map(|it| met[it].0).collect());
                }
            }
            next += 1;
        }
        None
    }

    /// Gives the `orphans` their shortest routes, the nearest first.
    fn reroute(&mut self, orphans: &[Node], lost: Node) {
        let mut waiting = BinaryHeap::new();
        for &node in orphans {
            for &sender in self.senders.receivers(node) {
                self.shorten(sender, node);
            }
            if self.flood.has_route(node) {
                waiting.push(Reverse((self.flood.hops[node], node)));
            }
        }
        while let Some(Reverse((hops, sender))) = waiting.pop() {
            if hops > self.flood.hops[sender] {
                continue;
            }
            for &node in self.receivers.receivers(sender) {
                if node != lost && self.shorten(sender, node) {
                    waiting.push(Reverse((hops + 1, node)));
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
