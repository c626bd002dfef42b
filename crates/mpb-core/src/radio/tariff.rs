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
    /// Whether no radio has a setting that is cheaper than a lower one.
    pub(crate) prices_rise: bool,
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
        let first = radios.settings.of(node).partition_point(|&setting| setting < power);
        self.offers_from(radios, node, first)
    }

    /// The same from the setting in the place `first`.
    #[inline]
    fn offers_from(
        &self,
        radios: &Radios,
        node: Node,
        first: usize,
    ) -> impl Iterator<Item = Offer> {
        let cap = radios.cap(node);
        let priced = radios.settings.of(node)[first..].iter().zip(&self.prices.of(node)[first..]);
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
        if self.prices.is_empty() {
            return self.cost_at_price(node, power);
        }
        self.least_cost(node, self.offers(radios, node, power))
    }

    /// The same for a power that is `needed`, whether the radio has it or not.
    #[inline]
    pub(crate) fn cost_of_need(&self, radios: &Radios, node: Node, needed: f64) -> f64 {
        if self.prices.is_empty() {
            return self.cost(radios, node, radios.power_for(node, needed));
        }
        let first = radios.place_of_setting_for(node, needed);
        self.least_cost(node, self.offers_from(radios, node, first))
    }

    /// What the cheapest of `offers` costs `node`, or infinity if there are none.
    #[inline]
    fn least_cost(&self, node: Node, offers: impl Iterator<Item = Offer>) -> f64 {
        let mut prices = offers.map(|offer| offer.price);
        let least = if self.prices_rise { prices.next() } else { prices.reduce(f64::min) };
        least.map_or(f64::INFINITY, |price| self.cost_at_price(node, price))
    }

    #[inline]
    fn cost_at_price(&self, node: Node, price: f64) -> f64 {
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
        let settings = radios.settings.of(node);
        let allowed = settings.partition_point(|&setting| setting <= radios.cap(node) * ROUNDING);
        let prices = &self.prices.of(node)[..allowed];
        prices.iter().rposition(|price| price * factor <= cost).map_or(0.0, |at| settings[at])
    }
}
