//! The choices that override what a reader would guess.

use derive_setters::Setters;
use serde::{Deserialize, Serialize};
use std::str::FromStr;

/// How to read a file. The default recognises everything by content. Each field is the `mpb` flag
/// of the same name, and a result file keeps them all.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default)]
#[setters(prefix = "with_", strip_option)]
#[non_exhaustive]
pub struct ReadOptions {
    /// What the file holds.
    pub format: Option<Format>,
    /// Which column holds what, by name or by number from 1 (`id=mac,x=3,y=4`), or every column's
    /// role in order (`id,_,x,y`).
    #[setters(into)]
    pub columns: Option<String>,
    /// What separates cells. A space means any run of blanks.
    pub delimiter: Option<char>,
    /// The decimal mark.
    pub decimal: Option<Decimal>,
    /// The name of the text encoding, such as `windows-1252`.
    #[setters(into)]
    pub encoding: Option<String>,
    /// How many lines to ignore at the top.
    pub skip_lines: usize,
    /// What a link cost of 0 means.
    pub zeros: Option<Zeros>,
    /// Whether each link also works backwards.
    pub undirected: bool,
    /// The weakest signal that a receiver hears, in dBm, for links given as gain or loss in dB, or
    /// for positions with a frequency.
    pub sensitivity: Option<f64>,
    /// Whether to leave out the nodes that have no position.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub skip_unplaced: bool,
    /// What to take of a link that is measured more than once.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub repeats: Option<Repeats>,
    /// The transmit power behind received signal strengths, in dBm.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub measured_at: Option<f64>,
    /// The sheet of a workbook, by name.
    #[setters(into)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    /// A file of links between the sites of the one that is read, whose positions then serve only
    /// for a map.
    #[setters(into)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub links: Option<String>,
}

/// An enum whose values have the same names in flags and in result files.
macro_rules! named_choice {
    ($(#[$about:meta])* $choice:ident { $($(#[$doc:meta])* $value:ident = $name:literal,)* }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum $choice {
            $($(#[$doc])* #[serde(rename = $name)] $value,)*
        }

        impl $choice {
            /// The names that [`FromStr`] takes.
            pub const NAMES: &[&str] = &[$($name),*];
        }

        impl FromStr for $choice {
            type Err = String;

            fn from_str(name: &str) -> Result<Self, String> {
                mpb_core::choose_by_name(name, Self::NAMES, [$(Self::$value),*])
            }
        }
    };
}

named_choice! {
    /// What a file holds.
    Format {
        /// A table with a row for each node, as delimited text or JSON.
        Positions = "positions",
        /// A table with a row for each link, as delimited text or JSON.
        Links = "links",
        /// A square table of costs, as delimited text or JSON.
        Matrix = "matrix",
        /// Any of those tables as JSON.
        Json = "json",
        /// GeoJSON points.
        GeoJson = "geojson",
        /// A TSPLIB instance.
        Tsplib = "tsplib",
        /// MiniZinc data for CSPLib problem 048.
        Dzn = "dzn",
    }
}

impl Format {
    /// Whether it tells what a table means, and leaves the syntax to be recognised.
    pub(super) fn is_table(self) -> bool {
        matches!(self, Self::Positions | Self::Links | Self::Matrix)
    }
}

named_choice! {
    /// The mark before a number's decimals. The other one may group thousands.
    Decimal {
        /// `1,234.5`
        Point = "point",
        /// `1.234,5`
        Comma = "comma",
    }
}

named_choice! {
    /// What a link cost of 0 means.
    Zeros {
        /// The link costs nothing.
        Free = "free",
        /// There is no link.
        Missing = "missing",
    }
}

named_choice! {
    /// What to take of several measurements of a link. Those in dB are combined in dB.
    Repeats {
        /// The middle one, or the mean of the middle two.
        Median = "median",
        /// Their mean.
        Mean = "mean",
        /// The one that costs most.
        Worst = "worst",
        /// The one that costs least.
        Best = "best",
    }
}
