//! Why a network and options make no problem, and what would mend it.

use crate::network::ids::list_ids;
use crate::{Message, PowerUnit, message, option};

/// Why a network and options make no problem.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ProblemError {
    /// An option is nonsense, or does not fit the network.
    #[error("{0}")]
    BadOption(Message),
    /// Some destinations cannot be reached at any allowed power.
    #[error("{}", Message::from(self.clone()))]
    #[non_exhaustive]
    Unreachable {
        /// The destinations that are cut off.
        ids: Vec<String>,
        /// How many sources fail to reach them.
        source_count: usize,
        /// The least cap, common to all nodes, under which all could be reached, if any would do.
        /// It is not worked out for two-way links, a cap on EIRP or nodes with their own radios.
        least_power: Option<f64>,
        /// The same cap as a distance, if the network has positions.
        least_range: Option<f64>,
        /// What else must change for a plan to exist, as the end of a sentence; often nothing.
        caveat: &'static str,
        /// What that cap is measured in.
        unit: PowerUnit,
        /// What is missing, if powers are in milliwatts or links are two-way, and any gain would
        /// do.
        shortfall: Option<Box<Shortfall>>,
        /// How many destinations could be served if the others were skipped.
        servable: usize,
    },
    /// Every destination is in reach, but no plan meets the requirement.
    #[error("{}", Message::from(self.clone()))]
    #[non_exhaustive]
    Unmet {
        /// Which requirement fails, for whom, and what would mend it.
        cause: Message,
        /// The destinations that it fails for.
        ids: Vec<String>,
        /// The node whose loss makes it fail, if it takes one.
        lost: Option<String>,
        /// The least hop limit that works, if the hop limit is what fails.
        least_hops: Option<usize>,
        /// How many destinations could be served if the others were skipped.
        servable: usize,
    },
}

impl ProblemError {
    /// Whether the options make sense, but no plan exists.
    pub fn is_infeasible(&self) -> bool {
        matches!(self, Self::Unreachable { .. } | Self::Unmet { .. })
    }

    pub(super) fn with_servable(mut self, count: usize) -> Self {
        if let Self::Unreachable { servable, .. } | Self::Unmet { servable, .. } = &mut self {
            *servable = count;
        }
        self
    }
}

impl From<ProblemError> for Message {
    fn from(error: ProblemError) -> Self {
        match error {
            ProblemError::BadOption(cause) => cause,
            ProblemError::Unmet { cause, servable, .. } => with_offer_to_skip(cause, servable),
            ProblemError::Unreachable {
                ids,
                source_count,
                least_power,
                least_range,
                caveat,
                unit,
                shortfall,
                servable,
            } => {
                let remedy = remedy(&shortfall, least_power, least_range, unit, caveat);
                let cause = cut_off(&ids, source_count) + &remedy;
                with_offer_to_skip(cause.into(), servable)
            }
        }
    }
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
    /// The margin in dB that every link is asked to keep.
    pub margin: f64,
}

fn with_offer_to_skip(cause: Message, servable: usize) -> Message {
    if servable == 0 {
        return cause;
    }
    message!(
        "{}; {} plans for the {servable} that can be served",
        cause,
        option("skip_unreachable")
    )
}

fn cut_off(ids: &[String], source_count: usize) -> String {
    let sources = if source_count == 1 { "source" } else { "sources" };
    let noun = if ids.len() == 1 { "node" } else { "nodes" };
    format!("the {sources} cannot reach {} {noun}: {}", ids.len(), list_ids(ids))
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
    if let Some(Shortfall { decibels, from, to, margin }) = shortfall.as_deref() {
        text += &format!("; {:.2} dB are missing, from {from:?} to {to:?}", hundredths(*decibels));
        if *margin > 0.0 {
            text += &format!(", for a margin of {margin} dB");
        }
    }
    if let Some(power) = power {
        text += &format!("; the least common cap that would work is power {power}");
        if unit == PowerUnit::Milliwatt {
            text += &format!(" mW ({:.2} dBm)", hundredths(10.0 * libm::log10(power)));
        } else if let Some(range) = range {
            text += &format!(" (range {range})");
        }
    }
    text += caveat;
    if text.is_empty() { "; no chain of links leads there".to_owned() } else { text }
}
