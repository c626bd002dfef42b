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
        [1.0, 1e3, 1e-2, 1e-3, 0.3048, 0.9144, 1609.344, 1852.0][self as usize]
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
        let unit = Self::ALL.into_iter().find(|&unit| Self::NAMES[unit as usize] == name);
        unit.ok_or_else(|| format!("{name:?} is not one of {}", Self::NAMES.join(", ")))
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
