//! The choices that override what a reader would guess.

use crate::radio::{Radio, Setup};
use derive_setters::Setters;
use mpb_core::{Choice, Options, RADIO_OPTIONS, is_default, options};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use strum::{Display, EnumString, VariantNames};

type RadiosByName = BTreeMap<String, Radio>;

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
        /// crc, pdr, tx-power, max-power, max-range, cost-factor, battery, relay, role,
        /// antenna-gain, antenna-height, cable-loss, max-eirp, sensitivity, radio and min-power. A
        /// unit may follow, as in max-power=limit:dBm.
        #[setters(into)]
        pub columns: Option<String> => { value: "ROLE=COLUMN,.." },
        /// These columns do not bear on the answer.
        #[serde(skip_serializing_if = "is_default")]
        pub ignore: Option<Vec<String>> => { value: "COLUMN,.." },
        /// Take data that look like a slip as they stand.
        #[serde(skip_serializing_if = "is_default")]
        pub as_is: bool => {},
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
        pub sensitivity: Option<f64> => { unit: "dBm", heading: RADIO_OPTIONS },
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
        /// Leave out the measured links that delivered a smaller share of their packets. By default
        /// it is 0.9.
        #[serde(skip_serializing_if = "is_default")]
        pub min_pdr: Option<f64> => { value: "SHARE" },
        /// The sheet of a workbook. By default it is the only one that holds a network.
        #[setters(into)]
        #[serde(skip_serializing_if = "is_default")]
        pub sheet: Option<String> => { value: "NAME" },
        /// Measured or predicted links between the sites of the first file, in place of path loss.
        #[setters(into)]
        #[serde(skip_serializing_if = "is_default")]
        pub links: Option<String> => { value: "FILE" },
        /// The radio and the path loss that the network is read for.
        #[doc(hidden)]
        #[setters(skip)]
        #[serde(skip_serializing_if = "is_default")]
        pub setup: Option<Setup>,
        /// The figures of each radio that a cell names, so that a result does not depend on them.
        #[doc(hidden)]
        #[setters(skip)]
        #[serde(skip_serializing_if = "is_default")]
        pub site_radios: RadiosByName,
        /// The rules to read by.
        #[doc(hidden)]
        #[setters(skip)]
        #[serde(skip)]
        pub edition: Edition,
    }
}

/// The rules by which a file is read. A result is checked by those that it was made by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Edition {
    /// They use fewer columns, refuse no slip, and know fewer of the radios' settings.
    First,
    /// Today's.
    #[default]
    Second,
    /// Today's, for a file of which the first would make another network.
    Amended,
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
    /// Gives `input` the radio's sensitivity unless it has one, and tells it the band and the mode.
    pub fn complete_input(&self, input: &mut ReadOptions) {
        input.sensitivity = input.sensitivity.or(self.sensitivity);
        input.setup = Setup::of(Some(self), &Options::default());
    }
}
