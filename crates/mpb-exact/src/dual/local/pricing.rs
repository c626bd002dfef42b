//! The bound that a multiplier on each destination gives, when feeders have a few hops.

use super::feeders::{FeederSearch, touched_by};
use crate::dual::volume::Lagrangian;
use crate::threads::map_parts;
use mpb_core::{Control, Node};
use mpb_heuristics::{Step, TransmissionGraph};

/// Fewer senders are done before a thread would have started.
const LEAST_SENDERS_PER_THREAD: usize = 500;
/// How many senders are taken between looks at the clock.
const SENDERS_PER_LOOK: usize = 64;
/// Those senders' searches may try this many hops for each of them. The checker allows far more.
const TRIES_PER_SENDER: usize = 20_000;

pub(super) struct Pricing<'a> {
    pub(super) graph: &'a TransmissionGraph,
    pub(super) most_hops: usize,
    /// A transmission that costs no more than this may be level 0 in a proof, and so has no loss.
    pub(super) negligible_cost: f64,
    pub(super) control: &'a Control,
}

/// What some senders earn above their costs, each at its best level.
#[derive(Default)]
struct Profits {
    total: f64,
    /// Each node, once for each of those transmissions that is credited with it.
    credited: Vec<Node>,
}

/// A transmission with the last hops of a feeder.
struct Column {
    profit: f64,
    step: Step,
    hops: Vec<Step>,
}

impl Lagrangian for Pricing<'_> {
    fn evaluate(&self, multipliers: &[f64], violations: &mut [f64], weight: f64) -> Option<f64> {
        let graph = self.graph;
        let senders: Vec<Node> = graph.nodes().collect();
        let share = senders.len().div_ceil(self.control.threads()).max(LEAST_SENDERS_PER_THREAD);
        let parts = map_parts(&senders, share, |own| self.profits(own, multipliers));
        for node in graph.nodes().filter(|&node| graph.is_destination(node)) {
            violations[node] += weight * (1.0 - violations[node]);
        }
        let mut value: f64 = multipliers.iter().sum();
        for profits in parts {
            let Profits { total, credited } = profits?;
            value -= total;
            for node in credited {
                violations[node] -= weight;
            }
        }
        Some(value)
    }
}

impl Pricing<'_> {
    /// None if it is stopped, or if the searches take too long.
    fn profits(&self, senders: &[Node], multipliers: &[f64]) -> Option<Profits> {
        let graph = self.graph;
        let mut search = FeederSearch::new(graph, multipliers, self.most_hops);
        let mut profits = Profits::default();
        // For each node, the last transmission whose feeder has touched it.
        let mut lost_to: Vec<Option<Step>> = vec![None; graph.node_count()];
        for block in senders.chunks(SENDERS_PER_LOOK) {
            search.tries_left = TRIES_PER_SENDER * SENDERS_PER_LOOK;
            for &sender in block {
                let Some(column) = self.best_column(sender, multipliers, &mut search) else {
                    continue;
                };
                profits.total += column.profit;
                for node in column.hops.iter().flat_map(|&hop| touched_by(graph, hop)) {
                    lost_to[node] = Some(column.step);
                }
                let is_credited = |&&node: &&Node| {
                    graph.is_destination(node) && lost_to[node] != Some(column.step)
                };
                profits.credited.extend(graph.receivers(column.step).iter().filter(is_credited));
            }
            if search.tries_left == 0 || self.control.stop_reason().is_some() {
                return None;
            }
        }
        Some(profits)
    }

    /// The column of `sender` that earns most above its cost, if any does.
    fn best_column(
        &self,
        sender: Node,
        multipliers: &[f64],
        search: &mut FeederSearch,
    ) -> Option<Column> {
        let graph = self.graph;
        let mut best: Option<Column> = None;
        let mut earned = 0.0;
        // A loss only grows with the level, so that of a lower level often rules a level out.
        let mut least_loss = 0.0;
        for step in graph.above(sender, graph.silence(sender)) {
            earned += graph.ring(step).iter().map(|&node| multipliers[node]).sum::<f64>();
            let plain_profit = earned - graph.cost(step);
            let cap = plain_profit - best.as_ref().map_or(0.0, |column| column.profit);
            if cap <= least_loss {
                continue;
            }
            if graph.cost(step) <= self.negligible_cost {
                best = Some(Column { profit: plain_profit, step, hops: Vec::new() });
            } else if let Some((loss, hops)) = search.least_loss(step, cap) {
                least_loss = loss;
                best = Some(Column { profit: plain_profit - loss, step, hops: hops.to_vec() });
            } else {
                least_loss = cap;
            }
        }
        best
    }
}
