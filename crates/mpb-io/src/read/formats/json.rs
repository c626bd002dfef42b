//! JSON, or what Python prints, as a table: an array of records or of rows, bare or wrapped in an
//! object.

mod geojson;
mod lists;
mod members;
mod neighbours;
pub(super) mod python;
mod script;
mod shapes;
pub(super) mod value;

use crate::csv_text::strip_comment_marker;
use crate::error::{Fault, Place, quoted};
use crate::read::context::Context;
use crate::read::options::Format;
use crate::read::table::records::Records;
use crate::read::table::request::Request;
use crate::read::table::{graph, link_values};
use lists::Lists;
use mpb_core::Network;
use neighbours::Neighbours;
use shapes::table;
use value::Json;

/// A bracket that opens a title, as in `[Nodes]` or `[2024] survey`, does not count.
pub(super) fn is_recognised(text: &str) -> bool {
    if python::is_recognised(text) || script::is_recognised(text) {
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
    let value = if python::is_recognised(text) { None } else { script::value_in(text) };
    let text = value.as_deref().unwrap_or(text);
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
    let wrapper = &document;
    let document = lists::graph_within(wrapper).filter(|_| context.amends()).unwrap_or(wrapper);
    let text_of = |key| document.text_of(key).or_else(|| wrapper.text_of(key));
    let crs = geojson::crs_name(document).or_else(|| geojson::crs_name(wrapper));
    context.system = crs.map(|name| context.system_named(name));
    let (network, used) = match lists::find(document, context.options)? {
        Lists::Graph { nodes, links } => {
            let network = read_graph(nodes, links, text_of("directed") == Some("false"), context)?;
            (network, nodes.into_iter().chain([links]).collect())
        }
        Lists::One(list) => (read_list(document, list, context)?, vec![list]),
    };
    // NetJSON says there what its costs are.
    if let Some(metric) = text_of("metric").filter(|_| !network.costs_follow_distance()) {
        link_values::refuse_quality(metric, context)?;
    }
    lists::note_unused(wrapper, &used, context)?;
    // Elsewhere `source` is as likely to credit the data's origin, so it must name a node.
    match text_of("source").and_then(|id| network.find(id)) {
        Some(source) => {
            context.traits.insert(0, format!("source {}", quoted(network.id(source))));
            network.with_source(source).map_err(|error| Fault::new(error.to_string()))
        }
        None => {
            if let Some(id) = text_of("source") {
                if network.nodes().any(|node| network.id(node).eq_ignore_ascii_case(id.trim())) {
                    let cause = format!("source {} differs from a node's id by case", quoted(id));
                    context.slip(Fault::new(cause))?;
                }
                context.note(format!("source {} is no node's id, and is not used", quoted(id)));
            }
            Ok(network)
        }
    }
}

/// Reads `list` as a table, or failing that, the neighbours that its nodes list.
fn read_list(document: &Json, list: &Json, context: &mut Context) -> Result<Network, Fault> {
    let mut as_table = context.nested(context.options);
    let read = table(list, &mut as_table).and_then(|table| table.into_network(&mut as_table));
    if read.is_err() {
        let neighbours = Neighbours::of(list, document.get("adjacency"));
        if neighbours.are_wanted(context)? {
            return neighbours::table(&neighbours, context)?.into_network(context);
        }
    }
    context.absorb(as_table);
    read
}

/// The node-link form that NetworkX and D3 write.
fn read_graph(
    nodes: Option<&Json>,
    links: &Json,
    is_undirected: bool,
    context: &mut Context,
) -> Result<Network, Fault> {
    let mut records = Records::default();
    let nodes = nodes.filter(|nodes| nodes.members().is_empty() || context.amends());
    for (at, (key, node)) in nodes.into_iter().flat_map(Json::entries).enumerate() {
        records.start(Place::Record(at + 1))?;
        let key = key.filter(|_| node.get("id").is_none());
        if let Some(id) = key.map(Into::into).or_else(|| node.id()) {
            records.add("id".into(), id)?;
        }
        records.add_members(node, "")?;
    }
    let nodes = records.into_table_if_any()?;
    let has_positions = nodes
        .iter()
        .flat_map(|nodes| &nodes.header)
        .any(|header| Request::parse(context.options).is_ok_and(|it| it.is_header(header)));
    // Links that will not be used need not make sense.
    let links = match table(links, context) {
        Err(_) if has_positions && context.options.format != Some(Format::Links) => None,
        links => Some(links?),
    };
    graph::read(nodes, links, is_undirected, context)
}
