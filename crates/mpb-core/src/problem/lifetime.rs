//! The most that each node may spend if the first to run out is to last as long as it can.
//!
//! A *drain* is a cost over a battery: the inverse of a lifetime.

use super::Problem;
use super::bottleneck::allowance;
use crate::Node;
use crate::hearing::Hearing;
use crate::radio::ROUNDING;

impl Problem {
    pub(super) fn ceilings_of_longest_life(&self) -> Vec<f64> {
        let of_tree = self.relaxed().bottleneck(|node| self.battery(node));
        let mut drain = of_tree.expect("every destination can be reached");
        for node in self.nodes() {
            drain = drain.max(self.floor(node) / self.battery(node));
        }
        if !self.needs_only_a_tree() && !self.is_met_at(drain) {
            drain = self.least_drain_above(drain);
        }
        self.ceilings_at(drain)
    }

    fn battery(&self, node: Node) -> f64 {
        self.network.batteries().and_then(|batteries| batteries[node]).unwrap_or(f64::INFINITY)
    }

    fn ceilings_at(&self, drain: f64) -> Vec<f64> {
        self.nodes().map(|node| allowance(drain, self.battery(node)) * ROUNDING).collect()
    }

    fn is_met_at(&self, drain: f64) -> bool {
        Hearing::of_all_links(self, &self.ceilings_at(drain)).failure().is_none()
    }

    /// The least drain at which the requirement is met, given one that is `too_low`. It is that of
    /// some link, and doubling first keeps the list of those short.
    fn least_drain_above(&self, mut too_low: f64) -> f64 {
        let mut enough = if too_low > 0.0 { 2.0 * too_low } else { self.least_positive_drain() };
        while !self.is_met_at(enough) {
            too_low = enough;
            enough *= 2.0;
        }
        let mut drains = self.drains_within(enough);
        drains.retain(|&drain| drain > too_low);
        drains.sort_unstable_by(f64::total_cmp);
        let least = drains.partition_point(|&drain| !self.is_met_at(drain));
        drains.get(least).copied().unwrap_or(enough)
    }

    fn least_positive_drain(&self) -> f64 {
        let mut least = f64::INFINITY;
        self.for_each_drain_within(f64::INFINITY, |drain| least = least.min(drain));
        least
    }

    fn drains_within(&self, most: f64) -> Vec<f64> {
        let mut drains = Vec::new();
        self.for_each_drain_within(most, |drain| drains.push(drain));
        drains
    }

    /// Visits the drain of each link that has one, up to `most`.
    fn for_each_drain_within(&self, most: f64, mut visit: impl FnMut(f64)) {
        for (node, ceiling) in self.nodes().zip(self.ceilings_at(most)) {
            self.for_each_link_within(node, ceiling, |link| {
                let drain = link.cost / self.battery(node);
                if drain > 0.0 {
                    visit(drain);
                }
            });
        }
    }
}
