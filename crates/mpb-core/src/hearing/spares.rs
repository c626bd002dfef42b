//! Routes that avoid a node's parent, however many hops they take.
//!
//! Each starts at a node that is no deeper than that parent, and so does not hang from it. Most are
//! found nearby, where rerouting the whole branch would take long in a deep tree.

use super::{Flood, Graph};
use crate::{Node, Problem};
use std::collections::HashSet;
use std::iter::successors;

pub(crate) struct Spares<'a> {
    problem: &'a Problem,
    /// For each node, those from which the flood can come to it.
    senders: &'a Graph,
    flood: &'a Flood,
    /// For each node, the last one whose route was sought through it.
    sought_for: Vec<Option<Node>>,
    has_spare: Vec<bool>,
}

impl<'a> Spares<'a> {
    pub(super) fn new(problem: &'a Problem, senders: &'a Graph, flood: &'a Flood) -> Self {
        let sought_for = vec![None; problem.node_count()];
        Self { problem, senders, flood, sought_for, has_spare: vec![false; problem.node_count()] }
    }

    /// The relays of a spare route to `node`, from the first. There are none if an earlier route
    /// serves it too, as on a ring it does for all that are deeper.
    pub(crate) fn route_to(&mut self, node: Node) -> Option<Vec<Node>> {
        if self.has_spare[node] {
            return Some(Vec::new());
        }
        let route = self.seek(node)?;
        let hops = &self.flood.hops;
        let mut passed = HashSet::new();
        for &relay in &route {
            let is_avoided = |parent| hops[route[0]] <= hops[parent] && !passed.contains(&parent);
            self.has_spare[relay] |=
                !passed.is_empty() && self.flood.parents[relay].is_some_and(is_avoided);
            passed.insert(relay);
        }
        Some(route)
    }

    /// A breadth-first search backwards. Each node may be sought once.
    fn seek(&mut self, node: Node) -> Option<Vec<Node>> {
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
}
