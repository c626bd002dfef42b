//! Nodes that each list their neighbours, as a table of links.

use super::value::Json;
use crate::error::{Fault, Place};
use crate::read::context::Context;
use crate::read::options::Format;
use crate::read::table::cells::{Row, Table};
use crate::read::table::records::Records;
use crate::read::table::request::Request;
use crate::read::table::role::{Role, has_word, names_id, recognise};
use std::borrow::Cow;

/// Words in the name of a list of neighbours, and in that of one of them.
const OF_A_LIST: [&str; 7] =
    ["neighbors", "neighbours", "peers", "links", "edges", "adjacent", "adjacency"];
const OF_ONE: [&str; 3] = ["neighbor", "neighbour", "peer"];
/// The first column, until it is known which end of the link it is.
const OWNER: &str = "(list)";

/// A node, with its key if the nodes are the members of an object.
type Entry<'j, 't> = (Option<&'j str>, &'j Json<'t>);

/// Each node that has neighbours, with the array or object that holds them.
pub(super) struct Neighbours<'j, 't>(Vec<(Entry<'j, 't>, &'j Json<'t>)>);

impl<'j, 't> Neighbours<'j, 't> {
    /// `adjacency` is where NetworkX puts the lists, in the order of the `nodes`.
    pub(super) fn of(nodes: &'j Json<'t>, adjacency: Option<&'j Json<'t>>) -> Self {
        if let Some(lists) = adjacency {
            return Self(nodes.entries().zip(lists.items()).collect());
        }
        // As in {"a": {"b": {"weight": 2}}}.
        let first_neighbour = nodes.entries().find_map(|(_, node)| node.members().first());
        let are_bare = first_neighbour.is_some_and(|(key, _)| nodes.get(key).is_some());
        let list = |node| if are_bare { Some(node) } else { listed_by(node) };
        Self(nodes.entries().filter_map(|entry| Some((entry, list(entry.1)?))).collect())
    }

    /// Whether they may serve as links: if asked for, or if the nodes themselves are no table.
    pub(super) fn are_wanted(&self, context: &Context) -> Result<bool, Fault> {
        let Some(((_, first), _)) = self.0.first() else { return Ok(false) };
        let mut records = Records::default();
        records.start(Place::Record(1))?;
        records.add_members(first, "")?;
        let is_table = Request::parse(context.options)?.is_wanted_header(&records.header);
        Ok(!is_table && context.options.format != Some(Format::Positions))
    }
}

pub(super) fn table<'j>(
    all: &Neighbours<'j, '_>,
    context: &mut Context,
) -> Result<Table<'j>, Fault> {
    let mut records = Records::default();
    for (place, &((key, node), list)) in (1..).map(Place::Record).zip(&all.0) {
        let own_id = || node.members().iter().find(|(key, _)| names_id(key))?.1.id();
        let first_text = || node.members().iter().find_map(|(_, value)| value.id());
        let owner = key.map(Cow::from).or_else(own_id).or_else(first_text).unwrap_or_default();
        for (key, neighbour) in list.entries() {
            records.start(place)?;
            records.add(OWNER.into(), owner.clone())?;
            if let Some(key) = key {
                records.add("neighbour".into(), key)?;
            }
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
        context.note(note);
    }
    let [owner_end, neighbour_end] = if is_heard { ["to", "from"] } else { ["from", "to"] };
    header.cells[0] = owner_end.into();
    header.cells[neighbour] = neighbour_end.into();
}

fn listed_by<'j, 't>(node: &'j Json<'t>) -> Option<&'j Json<'t>> {
    let holds_objects = |list: &Json| matches!(list.entries().next(), Some((_, Json::Object(_))));
    let mut lists = node.members().iter().filter(|(_, list)| holds_objects(list));
    lists.find(|(key, _)| has_word(key, &OF_A_LIST)).map(|(_, list)| list)
}
