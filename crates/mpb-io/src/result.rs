//! Writing a result in each format, and reading one back.

mod geojson;
mod json;
mod listing;
mod report;
mod saved;
mod table;

pub use saved::{Rejection, SavedResult};
pub use table::write_positions;

use crate::run::Run;
use mpb_core::{Outcome, Plan, Positions, Problem};
use std::io::{self, Write};
use std::path::Path;

/// A form in which a result can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ResultFormat {
    /// The whole result, which [`SavedResult`] reads back.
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
            _ => None,
        }
    }

    /// Refuses a picture in a build without the `plot` feature, and says how to get it.
    pub fn ensure_available(self) -> io::Result<()> {
        if cfg!(feature = "plot") || !matches!(self, Self::Svg | Self::Png) {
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

/// Writes an `outcome` of `problem` to `writer`, which should be buffered.
pub fn write_result(
    writer: &mut dyn Write,
    format: ResultFormat,
    problem: &Problem,
    outcome: &Outcome,
    run: &Run,
) -> io::Result<()> {
    let plan = &Plan::new(problem, outcome.solution());
    match format {
        ResultFormat::Json => json::write(writer, plan, outcome, run),
        ResultFormat::Csv => table::write(writer, plan),
        ResultFormat::GeoJson => geojson::write(writer, plan, outcome, run),
        ResultFormat::Report => report::write(writer, plan, outcome, run),
        #[cfg(feature = "plot")]
        ResultFormat::Svg => writer.write_all(crate::plot::svg(plan, outcome, run).as_bytes()),
        #[cfg(feature = "plot")]
        ResultFormat::Png => writer.write_all(&crate::plot::png(plan, outcome, run)?),
        #[cfg(not(feature = "plot"))]
        ResultFormat::Svg | ResultFormat::Png => format.ensure_available(),
    }
}
