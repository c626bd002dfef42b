//! The choices that override what a reader would guess.

use crate::radio::Radio;
use derive_setters::Setters;
use mpb_core::{Choice, is_default, options};
use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, VariantNames};

options! {
    /// How to read a file. The default recognises everything by content. A result file keeps all
    /// the fields.
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Setters)]
    #[serde(default)]
    #[setters(prefix = "with_", strip_option)]
    #[non_exhaustive]
    pub struct ReadOptions => {
        heading: "Reading the file (recognised by content unless these say otherwise)"
    } {
        /// What the file holds.
        pub format: Option<Format> => {},
        /// Columns by name or by number from 1, as in id=mac,x=3,y=4, or in order, as in id,_,x,y.
        /// The roles are id, x, y, z, lat, lon, from, to, cost, gain, loss, rssi, snr, hops,
        /// tx-power, max-power, max-range, cost-factor, battery, relay, antenna-gain, sensitivity,
        /// radio and min-power.
        #[setters(into)]
        pub columns: Option<String> => { value: "ROLE=COLUMN,.." },
        /// What separates cells: one character, or comma, semicolon, tab or space. A space means
        /// any run of blanks.
        pub delimiter: Option<char> => { value: "CHAR" },
        /// The decimal mark.
        pub decimal: Option<Decimal> => { value: "MARK" },
        /// The text encoding, such as windows-1252. By default it is UTF-8.
        #[setters(into)]
        pub encoding: Option<String> => { value: "NAME" },
        /// Ignore this many lines at the top.
        pub skip_lines: usize => { value: "N" },
        /// What a link cost of 0 means.
        pub zeros: Option<Zeros> => { value: "MEANING" },
        /// Each link also works backwards.
        pub undirected: bool => {},
        /// The weakest signal that a receiver hears, for links in dB or with a frequency.
        pub sensitivity: Option<f64> => { unit: "dBm" },
        /// Leave out, and list, the nodes with no position: blank, or at the 0, 0 of a device with
        /// no fix.
        #[serde(skip_serializing_if = "is_default")]
        pub skip_unplaced: bool => {},
        /// What to take of a link that is measured more than once.
        #[serde(skip_serializing_if = "is_default")]
        pub repeats: Option<Repeats> => { value: "RULE" },
        /// The transmit power behind received signal strengths.
        #[serde(skip_serializing_if = "is_default")]
        pub measured_at: Option<f64> => { unit: "dBm" },
        /// The sheet of a workbook. By default it is the only one that holds a network.
        #[setters(into)]
        #[serde(skip_serializing_if = "is_default")]
        pub sheet: Option<String> => { value: "NAME" },
        /// Measured or predicted links between the sites of the first file, in place of path loss.
        #[setters(into)]
        #[serde(skip_serializing_if = "is_default")]
        pub links: Option<String> => { value: "FILE" },
    }
}

impl ReadOptions {
    /// The same options for files that have since been moved or saved again: with the encoding and
    /// the place of the links that `now` gives.
    pub(crate) fn moved_to(&self, now: &Self) -> Self {
        let mut moved = self.clone();
        if moved.links.is_some() && now.links.is_some() {
            moved.links.clone_from(&now.links);
        }
        moved.encoding = now.encoding.clone().or(moved.encoding);
        moved
    }
}

/// What a file holds.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, Display, EnumString, VariantNames,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Format {
    /// A table with a row for each node, as delimited text or JSON.
    Positions,
    /// A table with a row for each link, as delimited text or JSON.
    Links,
    /// A square table of costs, as delimited text or JSON.
    Matrix,
    /// Any of those tables as JSON.
    Json,
    /// GeoJSON points.
    GeoJson,
    /// A TSPLIB instance.
    Tsplib,
    /// MiniZinc data for CSPLib problem 048.
    Dzn,
}

impl Choice for Format {}

impl Format {
    /// Whether it tells what a table means, and leaves the syntax to be recognised.
    pub(super) fn is_table(self) -> bool {
        matches!(self, Self::Positions | Self::Links | Self::Matrix)
    }
}

/// The mark before a number's decimals. The other one may group thousands.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, Display, EnumString, VariantNames,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl Choice for Decimal {}

/// What a link cost of 0 means.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, Display, EnumString, VariantNames,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Zeros {
    /// The link costs nothing.
    Free,
    /// There is no link.
    Missing,
}

impl Choice for Zeros {}

/// What to take of several measurements of a link. Those in dB are combined in dB.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, Display, EnumString, VariantNames,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Repeats {
    /// The middle one, or the mean of the middle two.
    Median,
    /// Their mean.
    Mean,
    /// The one that costs most.
    Worst,
    /// The one that costs least.
    Best,
}

impl Choice for Repeats {}

impl Radio {
    /// Gives `input` the radio's sensitivity, unless it has one.
    pub fn complete_input(&self, input: &mut ReadOptions) {
        input.sensitivity = input.sensitivity.or(self.sensitivity);
    }
}
