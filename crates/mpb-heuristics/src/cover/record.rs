//! The best state that reached every destination, kept as its differences from the present one.

use super::state::State;
use crate::transmissions::Step;
use mpb_core::Node;

/// A state whose cost is this close to the record's ties with it.
const ROUNDING: f64 = 1e-12;

pub(super) struct Record {
    pub(super) cost: f64,
    /// What the present state costs more.
    excess: f64,
    /// The nodes that have changed since, with what they had then.
    steps: FirstValues<Step>,
    parents: FirstValues<Option<Node>>,
    /// The destinations that the present state does not reach, each once, and some that it does.
    pub(super) missed: Vec<Node>,
    is_listed: Vec<bool>,
}

/// The first value that was noted for each of some nodes.
struct FirstValues<T> {
    values: Vec<(Node, T)>,
    is_noted: Vec<bool>,
}

impl<T: Copy> FirstValues<T> {
    fn new(nodes: usize) -> Self {
        Self { values: Vec::new(), is_noted: vec![false; nodes] }
    }

    fn note(&mut self, changes: &[(Node, T)]) {
        for &(node, value) in changes {
            if !self.is_noted[node] {
                self.is_noted[node] = true;
                self.values.push((node, value));
            }
        }
    }

    fn drain(&mut self, mut visit: impl FnMut(Node, T)) {
        for (node, value) in self.values.drain(..) {
            self.is_noted[node] = false;
            visit(node, value);
        }
    }
}

impl Record {
    /// `state` must reach every destination.
    pub(super) fn new(state: &State) -> Self {
        let nodes = state.graph.node_count();
        Self {
            cost: state.total_cost(),
            excess: 0.0,
            steps: FirstValues::new(nodes),
            parents: FirstValues::new(nodes),
            missed: Vec::new(),
            is_listed: vec![false; nodes],
        }
    }

    /// Commits a move, and takes the state as the record if it is as good.
    pub(super) fn commit(&mut self, state: &mut State) {
        let graph = state.graph;
        let changes = state.changes();
        for (place, &(node, before)) in changes.iter().enumerate() {
            let next = changes[place + 1..].iter().find(|change| change.0 == node);
            let after = next.map_or(state.chosen(node), |change| change.1);
            self.excess += graph.cost(after) - graph.cost(before);
            for &receiver in graph.between(after.min(before), before) {
                if state.misses(receiver) && !self.is_listed[receiver] {
                    self.is_listed[receiver] = true;
                    self.missed.push(receiver);
                }
            }
        }
        self.steps.note(changes);
        self.parents.note(&state.tree.journal);
        state.commit();

        while let Some(node) = self.missed.pop_if(|node| !state.misses(*node)) {
            self.is_listed[node] = false;
        }
        if self.missed.is_empty() && self.excess <= ROUNDING * self.cost {
            self.cost += self.excess;
            self.excess = 0.0;
            self.steps.drain(|_, _| {});
            self.parents.drain(|_, _| {});
        }
    }

    /// Whether the present state costs less, whomever it misses.
    #[inline]
    pub(super) fn is_undercut(&self) -> bool {
        self.excess < -ROUNDING * self.cost
    }

    /// Leaves only the destinations that are missed in the list of them.
    pub(super) fn update_missed(&mut self, state: &State) {
        self.missed.retain(|&node| {
            self.is_listed[node] = state.misses(node);
            self.is_listed[node]
        });
    }

    /// Takes `state` back to the record.
    pub(super) fn restore(&mut self, state: &mut State) {
        self.steps.drain(|node, step| state.force(node, step));
        self.parents.drain(|node, parent| state.tree.parents[node] = parent);
        self.excess = 0.0;
        self.update_missed(state);
    }
}
