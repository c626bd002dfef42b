//! Why a network and options make no problem, and what would mend it.

use super::Problem;
use crate::radio::Radios;
use crate::radio::tariff::Tariff;
use crate::{Node, PowerUnit, Unreached};

/// How many ids a message lists before it counts the rest.
const IDS_SHOWN: usize = 20;
/// A shortfall is sought up to this many dB, and to within this many.
const MOST_SHORTFALL: f64 = 1_000.0;
const SHORTFALL_PRECISION: f64 = 0.001;

/// Why a network and options make no problem.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ProblemError {
    /// An option is nonsense, or does not fit the network.
    #[error("{0}")]
    BadOption(String),
    /// Some destinations cannot be reached at any allowed power.
    #[error("{}{}", cut_off(.ids), remedy(.shortfall, *.least_power, *.least_range, *.unit, .caveat))]
    #[non_exhaustive]
    Unreachable {
        /// The destinations that are cut off.
        ids: Vec<String>,
        /// The least cap, common to all nodes, under which all could be reached, if any would do.
        /// It is not worked out for two-way links.
        least_power: Option<f64>,
        /// The same cap as a distance, if the network has positions.
        least_range: Option<f64>,
        /// What else must change for that cap to work, as the end of a sentence; often nothing.
        caveat: &'static str,
        /// What that cap is measured in.
        unit: PowerUnit,
        /// What is missing, if powers are in milliwatts or links are two-way, and any gain would do.
        shortfall: Option<Box<Shortfall>>,
    },
}

/// The least gain on every link that would let the message reach all, and the link that needs it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shortfall {
    /// The gain.
    pub decibels: f64,
    /// The id of the node that is too weak.
    pub from: String,
    /// The id of the node that does not hear it.
    pub to: String,
}

fn cut_off(ids: &[String]) -> String {
    let shown: Vec<String> = ids.iter().take(IDS_SHOWN).map(|id| format!("{id:?}")).collect();
    let noun = if ids.len() == 1 { "node" } else { "nodes" };
    let text = format!("the source cannot reach {} {noun}: {}", ids.len(), shown.join(", "));
    if ids.len() > IDS_SHOWN { format!("{text} and {} more", ids.len() - IDS_SHOWN) } else { text }
}

fn remedy(
    shortfall: &Option<Box<Shortfall>>,
    power: Option<f64>,
    range: Option<f64>,
    unit: PowerUnit,
    caveat: &str,
) -> String {
    // Rounded up, so that the figure shown is enough.
    let hundredths = |decibels: f64| (decibels * 100.0 - 1e-9).ceil() / 100.0 + 0.0;
    let mut text = String::new();
    if let Some(Shortfall { decibels, from, to }) = shortfall.as_deref() {
        text += &format!("; {:.2} dB are missing, from {from:?} to {to:?}", hundredths(*decibels));
    }
    if let Some(power) = power {
        text += &format!("; the least common cap that would work is power {power}");
        text += &match (unit, range) {
            (PowerUnit::Milliwatt, _) => {
                format!(" mW ({:.2} dBm)", hundredths(10.0 * libm::log10(power)))
            }
            (_, Some(range)) => format!(" (range {range})"),
            (_, None) => String::new(),
        };
        text += caveat;
    }
    if text.is_empty() { "; no chain of links leads there".to_owned() } else { text }
}

impl Problem {
    pub(super) fn check_reachable(&self) -> Result<(), ProblemError> {
        if self.network.positions().is_some() && self.radios.is_unlimited() {
            return Ok(());
        }
        let parents = self.tree_at_full_power();
        let cut_off = self.destinations().filter(|&node| parents[node].is_none());
        let ids: Vec<String> = cut_off.map(|node| self.network.id(node).to_owned()).collect();
        if ids.is_empty() {
            return Ok(());
        }
        let (radios, tariff, two_way) =
            (Radios::default(), Tariff::default(), self.options.two_way);
        let unlimited = Self { radios, tariff, ..self.clone() };
        let needed = if two_way { None } else { unlimited.bottleneck(|_| 1.0) };
        let least_power = needed.map(|needed| {
            Some(self.radios.setting_for(needed))
                .filter(|setting| setting.is_finite())
                .unwrap_or(needed)
        });
        let least_range = least_power.and_then(|power| self.range(power));
        let is_above_the_settings = |power| {
            !self.radios.settings.is_empty() && self.radios.setting_for(power).is_infinite()
        };
        let caveat = match (
            least_power.is_some_and(is_above_the_settings),
            self.nodes().any(|node| self.network.cap(node).is_some()),
        ) {
            (false, false) => "",
            (true, false) => ", with a power level that high",
            (false, true) => ", in place of the nodes' own caps",
            (true, true) => ", with a power level that high and in place of the nodes' own caps",
        };
        let unit = self.network.unit();
        let shortfall =
            (unit == PowerUnit::Milliwatt || two_way).then(|| self.shortfall()).flatten();
        Err(ProblemError::Unreachable {
            ids,
            least_power,
            least_range,
            caveat,
            unit,
            shortfall: shortfall.map(Box::new),
        })
    }

    /// From whom each node hears the message, if it does, when all transmit as strongly as they can.
    fn tree_at_full_power(&self) -> Vec<Option<Node>> {
        let mut parents = vec![None; self.node_count()];
        Unreached::new(self).flood(vec![self.source], |from, link| parents[link.to] = Some(from));
        parents
    }

    /// Bisects on the gain. Each tree that is found brings the upper end down to what it needs.
    fn shortfall(&self) -> Option<Shortfall> {
        let original = Self { medium: self.network.medium.clone(), ..self.clone() };
        let worst_link_with = |gain: f64| {
            let mut boosted = original.clone();
            boosted.path_loss.scale /= libm::pow(10.0, gain / 10.0);
            boosted.require_answers();
            let mut parents = boosted.tree_at_full_power();
            self.destinations().all(|node| parents[node].is_some()).then_some(())?;
            let mut worst = (0.0, self.source, self.source);
            for mut to in self.destinations() {
                while let Some(from) = parents[to].take() {
                    for (from, to) in [(from, to), (to, from)]
                        .into_iter()
                        .take(1 + usize::from(self.options.two_way))
                    {
                        let missing = 10.0
                            * libm::log10(original.power_needed(from, to) / self.radios.top(from));
                        worst = if missing > worst.0 { (missing, from, to) } else { worst };
                    }
                    to = from;
                }
            }
            Some(worst)
        };
        let (mut too_little, mut worst) = (0.0, worst_link_with(MOST_SHORTFALL)?);
        while worst.0 - too_little > SHORTFALL_PRECISION {
            let gain = (too_little + worst.0.min(MOST_SHORTFALL)) / 2.0;
            match worst_link_with(gain) {
                Some(better) => worst = better,
                None => too_little = gain,
            }
        }
        let id = |node| self.network.id(node).to_owned();
        Some(Shortfall { decibels: worst.0, from: id(worst.1), to: id(worst.2) })
    }
}
