//! The terms of a link budget that belong to its two ends: antenna gains, and the sensitivity.

use crate::network::equipment::MOST_DECIBELS;
use crate::radio::{decibels, ratio_of};
use crate::{Message, Network, Node, Options, message, option};
use std::sync::Arc;

/// In dBi and dBm. Each list has an entry for each node, or one for them all.
pub(crate) struct Budget {
    gains: Vec<f64>,
    sensitivities: Vec<f64>,
}

impl Budget {
    /// None unless the network's distances are turned into dBm.
    pub(crate) fn new(network: &Network, options: &Options) -> Result<Option<Self>, Message> {
        decibels("antenna_gain", options.antenna_gain, -MOST_DECIBELS)?;
        decibels("max_eirp", options.max_eirp, -MOST_DECIBELS)?;
        decibels("sensitivity", network.sensitivity(), -MOST_DECIBELS)?;
        if !network.has_link_budget() {
            return Ok(None);
        }
        let count = if network.inventory.has_decibels() { network.node_count() } else { 1 };
        let mut budget = Self { gains: Vec::new(), sensitivities: Vec::new() };
        for node in (0..count).map(Node::new) {
            let Some(dbm) = network.equipment(node).sensitivity.or(network.sensitivity()) else {
                return Err(message!(
                    "node {} has no sensitivity; {} or {} gives one to the nodes that have none",
                    format!("{:?}", network.id(node)),
                    option("sensitivity"),
                    option("radio")
                ));
            };
            budget.sensitivities.push(dbm);
            budget.gains.push(antenna_gain(network, options, node));
        }
        Ok(Some(budget))
    }

    /// The dBm at which the best antenna is heard by the best receiver, across two losses.
    pub(crate) fn least_power(&self, loss: f64, further_loss: f64) -> f64 {
        let best = self.best_receiver();
        self.sensitivities[best] + loss + further_loss - (self.gains[best] + self.best_gain())
    }

    /// How many times the power of the best antenna each sender needs; or empty if all are alike.
    pub(crate) fn sender_ratios(&self) -> Arc<[f64]> {
        let best = self.best_gain();
        if self.gains.iter().all(|&gain| gain == best) {
            return Arc::default();
        }
        self.gains.iter().map(|gain| ratio_of(best - gain)).collect()
    }

    /// For each receiver, the factor on its squared distance that accounts for how much worse than
    /// the best it hears. None if all are alike.
    pub(crate) fn stretches(&self, kappa: f64) -> Option<Vec<f64>> {
        let best = self.threshold(self.best_receiver());
        let handicaps = (0..self.gains.len()).map(|node| self.threshold(node) - best);
        let stretches: Vec<f64> = handicaps.map(|worse| ratio_of(2.0 * worse / kappa)).collect();
        stretches.iter().any(|&stretch| stretch > 1.0).then_some(stretches)
    }

    /// The weakest signal at its antenna that a node hears.
    fn threshold(&self, node: usize) -> f64 {
        self.sensitivities[node] - self.gains[node]
    }

    fn best_receiver(&self) -> usize {
        let by_threshold = |&a: &usize, &b: &usize| self.threshold(a).total_cmp(&self.threshold(b));
        (0..self.gains.len()).min_by(by_threshold).expect("a network has a node")
    }

    fn best_gain(&self) -> f64 {
        self.gains.iter().copied().fold(f64::NEG_INFINITY, f64::max)
    }
}

/// In dBi: the node's own, or else that of the options, or else 0; less its cable's loss.
pub(crate) fn antenna_gain(network: &Network, options: &Options, node: Node) -> f64 {
    let own = network.equipment(node);
    own.antenna_gain.or(options.antenna_gain).unwrap_or(0.0) - own.cable_loss.unwrap_or(0.0)
}
