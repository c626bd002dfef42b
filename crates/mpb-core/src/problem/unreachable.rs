//! Finding the destinations that are out of reach, and how much is missing.

use super::{Problem, ProblemError, Shortfall};
use crate::radio::tariff::Tariff;
use crate::radio::{Radios, ratio_of};
use crate::{Node, PowerUnit, Unreached};

/// A shortfall is sought up to this many dB.
pub(super) const MOST_SHORTFALL: f64 = 1_000.0;
/// It is found to within this many.
const SHORTFALL_PRECISION: f64 = 0.001;

/// A link, and the dB that its sender lacks for it.
struct WeakLink {
    from: Node,
    to: Node,
    missing: f64,
}

impl Problem {
    /// Refuses a problem with no requirement in which some destination is out of reach.
    pub(super) fn check_reachable(&self) -> Result<(), ProblemError> {
        let parents = self.tree_at_full_power();
        let cut_off = self.destinations().filter(|&node| parents[node].is_none());
        let ids: Vec<String> = cut_off.map(|node| self.network.id(node).to_owned()).collect();
        if ids.is_empty() {
            return Ok(());
        }
        let least_power = self.least_common_cap();
        let unit = self.network.unit();
        let is_in_decibels = unit == PowerUnit::Milliwatt || self.options.two_way;
        let shortfall = if is_in_decibels { self.shortfall() } else { None };
        Err(ProblemError::Unreachable {
            ids,
            source_count: 1 + self.wired.len(),
            least_power,
            least_range: least_power.and_then(|power| self.range(power)),
            caveat: self.caveat(least_power),
            unit,
            shortfall: shortfall.map(Box::new),
            servable: 0,
        })
    }

    /// From whom each node hears the message, if it does, when all transmit as strongly as they
    /// can.
    pub(super) fn tree_at_full_power(&self) -> Vec<Option<Node>> {
        let mut parents = vec![None; self.node_count()];
        Unreached::new(self).flood(vec![self.source], |from, link| parents[link.to] = Some(from));
        parents
    }

    /// The least power that would reach every destination if all nodes had it, where that makes sense.
    fn least_common_cap(&self) -> Option<f64> {
        let has_own_radios = self.network.inventory.has_transmitters;
        if self.options.two_way || self.options.max_eirp.is_some() || has_own_radios {
            return None;
        }
        let unlimited =
            Self { radios: Radios::default(), tariff: Tariff::default(), ..self.clone() };
        let needed = unlimited.bottleneck(|_| 1.0)?;
        let setting = self.radios.setting_for(self.source, needed);
        Some(if setting.is_finite() { setting } else { needed })
    }

    /// What else must change for a common `cap` to work, or with none, for any plan to exist.
    fn caveat(&self, cap: Option<f64>) -> &'static str {
        let Some(cap) = cap else {
            let is_mute = |node| {
                let lowest = self.radios.settings.of(node).iter().find(|&&power| power > 0.0);
                lowest.is_some_and(|&lowest| lowest > self.radios.top(node))
            };
            let mute = "; some radio's lowest setting is above its cap or the limit on EIRP";
            return if self.nodes().any(is_mute) { mute } else { "" };
        };
        let has_settings = !self.radios.settings.is_empty();
        let needs_setting = has_settings && self.radios.setting_for(self.source, cap).is_infinite();
        let has_own_caps = self.nodes().any(|node| self.network.cap(node).is_some());
        match (needs_setting, has_own_caps) {
            (false, false) => "",
            (true, false) => ", with a power level that high",
            (false, true) => ", in place of the nodes' own caps",
            (true, true) => ", with a power level that high and in place of the nodes' own caps",
        }
    }

    /// Bisects on the gain. Each tree that is found brings the upper end down to what it needs.
    fn shortfall(&self) -> Option<Shortfall> {
        let with_all_links = Self { medium: self.all_links.clone(), ..self.clone() };
        let mut too_little = 0.0;
        let mut weakest = with_all_links.weakest_link_with(MOST_SHORTFALL)?;
        while weakest.missing - too_little > SHORTFALL_PRECISION {
            let gain = (too_little + weakest.missing.min(MOST_SHORTFALL)) / 2.0;
            match with_all_links.weakest_link_with(gain) {
                Some(better) => weakest = better,
                None => too_little = gain,
            }
        }
        Some(Shortfall {
            margin: self.options.margin.unwrap_or(0.0),
            decibels: weakest.missing,
            from: self.network.id(weakest.from).to_owned(),
            to: self.network.id(weakest.to).to_owned(),
        })
    }

    /// The same problem with `gain` dB more on every link.
    pub(super) fn boosted(&self, gain: f64) -> Self {
        let mut boosted = self.clone();
        boosted.path_loss.scale /= ratio_of(gain);
        boosted.draw_rings();
        boosted.require_answers();
        boosted
    }

    /// The link that lacks most in a tree that would reach all with `gain` dB more. None if there
    /// is no such tree.
    fn weakest_link_with(&self, gain: f64) -> Option<WeakLink> {
        let mut parents = self.boosted(gain).tree_at_full_power();
        if self.destinations().any(|node| parents[node].is_none()) {
            return None;
        }
        let mut weakest = WeakLink { from: self.source, to: self.source, missing: 0.0 };
        let mut consider = |from, to| {
            let missing = 10.0 * libm::log10(self.power_needed(from, to) / self.radios.top(from));
            if missing > weakest.missing {
                weakest = WeakLink { from, to, missing };
            }
        };
        for mut node in self.destinations() {
            while let Some(parent) = parents[node].take() {
                consider(parent, node);
                if self.options.two_way && !self.is_wire(parent, node) {
                    consider(node, parent);
                }
                node = parent;
            }
        }
        Some(weakest)
    }
}
