//! What a transmission costs, where that is not simply its power.

use crate::Node;
use crate::radio::settings::{BySetting, Offer};
use crate::radio::{ROUNDING, Radios};
use std::sync::Arc;

/// The ceiling of a node that has no links, not even free ones.
pub(crate) const NO_LINKS: f64 = -1.0;

/// Prices, cost factors and the limits that a lifetime sets. A node's costs never fall as the power
/// needed rises, so indexes over distances and raw link costs stay valid.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tariff {
    /// The price of each of the radios' settings; or empty.
    pub(crate) prices: BySetting,
    pub(crate) factors: Option<Arc<[f64]>>,
    /// The most that each node may spend; or empty.
    pub(crate) ceilings: Vec<f64>,
    /// What each node has paid already, so that its costs are only what comes on top; or empty.
    pub(crate) prepaid: Arc<[f64]>,
}

impl Tariff {
    /// Whether every cost is the power itself.
    #[inline]
    pub(crate) fn is_plain(&self) -> bool {
        self.prices.is_empty() && self.factors.is_none() && self.prepaid.is_empty()
    }

    #[inline]
    pub(crate) fn prepaid(&self, node: Node) -> f64 {
        self.prepaid.get(node.index()).copied().unwrap_or(0.0)
    }

    #[inline]
    pub(crate) fn factor(&self, node: Node) -> f64 {
        self.factors.as_ref().map_or(1.0, |factors| factors[node])
    }

    #[inline]
    pub(crate) fn ceiling(&self, node: Node) -> f64 {
        self.ceilings.get(node.index()).copied().unwrap_or(f64::INFINITY)
    }

    /// The tariff in which every cost is its power, with no lifetime to keep to.
    pub(crate) fn in_powers(&self) -> Self {
        if !self.ceilings.contains(&NO_LINKS) {
            return Self::default();
        }
        let lifted = |&ceiling: &f64| if ceiling == NO_LINKS { NO_LINKS } else { f64::INFINITY };
        Self { ceilings: self.ceilings.iter().map(lifted).collect(), ..Self::default() }
    }

    /// The settings that `node` has, from `power` upwards.
    pub(crate) fn offers(
        &self,
        radios: &Radios,
        node: Node,
        power: f64,
    ) -> impl Iterator<Item = Offer> {
        let settings = radios.settings.of(node);
        let first = settings.partition_point(|&setting| setting < power);
        let cap = radios.cap(node);
        let priced = settings.iter().zip(self.prices.of(node)).skip(first);
        priced
            .map(|(&power, &price)| Offer { power, price })
            .take_while(move |offer| offer.power <= cap * ROUNDING)
    }

    /// The least that `node` can spend on `power` or more, which its radio has; or infinity.
    #[inline]
    pub(crate) fn cost(&self, radios: &Radios, node: Node, power: f64) -> f64 {
        if power == f64::INFINITY || (self.is_plain() && self.ceilings.is_empty()) {
            return power;
        }
        let price = if self.prices.is_empty() {
            power
        } else {
            let prices = self.offers(radios, node, power).map(|offer| offer.price);
            prices.fold(f64::INFINITY, f64::min)
        };
        let cost = price * self.factor(node);
        if cost <= self.ceiling(node) {
            (cost - self.prepaid(node)).max(0.0)
        } else {
            f64::INFINITY
        }
    }

    /// No power that `node` has for `cost` is above this, but for rounding.
    #[inline]
    pub(crate) fn power_within(&self, radios: &Radios, node: Node, cost: f64) -> f64 {
        let prepaid = self.prepaid(node);
        let in_all = if prepaid > 0.0 { (cost + prepaid) * ROUNDING } else { cost };
        let cost = in_all.min(self.ceiling(node));
        let factor = self.factor(node);
        if cost == NO_LINKS {
            return 0.0;
        }
        if self.prices.is_empty() {
            return if factor > 0.0 { cost / factor } else { f64::INFINITY };
        }
        let offers = self.offers(radios, node, 0.0);
        let highest = offers.filter(|offer| offer.price * factor <= cost).last();
        highest.map_or(0.0, |offer| offer.power)
    }
}
