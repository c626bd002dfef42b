//! JSON as a table: an array of records or of rows, bare or wrapped in an object.

mod geojson;
mod records;
mod value;

use super::delimited::split::strip_comment_marker;
use crate::error::{Fault, Place, quoted};
use crate::limits::MAX_COLUMNS;
use crate::read::context::Context;
use crate::read::options::{Format, ReadOptions};
use crate::read::table::cells::{Row, Table};
use crate::read::table::header;
use crate::read::table::request::Request;
use mpb_core::Network;
use records::Records;
use std::borrow::Cow;
use value::Json;

/// Keys that name an option of the problem.
const SETTINGS: [&str; 5] = ["kappa", "max_power", "max_range", "power_levels", "destinations"];

/// A bracket that opens a title, as in `[Nodes]` or `[2024] survey`, does not count.
pub(super) fn is_recognised(text: &str) -> bool {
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
    let document = Json::parse(text)?;
    if context.options.format == Some(Format::GeoJson) || geojson::is_recognised(&document) {
        return geojson::read(&document, context);
    }
    if document.get("total_power").is_some() && document.get("format").is_some() {
        return Err(Fault::new("this is a result, where a network is expected"));
    }
    context.traits.push("JSON".to_owned());
    let nodes = document.get("nodes").map(|nodes| table(nodes, context)).transpose();
    let links = document
        .get("links")
        .or_else(|| document.get("edges"))
        .filter(|links| !links.items().is_empty());
    let mut used: Vec<&Json> = document.get("nodes").into_iter().chain(links).collect();
    let network = match (nodes, links) {
        (_, Some(links)) if !has_positions(&document, context)? => {
            read_graph(&document, links, context)?
        }
        (Ok(Some(nodes)), links) => {
            let note =
                "the links are not used, as the nodes have positions; --format links uses them";
            context.notes.extend(links.map(|_| note.to_owned()));
            nodes.into_network(context)?
        }
        (Err(fault), _) => return Err(fault),
        (Ok(None), _) => {
            used.push(unwrap(&document)?);
            table(used[used.len() - 1], context)?.into_network(context)?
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
            context.notes.push(format!(
                "{key} is not read from the file; pass it as --{}",
                key.replace('_', "-")
            ));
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

fn has_positions(document: &Json, context: &Context) -> Result<bool, Fault> {
    let Some(first) = document.get("nodes").and_then(|nodes| nodes.items().first()) else {
        return Ok(false);
    };
    Ok(is_record(first)? && context.options.format != Some(Format::Links))
}

/// The node-link form that NetworkX and D3 write.
fn read_graph(document: &Json, links: &Json, context: &mut Context) -> Result<Network, Fault> {
    let nodes = document.get("nodes").map_or(&[][..], Json::items);
    let id = |(at, node): (usize, &Json)| {
        let id = node.text().or_else(|| node.text_of("id")).or_else(|| node.text_of("name"));
        id.map(str::to_owned).ok_or_else(|| Place::Record(at + 1).fault("the node has no id"))
    };
    let ids = nodes.iter().enumerate().map(id).collect::<Result<_, _>>()?;
    let undirected = context.options.undirected || document.text_of("directed") == Some("false");
    let options = ReadOptions { undirected, ..context.options.clone() };
    let mut inner = Context { options: &options, traits: Vec::new(), notes: Vec::new() };
    let network = table(links, &mut inner)?.into_network_of(ids, &mut inner)?;
    context.traits.append(&mut inner.traits);
    context.notes.append(&mut inner.notes);
    Ok(network)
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

fn table<'j>(collection: &'j Json, context: &mut Context) -> Result<Table<'j>, Fault> {
    let mut records = Records::default();
    let members = collection.members();
    let request = Request::parse(context.options)?;
    let keys = Row {
        place: Place::Record(1),
        cells: members.iter().take(MAX_COLUMNS).map(|(key, _)| Cow::from(&**key)).collect(),
    };
    if let Some(Json::Array(_)) = collection.items().first() {
        let rows = collection
            .items()
            .iter()
            .enumerate()
            .map(|(at, row)| array_row(row, Place::Record(at + 1)));
        return header::separate(rows.collect::<Result<_, _>>()?, &request, false, context);
    } else if request.is_header(&keys)
        && members.iter().all(|(_, value)| value.members().is_empty())
    {
        // One array for each column, or a single record.
        let length = members.iter().map(|(_, column)| column.items().len()).max().unwrap_or(0);
        for at in 0..length.max(1) {
            records.start(Place::Record(at + 1))?;
            for (key, column) in members {
                records.add(
                    Cow::from(&**key),
                    column.items().get(at).unwrap_or(column).text().unwrap_or(""),
                )?;
            }
        }
    } else {
        let items = collection.items().iter().map(|item| (None, item));
        for (at, (key, record)) in
            items.chain(members.iter().map(|(key, value)| (Some(key), value))).enumerate()
        {
            let place = Place::Record(at + 1);
            records.start(place)?;
            if let Some(key) = key.filter(|_| record.get("id").is_none()) {
                records.add("id".into(), key)?;
            }
            match record {
                Json::Object(_) => records.add_members(record, "")?,
                Json::Array(_) if key.is_some() => records.add_point(record)?,
                _ => {
                    return Err(place.fault(
                        "each node or link must be an object, as in [{\"x\": 1, \"y\": 2}]",
                    ));
                }
            }
        }
    }
    records.into_table()
}

fn array_row<'j>(row: &'j Json, place: Place) -> Result<Row<'j>, Fault> {
    let cells: Option<Vec<Cow<str>>> =
        row.items().iter().map(|cell| cell.text().map(Cow::from)).collect();
    let cells = cells.filter(|cells| (1..=MAX_COLUMNS).contains(&cells.len()));
    let cause = || format!("a row must be an array of 1 to {MAX_COLUMNS} numbers or strings");
    Ok(Row { place, cells: cells.ok_or_else(|| place.fault(cause()))? })
}
