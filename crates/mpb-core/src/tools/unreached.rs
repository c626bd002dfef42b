//! The nodes that a growing tree has yet to reach.

use crate::network::Medium;
use crate::network::geometry::Geometry;
use crate::network::kd_tree::Remaining;
use crate::{Link, Node, Problem};
use std::collections::BTreeMap;

/// A search that opens more leaves of the index than this has found many nodes about equally far
/// off, as from the centre of a ring. A sender that meets this twice gets a shortlist.
const SLOW_SEARCH_LEAVES: usize = 64;
/// A shortlist holds this many nodes for each leaf opened, so that it repays the search.
const SHORTLISTED_PER_LEAF: usize = 4;
/// Shortlists of this many entries for each node of the network may be made in all.
const SHORTLIST_ROOM: usize = 8;

/// A shrinking set of nodes that finds its cheapest member from any sender without looking at
/// every link. It is what lets a method grow a tree over a large network in far less than n².
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Unreached<'p> {
    problem: &'p Problem,
    present: Vec<bool>,
    destinations_left: usize,
    /// With positions: what is left of the spatial index.
    remaining: Option<Remaining>,
    /// With positions: the next nearest nodes of some senders, nearest last.
    shortlists: BTreeMap<Node, Vec<Node>>,
    shortlist_room: usize,
    /// With link costs: for each node, how many of its cheapest links lead to reached nodes.
    spent: Vec<usize>,
    /// How many of the source's wires are known to lead to reached nodes.
    spent_wires: usize,
}

impl<'p> Unreached<'p> {
    /// Every node but the sources.
    pub fn new(problem: &'p Problem) -> Self {
        let mut unreached = Self {
            problem,
            present: vec![true; problem.node_count()],
            destinations_left: problem.destinations().count(),
            remaining: None,
            shortlists: BTreeMap::new(),
            shortlist_room: SHORTLIST_ROOM * problem.node_count(),
            spent: Vec::new(),
            spent_wires: 0,
        };
        match &*problem.medium {
            Medium::Space(space) => unreached.remaining = Some(space.index.all_remaining()),
            Medium::Links(_) => unreached.spent = vec![0; problem.node_count()],
        }
        for &source in problem.sources() {
            unreached.remove(source);
        }
        unreached
    }

    /// Whether `node` is still to be reached.
    #[inline]
    pub fn contains(&self, node: Node) -> bool {
        self.present[node]
    }

    /// How many destinations are still to be reached.
    pub fn destinations_left(&self) -> usize {
        self.destinations_left
    }

    /// Marks `node` as reached.
    pub fn remove(&mut self, node: Node) {
        if !self.present[node] {
            return;
        }
        self.present[node] = false;
        self.destinations_left -= usize::from(self.problem.is_destination(node));
        if let Medium::Space(space) = &*self.problem.medium
            && let Some(remaining) = &mut self.remaining
        {
            space.index.remove(remaining, node.index());
        }
    }

    /// The cheapest link from `from` to another node that is still to be reached.
    pub fn cheapest_link(&mut self, from: Node) -> Option<Link> {
        if let Some(wire) = self.next_wire(from) {
            return Some(wire);
        }
        let link = match &*self.problem.medium {
            Medium::Space(space) => self.shortlisted(from).or_else(|| self.nearest(space, from))?,
            Medium::Links(table) => {
                let links = &table.by_cost[from];
                let spent = &mut self.spent[from];
                while !self.present[links.get(*spent)?.to.index()] {
                    *spent += 1;
                }
                self.problem.through_radio(from, links[*spent])
            }
        };
        link.cost.is_finite().then_some(link)
    }

    #[inline]
    fn next_wire(&mut self, from: Node) -> Option<Link> {
        let wires = self.problem.wires_from(from);
        while !self.present[*wires.get(self.spent_wires)?] {
            self.spent_wires += 1;
        }
        Some(Link { to: wires[self.spent_wires], cost: 0.0 })
    }

    fn shortlisted(&mut self, from: Node) -> Option<Link> {
        let list = self.shortlists.get_mut(&from)?;
        while list.pop_if(|node| !self.present[*node]).is_some() {}
        list.last().map(|&to| Link { to, cost: self.problem.cost(from, to) })
    }

    fn nearest(&mut self, space: &Geometry, from: Node) -> Option<Link> {
        let remaining = self.remaining.as_ref();
        let mut nearest = None;
        let mut limit = self.problem.squared_reach(from, f64::INFINITY);
        let leaves = space.visit(from.index(), remaining, limit, |to, distance| {
            if distance < limit && self.problem.can_answer(from, Node::new(to)) {
                limit = distance;
                nearest = Some(to);
            }
            limit
        });
        if leaves > SLOW_SEARCH_LEAVES {
            let count = (SHORTLISTED_PER_LEAF * leaves).min(self.shortlist_room);
            let was_slow_before = self.shortlists.insert(from, Vec::new()).is_some();
            if was_slow_before && count > 0 {
                let list = self.problem.nearest(space, from, remaining, count).rev();
                self.shortlists.insert(from, list.map(|(_, to)| Node::new(to)).collect());
                self.shortlist_room -= count;
            }
        }
        Some(self.problem.link(from, nearest?, limit))
    }

    /// Marks as reached every node that the message gets to from `senders` when all transmit at
    /// their highest power, except that those which never relay stay silent. It calls `visit` with
    /// each sender and the link that it uses.
    pub(crate) fn flood(&mut self, mut senders: Vec<Node>, mut visit: impl FnMut(Node, Link)) {
        let problem = self.problem;
        while let Some(sender) = senders.pop() {
            self.take_within(sender, f64::INFINITY, |link| {
                visit(sender, link);
                if problem.may_relay(link.to) {
                    senders.push(link.to);
                }
            });
        }
    }

    /// Marks as reached every node that `from` reaches for `cost`, and calls `visit` for each.
    pub fn take_within(&mut self, from: Node, cost: f64, mut visit: impl FnMut(Link)) {
        let problem = self.problem;
        let Medium::Space(space) = &*problem.medium else {
            while let Some(link) = self.cheapest_link(from).filter(|link| link.cost <= cost) {
                self.remove(link.to);
                visit(link);
            }
            return;
        };
        while let Some(link) = self.next_wire(from).or_else(|| self.shortlisted(from)) {
            if link.cost > cost.min(f64::MAX) {
                return;
            }
            self.remove(link.to);
            visit(link);
        }
        let horizon = problem.squared_reach(from, cost);
        let mut heard = Vec::new();
        space.visit(from.index(), self.remaining.as_ref(), horizon, |to, distance| {
            heard.push(problem.link(from, to, distance));
            horizon
        });
        for link in heard.into_iter().filter(|link| link.cost <= cost.min(f64::MAX)) {
            self.remove(link.to);
            visit(link);
        }
    }
}
