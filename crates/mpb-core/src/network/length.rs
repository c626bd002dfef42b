//! Units of length.

use serde::{Deserialize, Serialize};
use std::fmt;
use std::str::FromStr;

/// The unit of planar coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it all")]
pub enum LengthUnit {
    Metre,
    Kilometre,
    Centimetre,
    Millimetre,
    Foot,
    Yard,
    Mile,
    NauticalMile,
}

impl LengthUnit {
    /// The symbols that [`FromStr`] takes.
    pub const NAMES: &[&str] = &["m", "km", "cm", "mm", "ft", "yd", "mi", "nmi"];
    const ALL: [Self; 8] = {
        use LengthUnit::*;
        [Metre, Kilometre, Centimetre, Millimetre, Foot, Yard, Mile, NauticalMile]
    };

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

impl fmt::Display for LengthUnit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(Self::NAMES[*self as usize])
    }
}

impl FromStr for LengthUnit {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        crate::choose_by_name(name, Self::NAMES, Self::ALL)
    }
}

impl TryFrom<String> for LengthUnit {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        name.parse()
    }
}

impl From<LengthUnit> for String {
    fn from(unit: LengthUnit) -> Self {
        unit.to_string()
    }
}
