//! Telling that every cost is a whole number, without looking at all n² links.

use super::Problem;
use crate::Positions;
use crate::network::Medium;
use crate::radio::ROUNDING;

impl Problem {
    /// Whether every link is known to cost a whole number, so that a bound can be rounded up.
    #[doc(hidden)]
    pub fn has_whole_costs(&self) -> bool {
        if !self.tariff.prepaid.iter().all(|&prepaid| is_whole(prepaid)) {
            return false;
        }
        if !self.radios.settings.is_empty() {
            return self.has_whole_settings();
        }
        match &*self.medium {
            Medium::Space(space) => self.has_whole_distances(&space.positions),
            Medium::Links(table) => self.nodes().all(|from| {
                let links = &table.by_cost[from];
                links.iter().all(|&link| is_whole(self.through_radio(from, link).cost))
            }),
        }
    }

    fn has_whole_settings(&self) -> bool {
        let Self { radios, tariff, .. } = self;
        let prices = if tariff.prices.is_empty() { &radios.settings } else { &tariff.prices };
        self.nodes()
            .all(|node| prices.of(node).iter().all(|price| is_whole(price * tariff.factor(node))))
    }

    /// Sums and products of whole doubles are whole, also where they are rounded.
    fn has_whole_distances(&self, positions: &Positions) -> bool {
        let coordinates = match positions {
            Positions::Planar(at) => at.as_flattened(),
            Positions::Spatial(at) => at.as_flattened(),
            Positions::Geographic(_) => return false,
        };
        // A link that is a rounding error above its cap costs the cap.
        let cuts_a_whole_cost = |cap: &f64| (cap * ROUNDING).floor() > *cap;
        self.path_loss.keeps_whole_numbers()
            && coordinates.iter().all(|&value| is_whole(value))
            && self.nodes().all(|node| is_whole(self.tariff.factor(node)))
            && !self.radios.caps.iter().any(cuts_a_whole_cost)
    }
}

/// Infinity counts as whole: it is the cost of a link that does not exist.
fn is_whole(value: f64) -> bool {
    value == value.floor()
}
