//! The choices that turn a network into a problem.

use crate::{Choice, LengthUnit, is_default};
use derive_setters::Setters;
use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, VariantNames};

/// The parts of the help that list options.
const REQUIREMENTS: &str = "Requirements, for auto, exact and search";
#[doc(hidden)]
pub const RADIO_OPTIONS: &str = "Real radios";
#[doc(hidden)]
pub const PROBLEM_OPTIONS: &str = "Problem";

crate::options! {
    /// What to ask of a network. The default is a broadcast from its first node at kappa 2.
    ///
    /// Result and study files hold this type as it serialises, so a field's name is part of their
    /// formats.
    ///
    /// ```
    /// use mpb_core::Options;
    ///
    /// let options = Options::default().with_kappa(3.0).with_destinations(["well", "barn"]);
    /// assert_eq!(options.destinations.unwrap().len(), 2);
    /// ```
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Setters)]
    #[serde(default)]
    #[setters(prefix = "with_", strip_option)]
    #[non_exhaustive]
    pub struct Options => { heading: PROBLEM_OPTIONS } {
        /// The node that has the message. By default it is the file's source, or its first node.
        #[setters(into)]
        pub source: Option<String> => { value: "ID" },
        /// The path-loss exponent, from 1 to 10: reaching distance d takes power d^kappa. By
        /// default it is 2, but a radio's path loss needs it: 2.7 to 4 is usual near the ground.
        pub kappa: Option<f64> => { value: "K" },
        /// No node transmits above this power.
        pub max_power: Option<f64>,
        /// No node transmits beyond this distance.
        pub max_range: Option<f64> => { value: "R" },
        /// The only powers at which a node can transmit, besides staying silent.
        #[setters(into)]
        pub power_levels: Option<Vec<f64>>,
        /// Reach only these nodes. Others may still relay.
        #[setters(skip)]
        pub destinations: Option<Vec<String>> => { value: "ID,ID,.." },
        /// Plan for the destinations that can be served, and list the others.
        #[serde(skip_serializing_if = "is_default")]
        pub skip_unreachable: bool => {},
        /// The price of each of `power_levels`, such as its supply current. The sum of the
        /// transmitters' prices is then minimised.
        #[setters(into)]
        #[serde(skip_serializing_if = "is_default")]
        pub power_prices: Option<Vec<f64>>,
        /// What to call the unit of the prices, such as `mA`.
        #[setters(into)]
        #[serde(skip_serializing_if = "is_default")]
        pub price_unit: Option<String>,
        /// With a sensitivity, it turns positions into dBm: free-space loss at 1 m, then
        /// 10 x kappa dB a decade.
        #[serde(skip_serializing_if = "is_default")]
        pub frequency: Option<f64> => { unit: "MHz", heading: RADIO_OPTIONS },
        /// The loss at 1 m, in place of a frequency.
        #[serde(skip_serializing_if = "is_default")]
        pub reference_loss: Option<f64> => { unit: "dB", heading: RADIO_OPTIONS },
        /// The gain of each node's antenna, unless it has one of its own.
        #[serde(skip_serializing_if = "is_default")]
        pub antenna_gain: Option<f64> => { unit: "dBi", heading: RADIO_OPTIONS },
        /// No node's power plus its antenna's gain is above this. It is 16 for LoRaWAN in Europe.
        #[serde(skip_serializing_if = "is_default")]
        pub max_eirp: Option<f64> => { unit: "dBm", heading: RADIO_OPTIONS },
        /// How far above the sensitivity each signal must arrive, also over links given in dB.
        /// The command line and Python take 10 with a radio, a frequency or a reference loss.
        #[serde(skip_serializing_if = "is_default")]
        pub margin: Option<f64> => { unit: "dB", heading: RADIO_OPTIONS },
        /// The unit of planar coordinates. By default it is that of the header, or metres.
        #[serde(skip_serializing_if = "is_default")]
        pub length_unit: Option<LengthUnit> => { value: "UNIT", heading: RADIO_OPTIONS },
        /// What to optimise: the total, or first the hours of transmitting that the batteries last.
        #[serde(skip_serializing_if = "is_default")]
        pub objective: Objective => { heading: RADIO_OPTIONS },
        /// Use a link only if its receiver's highest power could answer it.
        #[serde(skip_serializing_if = "is_default")]
        pub two_way: bool => { heading: RADIO_OPTIONS },
        /// All of these have the message at the start, as gateways joined by wire do.
        #[setters(skip)]
        #[serde(skip_serializing_if = "is_default")]
        pub sources: Option<Vec<String>> => { value: "ID,ID,..", heading: REQUIREMENTS },
        /// Every destination hears within this many transmissions, and so does an answer.
        /// Meshtastic's default hop limit of 3 is 4 here.
        #[serde(skip_serializing_if = "is_default")]
        pub max_hops: Option<usize> => { value: "N", heading: REQUIREMENTS },
        /// With round-trip, every destination also has a way back to a source. With symmetric, a
        /// link counts only if it works both ways at the planned powers.
        #[serde(skip_serializing_if = "is_default")]
        pub traffic: Traffic => { heading: REQUIREMENTS },
        /// The plan must still work after the loss of any one node, unless that is the only source.
        #[serde(skip_serializing_if = "is_default")]
        pub survive: bool => { heading: REQUIREMENTS },
    }
}

/// Which ways messages must be able to go, at the planned powers.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    Display,
    EnumString,
    VariantNames,
)]
#[strum(serialize_all = "kebab-case")]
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

impl Choice for Traffic {}

/// What makes one plan better than another.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    Display,
    EnumString,
    VariantNames,
)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Objective {
    /// The least total cost.
    #[default]
    Total,
    /// The longest time until the first transmitter's battery runs out, and then the least total.
    Lifetime,
}

impl Choice for Objective {}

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
