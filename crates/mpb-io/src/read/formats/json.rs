//! JSON, or what Python prints, as a table: an array of records or of rows, bare or wrapped in an
//! object.

mod geojson;
mod members;
pub(super) mod python;
mod shapes;
pub(super) mod value;

use super::delimited::split::strip_comment_marker;
use crate::error::{Fault, Place, quoted};
use crate::read::context::Context;
use crate::read::options::{Format, ReadOptions};
use crate::read::projection::System;
use crate::read::table::cells::Table;
use crate::read::table::graph;
use crate::read::table::records::Records;
use crate::read::table::request::Request;
use mpb_core::Network;
use shapes::table;
use value::Json;

/// Keys that name an option of the problem.
const SETTINGS: [&str; 5] = ["kappa", "max_power", "max_range", "power_levels", "destinations"];

/// A bracket that opens a title, as in `[Nodes]` or `[2024] survey`, does not count.
pub(super) fn is_recognised(text: &str) -> bool {
    if python::is_recognised(text) {
        return true;
    }
    // JSON has no comments, but the message about one should come from its parser.
    let mut text = text.trim_start();
    while strip_comment_marker(text).is_some() {
        text = text.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
    }
    let Some(rest) = text.strip_prefix(['[', '{']) else { return false };
    let is_whole = text.trim_end().ends_with([']', '}']);
    is_whole || rest.trim_start().starts_with(['[', '{', '"'])
}

pub(super) fn read(text: &str, context: &mut Context) -> Result<Network, Fault> {
    let (document, syntax) = match Json::parse(text) {
        Ok(document) => (document, "JSON"),
        Err(fault) => {
            let is_python = python::is_recognised(text)
                || !text.contains('"') && text.contains(['(', '\''])
                || text.contains("...");
            let parsed = python::parse(text, Place::Line(1));
            (parsed.map_err(|own| if is_python { own } else { fault })?, "Python values")
        }
    };
    if context.options.format == Some(Format::GeoJson) || geojson::is_recognised(&document) {
        return geojson::read(&document, context);
    }
    if document.get("total_power").is_some() && document.get("format").is_some() {
        return Err(Fault::new("this is a result, where a network is expected"));
    }
    context.traits.push(syntax.to_owned());
    context.system = geojson::crs_name(&document).map(System::named);
    let links = document
        .get("links")
        .or_else(|| document.get("edges"))
        .filter(|links| !links.items().is_empty());
    let mut used: Vec<&Json> = document.get("nodes").into_iter().chain(links).collect();
    let network = match (document.get("nodes"), links) {
        (nodes, Some(links)) => read_graph(&document, nodes, links, context)?,
        (Some(nodes), None) => table(nodes, context)?.into_network(context)?,
        (None, None) => {
            used.push(if shapes::is_split(&document) { &document } else { unwrap(&document)? });
            table(used[0], context)?.into_network(context)?
        }
    };
    note_unused(&document, &used, context);
    // Elsewhere `source` is as likely to credit the data's origin, so it must name a node.
    match document.text_of("source").and_then(|id| network.find(id)) {
        Some(source) => {
            context.traits.insert(0, format!("source {}", quoted(network.id(source))));
            network.with_source(source).map_err(|error| Fault::new(error.to_string()))
        }
        None => {
            let unmatched = document.text_of("source").map(quoted);
            context.notes.extend(
                unmatched.map(|id| format!("source {id} is no node's id, and is not used")),
            );
            Ok(network)
        }
    }
}

/// Tells of what lies beside the `used` collections and looks like part of the problem.
fn note_unused(wrapper: &Json, used: &[&Json], context: &mut Context) {
    let is_used = |value: &Json| used.iter().any(|used| std::ptr::eq(*used, value));
    if is_used(wrapper) {
        return;
    }
    for (key, value) in wrapper.members().iter().filter(|(_, value)| !is_used(value)) {
        if is_record(value.items().first().unwrap_or(value)).unwrap_or(false) {
            context.notes.push(format!(
                "{} is not used; to be in the network, it must be listed with the rest",
                quoted(key)
            ));
        } else if SETTINGS.contains(&&**key) {
            context
                .notes
                .push(format!("{key} is not read from the file; pass it as option `{key}`"));
        } else {
            note_unused(value, used, context);
        }
    }
}

/// Whether `value` has the keys of a node's position, or of a link.
fn is_record(value: &Json) -> Result<bool, Fault> {
    let mut records = Records::default();
    records.start(Place::Record(1))?;
    records.add_members(value, "")?;
    Ok(Request::parse(&ReadOptions::default())?.is_header(&records.header))
}

/// The node-link form that NetworkX and D3 write.
fn read_graph(
    document: &Json,
    nodes: Option<&Json>,
    links: &Json,
    context: &mut Context,
) -> Result<Network, Fault> {
    let mut records = Records::default();
    for (at, node) in nodes.map_or(&[][..], Json::items).iter().enumerate() {
        records.start(Place::Record(at + 1))?;
        node.text().map_or(Ok(()), |id| records.add("id".into(), id))?;
        records.add_members(node, "")?;
    }
    let nodes: Option<Table> = (!records.is_empty()).then(|| records.into_table()).transpose()?;
    let has_positions = nodes
        .iter()
        .flat_map(|nodes| &nodes.header)
        .any(|header| Request::parse(context.options).is_ok_and(|it| it.is_header(header)));
    // Links that will not be used need not make sense.
    let links = match table(links, context) {
        Err(_) if has_positions && context.options.format != Some(Format::Links) => None,
        links => Some(links?),
    };
    graph::read(nodes, links, document.text_of("directed") == Some("false"), context)
}

/// The collection of records in `document`, which may be the only one inside a wrapping object.
fn unwrap<'j, 't>(document: &'j Json<'t>) -> Result<&'j Json<'t>, Fault> {
    let is_collection =
        |value: &Json| value.items().first().is_some_and(|item| item.text().is_none());
    let mut collections = document.members().iter().filter(|(_, value)| is_collection(value));
    match (collections.next(), collections.next(), document.members()) {
        (Some((first, _)), Some((second, _)), _) => Err(Fault::new(format!(
            "both {} and {} could hold the network; call the right one \"nodes\" or \"links\"",
            quoted(first),
            quoted(second)
        ))),
        (Some((_, collection)), ..) => Ok(collection),
        (None, _, [(_, inner)])
            if inner.members().iter().any(|(_, value)| is_collection(value)) =>
        {
            unwrap(inner)
        }
        _ => Ok(document),
    }
}
