//! The syntax of each kind of file, and telling one from another.

mod delimited;
mod dzn;
mod json;
mod tsplib;

use super::context::Context;
use super::options::Format;
use crate::error::Fault;
use mpb_core::Network;

/// Reads `text` in the format that the user named, or else in the one that it appears to have.
pub(super) fn read(text: &str, context: &mut Context) -> Result<Network, Fault> {
    match context.options.format.filter(|format| !format.is_table()).or_else(|| sniff(text)) {
        Some(Format::Json | Format::GeoJson) => json::read(text, context),
        Some(Format::Tsplib) => tsplib::read(text, context),
        Some(Format::Dzn) => dzn::read(text, context),
        _ => delimited::read(text, context)?.into_network(context),
    }
}

/// The format, unless it is delimited text.
fn sniff(text: &str) -> Option<Format> {
    if json::is_recognised(text) {
        Some(Format::Json)
    } else if tsplib::is_recognised(text) {
        Some(Format::Tsplib)
    } else {
        dzn::is_recognised(text).then_some(Format::Dzn)
    }
}
