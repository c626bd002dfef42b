//! The forms of a result.

use mpb_core::{Positions, Problem};
use std::io;
use std::path::Path;

/// A form in which a result can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ResultFormat {
    /// The whole result, which [`SavedResult`](crate::SavedResult) reads back.
    Json,
    /// A row for each node.
    Csv,
    /// A point for each node and a line for each link of the tree; for geographic networks.
    GeoJson,
    /// A summary for a person.
    Report,
    /// A picture.
    Svg,
    /// The same picture in pixels.
    Png,
    /// The same picture as a page for a paper.
    Pdf,
}

impl ResultFormat {
    /// The format that the extension of `path` stands for.
    pub fn from_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_lowercase().as_str() {
            "json" => Some(Self::Json),
            "csv" => Some(Self::Csv),
            "geojson" => Some(Self::GeoJson),
            "txt" => Some(Self::Report),
            "svg" => Some(Self::Svg),
            "png" => Some(Self::Png),
            "pdf" => Some(Self::Pdf),
            _ => None,
        }
    }

    /// Whether it is SVG, PNG or PDF.
    pub fn is_picture(self) -> bool {
        matches!(self, Self::Svg | Self::Png | Self::Pdf)
    }

    /// Refuses a picture in a build without the `plot` feature, and says how to get it.
    pub fn ensure_available(self) -> io::Result<()> {
        if cfg!(feature = "plot") || !self.is_picture() {
            return Ok(());
        }
        let remedy = "this build cannot draw; build or install it again with `--features plot`";
        Err(io::Error::new(io::ErrorKind::Unsupported, remedy))
    }

    /// Whether a result of `problem` can be written in this format.
    pub fn suits(self, problem: &Problem) -> bool {
        self != Self::GeoJson
            || matches!(problem.network().positions(), Some(Positions::Geographic(_)))
    }
}
