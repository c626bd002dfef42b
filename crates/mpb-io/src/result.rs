//! Writing a result in each format, and reading one back.

mod earlier;
mod geojson;
mod json;
mod listing;
mod rejection;
mod report;
mod saved;
mod solution_file;
mod table;

pub use earlier::EarlierPlan;
pub use rejection::Rejection;
pub use saved::SavedResult;
pub use solution_file::{SolutionFile, Verified};
pub use table::{write_links, write_positions, write_trace};

use crate::format::ResultFormat;
use crate::run::Run;
use mpb_core::{Outcome, Plan, Problem};
use std::io::{self, Write};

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
        _ => write_picture(writer, format, plan, Some((outcome, run))),
    }
}

/// Draws `plan` as SVG, PNG or PDF, under a title that gives the total and the problem if there is
/// an outcome and a run to take them from.
#[cfg_attr(not(feature = "plot"), expect(unused_variables, reason = "this build cannot draw"))]
pub fn write_picture(
    writer: &mut dyn Write,
    format: ResultFormat,
    plan: &Plan,
    title: Option<(&Outcome, &Run)>,
) -> io::Result<()> {
    format.ensure_available()?;
    if !format.is_picture() {
        return Err(io::Error::new(io::ErrorKind::InvalidInput, "a picture is SVG, PNG or PDF"));
    }
    #[cfg(feature = "plot")]
    writer.write_all(&crate::plot::picture(format, plan, title)?)?;
    Ok(())
}
