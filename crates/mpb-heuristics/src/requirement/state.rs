//! What each node spends, and the links that work at those costs.

use super::links::Links;
use crate::clock::Clock;
use fixedbitset::FixedBitSet;
use mpb_core::{Control, Node, Way};

/// A cost this close below a link's is a rounding of it, as the feasibility check allows.
const ROUNDING: f64 = 1.0 + 1e-9;
/// Listing and connecting this many links is a step of the clock.
const LINKS_PER_STEP: usize = 8;

/// Each cost is that of a link, or 0. Changes can be undone until they are committed.
pub(super) struct State<'l> {
    pub(super) links: &'l Links<'l>,
    costs: Vec<f64>,
    total: f64,
    committed_total: f64,
    /// The links that work, by sender and by receiver.
    receivers: Vec<Vec<Node>>,
    senders: Vec<Vec<Node>>,
    /// Under symmetric traffic, for each node, those that hear it whether or not they answer.
    hearers: Option<Vec<FixedBitSet>>,
    /// The changes since the last commit, as nodes with their former costs.
    journal: Vec<(Node, f64)>,
    /// The links that have stopped working since the requirement was last known to be met, as
    /// senders and receivers. None if it has never been.
    broken: Option<Vec<(Node, Node)>>,
}

impl<'l> State<'l> {
    /// Each node at the dearest link that its entry of `costs` pays for. None if `control` stops
    /// it.
    pub(super) fn new(links: &'l Links<'l>, costs: &[f64], control: &Control) -> Option<Self> {
        let nodes = costs.len();
        let no_hearers = || vec![FixedBitSet::with_capacity(nodes); nodes];
        let mut state = Self {
            links,
            costs: vec![0.0; nodes],
            total: 0.0,
            committed_total: 0.0,
            receivers: vec![Vec::new(); nodes],
            senders: vec![Vec::new(); nodes],
            hearers: links.problem.is_symmetric().then(no_hearers),
            journal: Vec::new(),
            broken: None,
        };
        let mut clock = Clock::new(control);
        for node in links.problem.nodes_by_proximity() {
            let paid = links.within(node, costs[node] * ROUNDING);
            if clock.stops_after(paid.len() / LINKS_PER_STEP) {
                return None;
            }
            for link in paid {
                state.connect(node, link.to);
            }
            state.costs[node] = paid.last().map_or(0.0, |link| link.cost);
        }
        state.commit();
        Some(state)
    }

    #[inline]
    pub(super) fn cost(&self, node: Node) -> f64 {
        self.costs[node]
    }

    pub(super) fn costs(&self) -> &[f64] {
        &self.costs
    }

    /// The sum of the costs, with the rounding errors of the changes since the last commit.
    pub(super) fn total(&self) -> f64 {
        self.total
    }

    /// For each node, its next nodes on routes this `way`, counted from the sources.
    #[inline]
    pub(super) fn onward(&self, way: Way) -> &[Vec<Node>] {
        match way {
            Way::Out => &self.receivers,
            Way::Back => &self.senders,
        }
    }

    /// For each node, its next nodes on routes this `way`, counted from the destinations.
    #[inline]
    pub(super) fn backward(&self, way: Way) -> &[Vec<Node>] {
        match way {
            Way::Out => &self.senders,
            Way::Back => &self.receivers,
        }
    }

    /// The changes since the last commit, as nodes with their former costs.
    pub(super) fn changes(&self) -> &[(Node, f64)] {
        &self.journal
    }

    /// The links that have stopped working since the requirement was last met, as senders and
    /// receivers. None if it has never been.
    pub(super) fn broken(&self) -> Option<&[(Node, Node)]> {
        self.broken.as_deref()
    }

    /// The nodes at which routes this `way` may have broken since the requirement was last met.
    /// None if it has never been.
    pub(super) fn broken_at(&self, way: Way) -> Option<impl Iterator<Item = Node>> {
        let far_end = move |&(sender, receiver)| if way == Way::Out { receiver } else { sender };
        Some(self.broken.as_ref()?.iter().map(far_end))
    }

    pub(super) fn note_met(&mut self) {
        self.broken.get_or_insert_default().clear();
    }

    /// Makes `node` spend `cost`, which is that of one of its links, or 0.
    pub(super) fn set(&mut self, node: Node, cost: f64) {
        if cost != self.costs[node] {
            self.journal.push((node, self.costs[node]));
            self.apply(node, cost);
        }
    }

    /// The same, unless it spends more already.
    pub(super) fn raise(&mut self, node: Node, cost: f64) {
        self.set(node, cost.max(self.costs[node]));
    }

    pub(super) fn commit(&mut self) {
        self.journal.clear();
        self.total = self.costs.iter().sum();
        self.committed_total = self.total;
    }

    /// Takes back all but the first `kept` changes, which must leave the requirement met.
    pub(super) fn undo_after(&mut self, kept: usize) {
        while self.journal.len() > kept
            && let Some((node, cost)) = self.journal.pop()
        {
            self.apply(node, cost);
        }
        self.note_met();
    }

    /// Takes back every change since the last commit.
    pub(super) fn undo(&mut self) {
        self.undo_after(0);
        self.total = self.committed_total;
    }

    fn apply(&mut self, node: Node, cost: f64) {
        let before = std::mem::replace(&mut self.costs[node], cost);
        self.total += cost - before;
        let links = self.links.within(node, cost.max(before));
        let changed = &links[links.partition_point(|link| link.cost <= cost.min(before))..];
        if cost > before {
            for link in changed {
                self.connect(node, link.to);
            }
        } else {
            for link in changed.iter().rev() {
                self.disconnect(node, link.to);
            }
        }
    }

    #[inline]
    fn connect(&mut self, sender: Node, receiver: Node) {
        if let Some(hearers) = &mut self.hearers {
            hearers[sender].insert(receiver.index());
            if !hearers[receiver].contains(sender.index()) {
                return;
            }
            self.add_link(receiver, sender);
        }
        self.add_link(sender, receiver);
    }

    #[inline]
    fn disconnect(&mut self, sender: Node, receiver: Node) {
        if let Some(hearers) = &mut self.hearers {
            hearers[sender].remove(receiver.index());
            if !hearers[receiver].contains(sender.index()) {
                return;
            }
            self.remove_link(receiver, sender);
        }
        self.remove_link(sender, receiver);
    }

    #[inline]
    fn add_link(&mut self, sender: Node, receiver: Node) {
        self.receivers[sender].push(receiver);
        self.senders[receiver].push(sender);
    }

    #[inline]
    fn remove_link(&mut self, sender: Node, receiver: Node) {
        remove(&mut self.receivers[sender], receiver);
        remove(&mut self.senders[receiver], sender);
        if let Some(broken) = &mut self.broken {
            broken.push((sender, receiver));
        }
    }
}

#[inline]
fn remove(nodes: &mut Vec<Node>, gone: Node) {
    let place = nodes.iter().rposition(|&node| node == gone).expect("the link was working");
    nodes.swap_remove(place);
}
