//! A table with a row for each link.

use super::attributes::Attributes;
use super::cells::Table;
use super::columns::Columns;
use super::link_values::LinkValues;
use super::role::Role;
use super::{ids, repeats};
use crate::error::{Fault, quoted};
use crate::read::context::Context;
use crate::read::costs;
use crate::read::options::Zeros;
use crate::wording::counted;
use mpb_core::{Message, Network, Node, PowerUnit, canonical_id, message, option, option_as};
use std::collections::{HashMap, HashSet};

/// Nodes are in the order of `known`, then of first appearance.
pub(super) fn read(
    table: &Table,
    columns: &Columns,
    known: Vec<String>,
    context: &mut Context,
) -> Result<Network, Fault> {
    table.refuse_totals(columns, Role::From)?;
    let values = LinkValues::read(table, columns, context)?;
    let keyed = |(at, id): (usize, &String)| (canonical_id(id).into_owned(), Node::new(at));
    let mut nodes: HashMap<String, Node> = known.iter().enumerate().map(keyed).collect();
    let mut ids = known;
    let ends: Vec<usize> =
        [Role::From, Role::To].into_iter().filter_map(|role| columns.get(role)).collect();
    let mut links = Vec::with_capacity(table.rows.len());
    for (row, &value) in table.rows.iter().zip(&values.by_row) {
        let mut node = |column| match &*ids::plain(row.cell(column), context) {
            "" => Err(row.place.fault(format!("{} is missing", table.name(column)))),
            id if context.is_stranger(id) => Err(row.place.fault(stranger(id))),
            id => Ok(nodes.get(&*canonical_id(id)).copied().unwrap_or_else(|| {
                let node = Node::new(ids.len());
                nodes.insert(canonical_id(id).into_owned(), node);
                ids.push(id.to_owned());
                node
            })),
        };
        links.push((node(ends[0])?, node(ends[1])?, value));
    }
    note_oddities(&links, table, context);
    repeats::combine(&mut links, context);
    for link in links.iter_mut() {
        link.2 = values.cost(link.2);
    }
    let [from, to] = [ends[0], ends[1]].map(|column| table.name(column));
    context.traits.push(format!(
        "{} ({from} -> {to}); {}",
        counted(links.len(), "link"),
        values.meaning
    ));
    let made = costs::from_links(ids, &links, Zeros::Free, |at| table.rows[at].place, context);
    let mut network = made.map_err(|fault| match repeats::has_conflict(&links, context) {
        true => fault.with(message!(
            "{}, mean, worst or best combines measurements",
            option_as("repeats", "median")
        )),
        false => fault,
    })?;
    if values.is_in_milliwatts {
        network = network.with_unit(PowerUnit::Milliwatt);
    }
    network = network.with_path_losses(values.are_path_losses);
    Attributes { table, columns, mark: values.mark, owner: &|row| links[row].0 }
        .add_to(network, context)
}

fn note_oddities(links: &[(Node, Node, f64)], table: &Table, context: &mut Context) {
    let mut loops = links.iter().zip(&table.rows).filter(|((from, to, _), _)| from == to);
    if let Some((_, row)) = loops.next() {
        let count = counted(1 + loops.count(), "link");
        context.note(format!("ignored {count} from a node to itself, from {}", row.place));
    }
    let mut seen = HashSet::new();
    let has_way_back = links.iter().any(|&(from, to, _)| {
        seen.insert((from, to));
        from != to && seen.contains(&(to, from))
    });
    if !has_way_back && !context.options.undirected && links.len() > 1 {
        context.note(message!(
            "every link is listed in one direction only; {} makes them work both ways",
            option("undirected")
        ));
    }
}

/// What is wrong with a link to the node of this `id`.
pub(in crate::read) fn stranger(id: &str) -> Message {
    message!(
        "node {} is not among the sites; {} leaves out the links of such nodes",
        quoted(id),
        option("skip_unplaced")
    )
}
