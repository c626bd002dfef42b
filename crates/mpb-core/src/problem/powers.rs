//! Between what nodes spend, which is all that methods see, and the powers that they transmit at.

use super::Problem;
use crate::tolerance::{SLACK, is_same};
use crate::{LengthUnit, Node, PowerUnit};

impl Problem {
    /// Whether a cost can differ from its power: the settings have prices, or the nodes cost
    /// factors.
    pub fn has_prices(&self) -> bool {
        !self.tariff.is_plain()
    }

    /// Whether some node can raise its power at no cost: its factor is 0, or two settings have one
    /// price.
    #[doc(hidden)]
    pub fn has_free_power(&self) -> bool {
        let has_equal_prices =
            |prices: &[f64]| (1..prices.len()).any(|at| prices[..at].contains(&prices[at]));
        let radios = if self.network.inventory.has_transmitters { self.node_count() } else { 1 };
        self.nodes().take(radios).any(|node| has_equal_prices(self.tariff.prices.of(node)))
            || self.tariff.factors.as_ref().is_some_and(|factors| factors.contains(&0.0))
    }

    /// Whether `node` pays more for each higher setting.
    pub(crate) fn cost_tells_setting(&self, node: Node) -> bool {
        let has_rising_prices = self.tariff.prices.of(node).is_sorted_by(|low, high| low < high);
        self.has_priced_settings() && has_rising_prices && self.tariff.factor(node) > 0.0
    }

    /// Whether the radios have fixed settings, so that power is not continuous.
    pub fn has_settings(&self) -> bool {
        !self.radios.settings.is_empty()
    }

    /// The price of the setting `power` among the options' levels, if they have prices and that is
    /// one.
    pub fn price(&self, power: f64) -> Option<f64> {
        price_among(&self.radios.settings.common, &self.tariff.prices.common, power)
    }

    /// The same among the settings that `node` has.
    pub fn price_at(&self, node: Node, power: f64) -> Option<f64> {
        price_among(self.radios.settings.of(node), self.tariff.prices.of(node), power)
    }

    /// Whether the settings have prices.
    pub fn has_priced_settings(&self) -> bool {
        !self.tariff.prices.is_empty()
    }

    /// What costs are measured in: the prices' unit, such as `mA`, or else `price`, `mW` or plain
    /// `power`. With cost factors it is `weighted mA` and so on.
    pub fn cost_unit(&self) -> String {
        let unit = if self.has_priced_settings() {
            self.options.price_unit.as_deref().unwrap_or("price")
        } else if self.network.unit() == PowerUnit::Milliwatt {
            "mW"
        } else {
            "power"
        };
        if self.network.has_cost_factors() { format!("weighted {unit}") } else { unit.to_owned() }
    }

    /// What a [lifetime](crate::Plan::lifetime) is measured in, if there are batteries.
    pub fn lifetime_unit(&self) -> Option<String> {
        self.network.batteries()?;
        Some(match self.cost_unit().as_str() {
            unit @ ("A" | "mA" | "uA" | "µA" | "W" | "mW") => {
                format!("hours of transmitting, for batteries in {unit}h")
            }
            _ => "battery / cost".to_owned(),
        })
    }

    /// What distances are measured in, if that is known or path loss takes it for granted.
    pub fn length_unit(&self) -> Option<LengthUnit> {
        let assumed = self.network.has_link_budget().then_some(LengthUnit::Metre);
        self.options.length_unit.or(self.network.length_unit()).or(assumed)
    }

    /// The same links and radios, with every cost its power and no lifetime to keep to.
    #[doc(hidden)]
    pub fn in_powers(&self) -> Self {
        let floored = self.nodes().take(self.floors.len());
        let floors = floored.map(|node| self.least_power(node)).collect();
        Self { tariff: self.tariff.in_powers(), floors, ..self.clone() }
    }

    /// What `node` spends on the power that is nearest to a stated one, or more than it may if its
    /// battery forbids that.
    #[doc(hidden)]
    pub fn cost_of_power(&self, node: Node, power: f64) -> f64 {
        /// A setting that is written to six digits may be this much above itself.
        const STATED: f64 = 1.0 + 1e-5;
        let wanted = if self.has_settings() { power / STATED } else { power * STATED };
        let power = self.radios.power_for(node, wanted.min(self.radios.top(node)));
        self.tariff.cost(&self.radios, node, power).clamp(self.floor(node), f64::MAX)
    }

    /// Whether `node` has a power that costs `cost`, whatever its battery allows.
    pub(crate) fn can_spend(&self, node: Node, cost: f64) -> bool {
        let cost = cost + self.tariff.prepaid(node);
        let radios = &self.radios;
        let factor = self.tariff.factor(node);
        if !self.tariff.prices.is_empty() {
            let mut offers = self.tariff.offers(radios, node, 0.0);
            return offers.any(|offer| is_same(offer.price * factor, cost));
        }
        let power = if cost == 0.0 { 0.0 } else { cost / factor };
        let is_within_cap = power.is_finite() && power >= 0.0 && power <= radios.cap(node) * SLACK;
        let is_setting =
            radios.settings.is_empty() || radios.setting_for(node, power / SLACK) <= power * SLACK;
        is_within_cap && is_setting
    }

    /// The power at which `node` spends `cost`, and has at least the power that is `needed`.
    pub(crate) fn power_at(&self, node: Node, cost: f64, needed: f64) -> f64 {
        let needed = needed.max(self.least_power(node));
        let factor = self.tariff.factor(node);
        if self.tariff.prices.is_empty() {
            let is_spare = cost > needed * factor * SLACK;
            return if is_spare { cost / factor } else { needed };
        }
        self.tariff
            .offers(&self.radios, node, needed)
            .filter(|offer| offer.price * factor * SLACK >= cost)
            .min_by(|a, b| (a.price * factor).total_cmp(&(b.price * factor)))
            .map_or(needed, |offer| offer.power)
    }
}

fn price_among(settings: &[f64], prices: &[f64], power: f64) -> Option<f64> {
    let at = settings.iter().position(|&setting| is_same(setting, power))?;
    prices.get(at).copied()
}
