//! Nodes that each list their neighbours, as a table of links.

use super::value::Json;
use crate::error::{Fault, Place};
use crate::read::context::Context;
use crate::read::options::Format;
use crate::read::table::cells::{Row, Table};
use crate::read::table::records::Records;
use crate::read::table::request::Request;
use crate::read::table::role::{Role, has_word, names_id, recognise};

/// Words in the name of a list of neighbours, and in that of one of them.
const OF_A_LIST: [&str; 7] =
    ["neighbors", "neighbours", "peers", "links", "edges", "adjacent", "adjacency"];
const OF_ONE: [&str; 3] = ["neighbor", "neighbour", "peer"];
/// The first column, until it is known which end of the link it is.
const OWNER: &str = "(list)";

/// Whether the `nodes` list neighbours that may serve as links: asked for, or where the nodes
/// themselves are no table.
pub(super) fn are_wanted(nodes: &Json, context: &Context) -> Result<bool, Fault> {
    let Some((_, first)) = entries(nodes).find(|(_, node)| !listed_by(node).is_empty()) else {
        return Ok(false);
    };
    let mut records = Records::default();
    records.start(Place::Record(1))?;
    records.add_members(first, "")?;
    let format = context.options.format;
    let is_table = Request::parse(context.options)?.is_wanted_header(&records.header);
    Ok(!is_table && format != Some(Format::Positions))
}

pub(super) fn table<'j>(nodes: &'j Json, context: &mut Context) -> Result<Table<'j>, Fault> {
    let mut records = Records::default();
    for (place, (key, node)) in (1..).map(Place::Record).zip(entries(nodes)) {
        let own_id = || node.members().iter().find(|(key, _)| names_id(key))?.1.text();
        let first_text = || node.members().iter().find_map(|(_, value)| value.text());
        let owner = key.or_else(own_id).or_else(first_text).unwrap_or("");
        for neighbour in listed_by(node) {
            records.start(place)?;
            records.add(OWNER.into(), owner)?;
            records.add_members(neighbour, "")?;
        }
    }
    let mut table = records.into_table()?;
    let request = Request::parse(context.options)?;
    if let Some(header) = table.header.as_mut().filter(|header| !request.is_header(header)) {
        name_the_ends(header, context);
    }
    context.traits.push("lists of neighbours".to_owned());
    Ok(table)
}

/// A node sends to its neighbours, but a signal strength is that with which it heard them.
fn name_the_ends(header: &mut Row, context: &mut Context) {
    let has_role = |name: &str, role| recognise(name).is_some_and(|found| found.0 == role);
    let is_neighbour =
        |name: &str| has_word(name, &OF_ONE) || has_role(name, Role::To) || names_id(name);
    let Some(neighbour) = header.texts().position(is_neighbour) else { return };
    let is_heard = header.texts().any(|name| has_role(name, Role::Rssi));
    if is_heard {
        let note = "each signal strength is taken as that with which a node heard its neighbour";
        context.notes.push(note.to_owned());
    }
    let [owner_end, neighbour_end] = if is_heard { ["to", "from"] } else { ["from", "to"] };
    header.cells[0] = owner_end.into();
    header.cells[neighbour] = neighbour_end.into();
}

/// Each node, with its key if they are the members of an object.
fn entries<'j, 't>(nodes: &'j Json<'t>) -> impl Iterator<Item = (Option<&'j str>, &'j Json<'t>)> {
    let keyed = nodes.members().iter().map(|(key, node)| (Some(&**key), node));
    nodes.items().iter().map(|node| (None, node)).chain(keyed)
}

fn listed_by<'j, 't>(node: &'j Json<'t>) -> &'j [Json<'t>] {
    let holds_objects = |list: &Json| matches!(list.items().first(), Some(Json::Object(_)));
    let mut lists = node.members().iter().filter(|(_, list)| holds_objects(list));
    lists.find(|(key, _)| has_word(key, &OF_A_LIST)).map_or(&[], |(_, list)| list.items())
}
