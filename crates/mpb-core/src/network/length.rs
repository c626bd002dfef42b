//! Units of length.

use crate::Choice;
use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, VariantNames};

/// The unit of planar coordinates.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, Display, EnumString, VariantNames,
)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it all")]
pub enum LengthUnit {
    #[serde(rename = "m")]
    #[strum(serialize = "m")]
    Metre,
    #[serde(rename = "km")]
    #[strum(serialize = "km")]
    Kilometre,
    #[serde(rename = "cm")]
    #[strum(serialize = "cm")]
    Centimetre,
    #[serde(rename = "mm")]
    #[strum(serialize = "mm")]
    Millimetre,
    #[serde(rename = "ft")]
    #[strum(serialize = "ft")]
    Foot,
    #[serde(rename = "yd")]
    #[strum(serialize = "yd")]
    Yard,
    #[serde(rename = "mi")]
    #[strum(serialize = "mi")]
    Mile,
    #[serde(rename = "nmi")]
    #[strum(serialize = "nmi")]
    NauticalMile,
}

impl LengthUnit {
    /// How many metres make one.
    pub fn metres(self) -> f64 {
        match self {
            Self::Metre => 1.0,
            Self::Kilometre => 1e3,
            Self::Centimetre => 1e-2,
            Self::Millimetre => 1e-3,
            Self::Foot => 0.3048,
            Self::Yard => 0.9144,
            Self::Mile => 1609.344,
            Self::NauticalMile => 1852.0,
        }
    }
}

impl Choice for LengthUnit {}
