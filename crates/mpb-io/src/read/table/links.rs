//! A table with a row for each link, and what all files of link costs share.

use super::attributes::Attributes;
use super::cells::Table;
use super::columns::Columns;
use super::role::{Role, unit_of};
use crate::error::Fault;
use crate::read::context::Context;
use crate::read::costs;
use crate::read::options::Zeros;
use crate::wording::counted;
use mpb_core::{Network, Node, PowerUnit};
use std::collections::{HashMap, HashSet};

/// Nodes are in the order of `known`, then of first appearance.
pub(super) fn read(
    table: &Table,
    columns: &Columns,
    known: Vec<String>,
    context: &mut Context,
) -> Result<Network, Fault> {
    table.refuse_totals(columns, Role::From)?;
    let (role, column) = value_column(table, columns, context)?;
    let mark = table.decimal_mark(&columns.numeric(), context)?;
    let mut costs = table.numbers(column, mark)?;
    let is_in_db = role != Role::Cost;
    if is_in_db {
        convert_decibels(&mut costs, role, columns.is_chosen(role), &table.name(column), context)?;
    }
    let mut ids = known.clone();
    let mut nodes: HashMap<&str, Node> =
        known.iter().enumerate().map(|(at, id)| (id.as_str(), Node::new(at))).collect();
    let ends: Vec<usize> =
        [Role::From, Role::To].into_iter().filter_map(|role| columns.get(role)).collect();
    let mut links = Vec::with_capacity(costs.len());
    for (row, cost) in table.rows.iter().zip(costs) {
        let mut node = |column| match row.cell(column) {
            "" => Err(row.place.fault(format!("{} is missing", table.name(column)))),
            id => Ok(*nodes.entry(id).or_insert_with(|| {
                ids.push(id.to_owned());
                Node::new(ids.len() - 1)
            })),
        };
        links.push((node(ends[0])?, node(ends[1])?, cost));
    }
    note_oddities(&links, table, context);
    let [from, to, value] = [ends[0], ends[1], column].map(|column| table.name(column));
    let meaning = match context.options.sensitivity.filter(|_| is_in_db) {
        Some(dbm) => {
            format!("{} in dB from {value}, as mW at a sensitivity of {dbm} dBm", role.name())
        }
        None => format!("cost from {value}"),
    };
    context.traits.push(format!("{} ({from} -> {to}); {meaning}", counted(links.len(), "link")));
    let mut network =
        costs::from_links(ids, &links, Zeros::Free, |at| table.rows[at].place, context)?;
    if is_in_db || unit_of(&value) == Some("mw") {
        network = network.with_unit(PowerUnit::Milliwatt);
    }
    Attributes { table, columns, mark, owner: &|row| links[row].0 }.add_to(network, context)
}

fn value_column(
    table: &Table,
    columns: &Columns,
    context: &Context,
) -> Result<(Role, usize), Fault> {
    let present = Role::all().filter(|role| role.is_link_value());
    let mut present: Vec<(Role, usize)> =
        present.filter_map(|role| Some((role, columns.get(role)?))).collect();
    if present.len() > 1 {
        present.retain(|(role, _)| (*role == Role::Cost) == context.options.sensitivity.is_none());
    }
    match present[..] {
        [(Role::Cost, column)]
            if matches!(unit_of(table.header_name(column)), Some("db" | "dbm")) =>
        {
            Err(Fault::new(format!(
                "{} is in decibels, which do not add up; name it with --columns gain=COLUMN or \
                 loss=COLUMN, and give --sensitivity",
                table.name(column)
            )))
        }
        [only] => Ok(only),
        _ => Err(Fault::new(
            "there are both gains and losses; choose with --columns gain=COLUMN or loss=COLUMN, and give --sensitivity",
        )),
    }
}

/// Turns gains or losses into the milliwatts that arrive at exactly the receiver's sensitivity.
fn convert_decibels(
    values: &mut [f64],
    role: Role,
    is_chosen: bool,
    name: &str,
    context: &Context,
) -> Result<(), Fault> {
    let Some(sensitivity) = context.options.sensitivity.filter(|dbm| dbm.abs() <= 300.0) else {
        return Err(Fault::new(format!(
            "{name} is in dB, so --sensitivity must give the weakest signal that a receiver hears, \
             from -300 to 300 dBm, as in --sensitivity -95"
        )));
    };
    let sign = if role == Role::Gain { -1.0 } else { 1.0 };
    if !is_chosen && values.iter().all(|value| sign * value < 0.0) {
        return Err(Fault::new(format!(
            "by its sign, {name} makes every signal arrive stronger than it was sent; say what it \
             is with --columns gain=COLUMN or --columns loss=COLUMN"
        )));
    }
    values.iter_mut().for_each(|value| *value = crate::milliwatts(sensitivity + sign * *value));
    Ok(())
}

fn note_oddities(links: &[(Node, Node, f64)], table: &Table, context: &mut Context) {
    let mut loops = links.iter().zip(&table.rows).filter(|((from, to, _), _)| from == to);
    if let Some((_, row)) = loops.next() {
        let count = counted(1 + loops.count(), "link");
        context.notes.push(format!("ignored {count} from a node to itself, from {}", row.place));
    }
    let mut seen = HashSet::new();
    let has_way_back = links.iter().any(|&(from, to, _)| {
        seen.insert((from, to));
        from != to && seen.contains(&(to, from))
    });
    if !has_way_back && !context.options.undirected && links.len() > 1 {
        context.notes.push(
            "every link is listed in one direction only; --undirected makes them work both ways"
                .to_owned(),
        );
    }
}
