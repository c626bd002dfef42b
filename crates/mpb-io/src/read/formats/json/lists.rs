//! Finding the lists that hold the network, among all else that a JSON document may have.

use super::shapes;
use super::value::Json;
use crate::error::{Fault, Place, quoted};
use crate::limits::SAMPLE_ROWS;
use crate::read::context::Context;
use crate::read::options::{Format, ReadOptions};
use crate::read::table::records::Records;
use crate::read::table::request::Request;
use mpb_core::{message, option};

/// Keys that name an option of the problem.
const SETTINGS: [&str; 5] = ["kappa", "max_power", "max_range", "power_levels", "destinations"];

pub(super) enum Lists<'j, 't> {
    /// Links, and perhaps the nodes that they join.
    Graph { nodes: Option<&'j Json<'t>>, links: &'j Json<'t> },
    /// Whatever a table may hold.
    One(&'j Json<'t>),
}

pub(super) fn find<'j, 't>(
    document: &'j Json<'t>,
    options: &ReadOptions,
) -> Result<Lists<'j, 't>, Fault> {
    let mut nodes = document.get("nodes");
    let mut links = links_of(document);
    // A list at the top comes before any that lies deeper.
    let has_own_list = document.members().iter().any(|(_, value)| is_collection(value));
    if nodes.is_some() || !has_own_list || options.format == Some(Format::Links) {
        links = links.or_else(|| one_level_down(document, links_of));
    }
    if !has_own_list {
        nodes = nodes.or_else(|| one_level_down(document, |object| object.get("nodes")));
    }
    Ok(match (nodes, links) {
        (nodes, Some(links)) => Lists::Graph { nodes, links },
        (Some(nodes), None) => Lists::One(nodes),
        (None, None) => Lists::One(unwrap(document)?),
    })
}

fn links_of<'j, 't>(object: &'j Json<'t>) -> Option<&'j Json<'t>> {
    object.get("links").or_else(|| object.get("edges")).filter(|links| is_collection(links))
}

/// What `list_of` finds in exactly one member of `document` that is not itself a node.
fn one_level_down<'j, 't>(
    document: &'j Json<'t>,
    list_of: impl Fn(&'j Json<'t>) -> Option<&'j Json<'t>>,
) -> Option<&'j Json<'t>> {
    only(values(document).filter_map(|member| list_of(member).filter(|_| !is_record(member))))
}

/// The collection of records in `document`, which may be the only one inside a wrapping object.
fn unwrap<'j, 't>(document: &'j Json<'t>) -> Result<&'j Json<'t>, Fault> {
    if shapes::is_split(document) {
        return Ok(document);
    }
    let mut collections = document.members().iter().filter(|(_, value)| is_collection(value));
    let Some((first, collection)) = collections.next() else { return unwrap_deeper(document) };
    let Some((second, _)) = collections.next() else { return Ok(collection) };
    let holds_records = |value: &&Json| value.items().first().is_some_and(is_record);
    only(values(document).filter(holds_records)).ok_or_else(|| ambiguous(first, second))
}

/// The same for a `document` none of whose members is a collection.
fn unwrap_deeper<'j, 't>(document: &'j Json<'t>) -> Result<&'j Json<'t>, Fault> {
    if let Some(keyed) = only(values(document).take(SAMPLE_ROWS).filter(|value| is_keyed(value))) {
        return Ok(keyed);
    }
    if document.members().len() > 1 && values(document).any(is_record) {
        return Ok(document);
    }
    if let Some(wrapper) = only(values(document).filter(|value| values(value).any(is_collection))) {
        return unwrap(wrapper);
    }
    let array = only(values(document).filter(|value| !value.items().is_empty()));
    Ok(array.filter(|it| shapes::side_of_flat_matrix(it).is_some()).unwrap_or(document))
}

fn ambiguous(first: &str, second: &str) -> Fault {
    Fault::new(format!(
        "both {} and {} could hold the network; call the right one \"nodes\" or \"links\"",
        quoted(first),
        quoted(second)
    ))
}

fn values<'j, 't>(object: &'j Json<'t>) -> impl Iterator<Item = &'j Json<'t>> {
    object.members().iter().map(|(_, value)| value)
}

fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}

/// Whether the members of `value` are nodes, by their ids.
fn is_keyed(value: &Json) -> bool {
    let [(_, first), (_, second), ..] = value.members() else { return false };
    is_record(first) && is_record(second)
}

fn is_collection(value: &Json) -> bool {
    value.items().first().is_some_and(|item| item.text().is_none())
}

/// Tells of what lies beside the `used` collections and looks like part of the problem.
pub(super) fn note_unused(wrapper: &Json, used: &[&Json], context: &mut Context) {
    let is_used = |value: &Json| used.iter().any(|used| std::ptr::eq(*used, value));
    if is_used(wrapper) {
        return;
    }
    for (key, value) in wrapper.members().iter().filter(|(_, value)| !is_used(value)) {
        if is_record(value.items().first().unwrap_or(value)) {
            context.note(format!(
                "{} is not used; to be in the network, it must be listed with the rest",
                quoted(key)
            ));
        } else if SETTINGS.contains(&&**key) {
            context.note(message!("{key} is not read from the file; pass it as {}", option(key)));
        } else {
            note_unused(value, used, context);
        }
    }
}

/// Whether `value` has the keys of a node's position, or of a link.
fn is_record(value: &Json) -> bool {
    let mut records = Records::default();
    let added = records.start(Place::Record(1)).and_then(|()| records.add_members(value, ""));
    let options = ReadOptions::default();
    added.is_ok() && Request::parse(&options).is_ok_and(|it| it.is_header(&records.header))
}
