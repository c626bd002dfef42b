//! The choices that turn a network into a problem.

use crate::{LengthUnit, choose_by_name};
use derive_setters::Setters;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::str::FromStr;

/// What to ask of a network. The default is a broadcast from its first node at kappa 2.
///
/// Result and study files hold this type as it serialises, so a field's name is part of their
/// formats.
///
/// ```
/// let options = mpb_core::Options::default().with_kappa(3.0).with_destinations(["well", "barn"]);
/// assert_eq!(options.destinations.unwrap().len(), 2);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default)]
#[setters(prefix = "with_", strip_option)]
#[non_exhaustive]
pub struct Options {
    /// The id of the source, in place of the network's own.
    #[setters(into)]
    pub source: Option<String>,
    /// The path-loss exponent of equation (1), from 1 to 10. Only for networks with positions.
    pub kappa: Option<f64>,
    /// No node transmits above this power.
    pub max_power: Option<f64>,
    /// No node transmits beyond this distance. Only for networks with positions.
    pub max_range: Option<f64>,
    /// The only powers at which a node can transmit, besides staying silent.
    #[setters(into)]
    pub power_levels: Option<Vec<f64>>,
    /// The ids of the nodes that must be reached, in place of all. Other nodes may still relay.
    #[setters(skip)]
    pub destinations: Option<Vec<String>>,
    /// The price of each of `power_levels`, such as its supply current. The sum of the transmitters'
    /// prices is then minimised.
    #[setters(into)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub power_prices: Option<Vec<f64>>,
    /// What to call the unit of the prices, such as `mA`.
    #[setters(into)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub price_unit: Option<String>,
    /// In MHz. With the network's sensitivity it turns positions into milliwatts: free-space loss
    /// at 1 m, then 10 × kappa dB a decade. Distances under 1 m count as 1 m.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frequency: Option<f64>,
    /// The loss at 1 m in dB, in place of `frequency`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reference_loss: Option<f64>,
    /// In dBi, of each node that has [none of its own](crate::Equipment).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub antenna_gain: Option<f64>,
    /// In dBm. No node's power plus its antenna's gain is above this.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_eirp: Option<f64>,
    /// The fade margin: how many dB above the sensitivity each signal must arrive.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub margin: Option<f64>,
    /// The unit of planar coordinates, if the file does not say. Path loss takes metres otherwise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub length_unit: Option<LengthUnit>,
    /// What is optimised.
    #[serde(skip_serializing_if = "Objective::is_total")]
    pub objective: Objective,
    /// Uses a link only if its receiver's highest power could answer it.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub two_way: bool,
    /// The ids of all the nodes that have the message at the start, as gateways joined by wire do.
    #[setters(skip)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sources: Option<Vec<String>>,
    /// Every destination hears within this many transmissions. An answer has the same limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_hops: Option<usize>,
    /// Which ways messages must be able to go.
    #[serde(skip_serializing_if = "Traffic::is_broadcast")]
    pub traffic: Traffic,
    /// The plan must still work after the loss of any one node, unless that is the only source.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub survive: bool,
}

/// Which ways messages must be able to go, at the planned powers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Traffic {
    /// From a source to every destination.
    #[default]
    Broadcast,
    /// Also from every destination back to a source, by any route.
    RoundTrip,
    /// Only over links that work in both directions.
    Symmetric,
}

impl Traffic {
    /// The names that parse as one.
    pub const NAMES: &[&str] = &["broadcast", "round-trip", "symmetric"];

    fn is_broadcast(&self) -> bool {
        *self == Self::Broadcast
    }
}

impl fmt::Display for Traffic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(Self::NAMES[*self as usize])
    }
}

impl FromStr for Traffic {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        choose_by_name(name, Self::NAMES, [Self::Broadcast, Self::RoundTrip, Self::Symmetric])
    }
}

/// What makes one plan better than another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Objective {
    /// The least total cost.
    #[default]
    Total,
    /// The longest time until the first transmitter's battery runs out, and then the least total.
    Lifetime,
}

impl Objective {
    fn is_total(&self) -> bool {
        *self == Self::Total
    }
}

impl Options {
    /// Reaches only the nodes with these ids.
    #[must_use]
    pub fn with_destinations(self, ids: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { destinations: Some(ids.into_iter().map(Into::into).collect()), ..self }
    }

    /// Starts the message at all the nodes with these ids.
    #[must_use]
    pub fn with_sources(self, ids: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { sources: Some(ids.into_iter().map(Into::into).collect()), ..self }
    }
}
