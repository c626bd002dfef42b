//! Finding the lists that hold the network, among all else that a JSON document may have.

use super::shapes;
use super::value::Json;
use crate::error::{Fault, Place, quoted};
use crate::limits::SAMPLE_ROWS;
use crate::read::context::Context;
use crate::read::options::{Format, ReadOptions};
use crate::read::table::records::Records;
use crate::read::table::request::Request;
use crate::read::table::role::has_word;
use mpb_core::{message, option};

/// Keys that name an option of the problem.
const SETTINGS: [&str; 5] = ["kappa", "max_power", "max_range", "power_levels", "destinations"];
/// Words in the key of a node, or of nodes, that a file keeps apart from the others.
const OF_NODES: [&str; 9] =
    ["gateway", "gateways", "source", "sink", "base", "root", "relays", "repeaters", "depot"];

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

/// The only object below `document` that has both nodes and links, unless it has either itself.
pub(super) fn graph_within<'j, 't>(document: &'j Json<'t>) -> Option<&'j Json<'t>> {
    if document.get("nodes").or(links_of(document)).is_some() {
        return None;
    }
    let is_graph = |member: &&Json| member.get("nodes").and(links_of(member)).is_some();
    let graph_in = |member| Some(member).filter(is_graph).or_else(|| graph_within(member));
    only(values(document).filter_map(graph_in))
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
pub(super) fn note_unused(
    wrapper: &Json,
    used: &[&Json],
    context: &mut Context,
) -> Result<(), Fault> {
    let is_used = |value: &Json| used.iter().any(|used| std::ptr::eq(*used, value));
    if is_used(wrapper) {
        return Ok(());
    }
    for (key, value) in wrapper.members().iter().filter(|(_, value)| !is_used(value)) {
        let holds_nodes = is_record(value.items().first().unwrap_or(value));
        if holds_nodes && has_word(key, &OF_NODES) {
            let cause = "holds nodes that are not listed with the rest";
            context.slip(Fault::new(format!("{} {cause}", quoted(key))))?;
        }
        if holds_nodes {
            context.note(format!("ignored the key {}", quoted(key)));
        } else if SETTINGS.contains(&&**key) {
            context.note(message!("ignored the key {key}, which only {} sets", option(key)));
        } else {
            note_unused(value, used, context)?;
        }
    }
    Ok(())
}

/// Whether `value` has the keys of a node's position, or of a link.
fn is_record(value: &Json) -> bool {
    let mut records = Records::default();
    let added = records.start(Place::Record(1)).and_then(|()| records.add_members(value, ""));
    let options = ReadOptions::default();
    added.is_ok() && Request::parse(&options).is_ok_and(|it| it.is_header(&records.header))
}
