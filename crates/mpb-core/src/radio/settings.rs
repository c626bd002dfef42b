//! The fixed settings of each node's radio, and their prices.

use crate::network::MODERATE;
use crate::{Message, Network, Node, Options, Transmitter, message, option};
use std::sync::Arc;

/// For each node, a figure for each setting of its radio, from silence upwards. Either every node
/// has such a list, or none has.
#[derive(Clone, Debug, Default)]
pub(crate) struct BySetting {
    /// That of the options.
    pub(crate) common: Arc<[f64]>,
    /// That of each node, or empty if all have the common one.
    each: Arc<[Arc<[f64]>]>,
}

impl BySetting {
    #[inline]
    pub(crate) fn of(&self, node: Node) -> &[f64] {
        self.each.get(node.index()).unwrap_or(&self.common)
    }

    /// The list that every node has, if there is one.
    pub(crate) fn of_all(&self) -> Option<&[f64]> {
        self.each.is_empty().then_some(&self.common)
    }

    /// Whether no list falls anywhere.
    pub(crate) fn rises(&self) -> bool {
        self.each.iter().chain([&self.common]).all(|list| list.is_sorted())
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.common.is_empty() && self.each.is_empty()
    }
}

/// A setting and its price.
pub(crate) struct Offer {
    pub(crate) power: f64,
    pub(crate) price: f64,
}

/// The settings of one radio, and their prices if they have any.
#[derive(Clone, Default)]
struct Offers {
    powers: Arc<[f64]>,
    prices: Arc<[f64]>,
}

/// The powers of the settings, and their prices.
pub(crate) fn settings_and_prices(
    network: &Network,
    options: &Options,
) -> Result<(BySetting, BySetting), Message> {
    let common = Offers::new(options.power_levels.as_deref(), options.power_prices.as_deref())?;
    let each = offers_of_each(network, &common)?;
    let by_setting = |list: fn(&Offers) -> &Arc<[f64]>, what| {
        let Some(having) = each.iter().position(|own| !list(own).is_empty()) else {
            let common = if each.is_empty() { list(&common).clone() } else { Arc::default() };
            return Ok(BySetting { common, each: Arc::default() });
        };
        if let Some(lacking) = each.iter().position(|own| list(own).is_empty()) {
            return Err(message!(
                "node {} has a radio with {what}, and node {} has none, so their costs cannot be \
                 added; {} gives one to the nodes that have none",
                format!("{:?}", network.id(Node::new(having))),
                format!("{:?}", network.id(Node::new(lacking))),
                option("radio")
            ));
        }
        Ok(BySetting {
            common: list(&common).clone(),
            each: each.iter().map(list).cloned().collect(),
        })
    };
    Ok((by_setting(|own| &own.powers, "settings")?, by_setting(|own| &own.prices, "prices")?))
}

/// Empty if no node has a transmitter of its own.
fn offers_of_each(network: &Network, common: &Offers) -> Result<Vec<Offers>, Message> {
    if !network.inventory.has_transmitters {
        return Ok(Vec::new());
    }
    /// A network has few kinds of radio, and their nodes share one list.
    const KINDS_REMEMBERED: usize = 64;
    let mut kinds: Vec<(&Transmitter, Offers)> = Vec::new();
    let mut each = Vec::with_capacity(network.node_count());
    for node in network.nodes() {
        let transmitter = network.equipment(node).transmitter.as_deref();
        let Some(own) = transmitter.filter(|own| own.power_levels.is_some()) else {
            each.push(common.clone());
            continue;
        };
        if let Some((_, offers)) = kinds.iter().find(|(kind, _)| *kind == own) {
            each.push(offers.clone());
            continue;
        }
        let offers = Offers::new(own.power_levels.as_deref(), own.power_prices.as_deref())
            .map_err(|cause| format!("node {:?}: {cause}", network.id(node)))?;
        if kinds.len() < KINDS_REMEMBERED {
            kinds.push((own, offers.clone()));
        }
        each.push(offers);
    }
    Ok(each)
}

impl Offers {
    fn new(levels: Option<&[f64]>, prices: Option<&[f64]>) -> Result<Self, Message> {
        let Some(levels) = levels else {
            if prices.is_some() {
                return Err("prices need power levels".into());
            }
            return Ok(Self::default());
        };
        if prices.is_some_and(|prices| prices.len() != levels.len()) {
            return Err("either every power level has a price, or none".into());
        }
        let mut offers = vec![Offer { power: 0.0, price: 0.0 }];
        for (at, &power) in levels.iter().enumerate() {
            let price = prices.map_or(0.0, |prices| prices[at]);
            if !(0.0..=1e300).contains(&power) {
                return Err(message!("a power level must be finite and 0 or more, not {power:?}"));
            }
            if price != 0.0 && !MODERATE.contains(&price) {
                return Err(message!("a price must be 0, or from 1e-20 to 1e20, not {price:?}"));
            }
            // `abs` turns -0 into 0.
            offers.push(Offer { power: power.abs(), price: price.abs() });
        }
        offers.sort_by(|a, b| a.power.total_cmp(&b.power));
        offers.dedup_by_key(|offer| (offer.power, offer.price));
        if let Some([offer, _]) = offers.array_windows().find(|[a, b]| a.power == b.power) {
            return Err(match offer.power {
                0.0 => "a power of 0 is silence, which has no price; 1 mW is 0dBm".into(),
                power => message!("the power level {power} has two prices"),
            });
        }
        let priced = offers.iter().filter(|_| prices.is_some());
        Ok(Self {
            powers: offers.iter().map(|offer| offer.power).collect(),
            prices: priced.map(|offer| offer.price).collect(),
        })
    }
}
