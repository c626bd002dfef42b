//! The syntax of each kind of file, and telling one from another.

mod delimited;
mod dzn;
mod edge_list;
mod foreign;
mod json;
mod k7;
mod lines;
mod ns2;
pub(super) mod packed;
mod point_list;
pub(crate) mod solution;
mod tossim;
mod tsplib;
mod xml;

use super::context::Context;
use super::options::Format;
use super::table::request::Request;
use crate::error::Fault;
use delimited::aligned;
use mpb_core::Network;

type Recogniser = fn(&str) -> bool;
type Reader = fn(&str, &mut Context) -> Result<Network, Fault>;

/// The formats that a text can be seen to have, in the order in which they are tried.
const FORMATS: [(Recogniser, Reader); 9] = [
    (xml::is_recognised, xml::read),
    (k7::is_recognised, k7::read),
    (dzn::is_recognised, dzn::read),
    (json::is_recognised, json::read),
    (tsplib::is_recognised, tsplib::read),
    (ns2::is_recognised, ns2::read),
    (tossim::is_recognised, tossim::read),
    (edge_list::is_recognised, edge_list::read),
    (point_list::is_recognised, point_list::read),
];

/// Reads `text` in the format that the user named, or else in the one that it appears to have.
pub(super) fn read(text: &str, context: &mut Context) -> Result<Network, Fault> {
    let reader: Reader = match context.options.format.filter(|format| !format.is_table()) {
        Some(Format::Json | Format::GeoJson) => json::read,
        Some(Format::Tsplib) => tsplib::read,
        Some(Format::Dzn) => dzn::read,
        _ => FORMATS.iter().find(|format| format.0(text)).map_or(read_table, |format| format.1),
    };
    reader(text, context)
}

fn read_table(text: &str, context: &mut Context) -> Result<Network, Fault> {
    let options = context.options;
    // Whoever names columns or skips lines knows what the file is.
    let is_directed =
        options.columns.is_some() || options.skip_lines > 0 || options.format.is_some();
    if let Some(refusal) = foreign::by_signature(text).filter(|_| !is_directed) {
        return Err(refusal);
    }
    let mut as_delimited = context.nested(options);
    let unboxed = delimited::unboxed(text);
    let table = delimited::read(&unboxed, &mut as_delimited);
    let read = table.and_then(|table| table.into_network(&mut as_delimited));
    if read.is_err() {
        if let Some(refusal) = foreign::by_shape(text).filter(|_| !is_directed) {
            return Err(refusal);
        }
        let request = Request::parse(options)?;
        if let Some(table) = aligned::table(text, &request).filter(|_| options.delimiter.is_none())
        {
            context.traits.push("aligned columns".to_owned());
            return table.into_network(context);
        }
    }
    context.absorb(as_delimited);
    read
}
