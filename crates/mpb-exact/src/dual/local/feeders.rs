//! The least loss of a transmission, over the last few hops of its feeders.

use mpb_core::Node;
use mpb_heuristics::{Step, TransmissionGraph};

/// The multipliers of this many receivers are added up between comparisons with the least loss.
const RECEIVERS_PER_COMPARISON: usize = 8;

/// A depth-first search backwards from a sender. Its tables serve one transmission after another.
pub(super) struct FeederSearch<'a> {
    graph: &'a TransmissionGraph,
    multipliers: &'a [f64],
    most_hops: usize,
    /// How many more hops it may try. At 0, its losses may be too high and must not be used.
    pub(super) tries_left: usize,
    /// The multiplier of each receiver that the hops so far have not touched, and 0 elsewhere.
    kept: Vec<f64>,
    /// What was taken out of `kept`, so that it can be put back.
    lost: Vec<Node>,
    /// The transmission itself, and then the hops so far.
    path: Vec<Step>,
    least_loss: f64,
    best_hops: Vec<Step>,
}

impl<'a> FeederSearch<'a> {
    pub(super) fn new(
        graph: &'a TransmissionGraph,
        multipliers: &'a [f64],
        most_hops: usize,
    ) -> Self {
        Self {
            graph,
            multipliers,
            most_hops,
            tries_left: 0,
            kept: vec![0.0; graph.node_count()],
            lost: Vec::new(),
            path: Vec::new(),
            least_loss: 0.0,
            best_hops: Vec::new(),
        }
    }

    /// The least loss of `step` and the hops that give it, if that is below `cap`.
    pub(super) fn least_loss(&mut self, step: Step, cap: f64) -> Option<(f64, &[Step])> {
        let receivers = self.graph.receivers(step);
        for &receiver in receivers {
            self.kept[receiver] = self.multipliers[receiver];
        }
        self.least_loss = cap;
        self.extend(step, 0.0);
        for &receiver in receivers {
            self.kept[receiver] = 0.0;
        }
        (self.least_loss < cap).then_some((self.least_loss, &self.best_hops))
    }

    /// Adds `step` to the path, which has this `loss` with it, and tries each hop into its sender.
    fn extend(&mut self, step: Step, loss: f64) {
        let graph = self.graph;
        let node = graph.sender(step);
        self.path.push(step);
        if node == graph.source || self.path.len() > self.most_hops {
            self.least_loss = loss;
            self.best_hops.clear();
            self.best_hops.extend(&self.path[1..]);
        }
        for &hop in graph.steps_into(node) {
            if self.least_loss <= loss || self.tries_left == 0 {
                break;
            }
            self.tries_left -= 1;
            let Some(greater_loss) = self.loss_with(hop, loss) else { continue };
            if self.path.iter().any(|&it| graph.sender(it) == graph.sender(hop)) {
                continue;
            }
            let lost_before = self.lost.len();
            self.lose_touched(hop);
            self.extend(hop, greater_loss);
            for receiver in self.lost.drain(lost_before..) {
                self.kept[receiver] = self.multipliers[receiver];
            }
        }
        self.path.pop();
    }

    /// `loss` and what `hop` would add to it, unless that comes to the least loss so far.
    #[inline]
    fn loss_with(&self, hop: Step, loss: f64) -> Option<f64> {
        let mut loss = loss + self.kept[self.graph.sender(hop)];
        for receivers in self.graph.receivers(hop).chunks(RECEIVERS_PER_COMPARISON) {
            loss += receivers.iter().map(|&receiver| self.kept[receiver]).sum::<f64>();
            if loss >= self.least_loss {
                return None;
            }
        }
        Some(loss)
    }

    fn lose_touched(&mut self, hop: Step) {
        for node in touched_by(self.graph, hop) {
            if self.kept[node] > 0.0 {
                self.kept[node] = 0.0;
                self.lost.push(node);
            }
        }
    }
}

/// The nodes that have the message once `hop` is made: its receivers, and its sender.
pub(super) fn touched_by(graph: &TransmissionGraph, hop: Step) -> impl Iterator<Item = Node> {
    graph.receivers(hop).iter().copied().chain([graph.sender(hop)])
}
