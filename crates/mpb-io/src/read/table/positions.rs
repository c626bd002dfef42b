//! A table with a row for each node.

use super::attributes::Attributes;
use super::cells::{Table, counts_up};
use super::columns::Columns;
use super::role::{Role, unit_of};
use crate::error::{Fault, quoted};
use crate::read::context::Context;
use crate::read::number::{is_blank, is_number};
use mpb_core::{Network, Node, Positions};
use std::collections::HashSet;

pub(in crate::read) fn read(
    table: &Table,
    columns: &Columns,
    context: &mut Context,
) -> Result<Network, Fault> {
    table.refuse_totals(columns, Role::Id)?;
    let mark = table.decimal_mark(&columns.numeric(), context)?;
    let axes = [Role::X, Role::Y, Role::Z, Role::Longitude, Role::Latitude];
    let axes: Vec<usize> = axes.into_iter().filter_map(|role| columns.get(role)).collect();
    check_units(table, &axes)?;
    if let Some(x) = columns.get(Role::X).filter(|&x| unit_of(table.header_name(x)) == Some("deg"))
        && !columns.is_chosen(Role::X)
    {
        return Err(Fault::new(format!(
            "{} is in degrees; say which column is which with --columns lon=COLUMN,lat=COLUMN",
            table.name(x)
        )));
    }
    let values =
        axes.iter().map(|&axis| table.numbers(axis, mark)).collect::<Result<Vec<_>, _>>()?;
    let rows = 0..table.rows.len();
    let pair = |row: usize| [values[0][row], values[1][row]];
    let (kind, positions) = if columns.get(Role::Latitude).is_some() {
        ("WGS84 positions, in metres,", Positions::Geographic(rows.map(pair).collect()))
    } else if let [x, y, z] = &values[..] {
        ("3-D positions", Positions::Spatial(rows.map(|row| [x[row], y[row], z[row]]).collect()))
    } else {
        ("2-D positions", Positions::Planar(rows.map(pair).collect()))
    };
    let id_column = id_column(table, columns, context)?;
    let (ids, origin) = match id_column {
        Some(column) => (table.column(column).map(str::to_owned).collect(), table.name(column)),
        None => {
            ((1..=table.rows.len()).map(|row| row.to_string()).collect(), "row numbers".to_owned())
        }
    };
    let names: Vec<String> = axes.iter().map(|&axis| table.name(axis)).collect();
    let mut network = Network::from_positions(ids, positions)
        .map_err(|error| Fault::from_model(&error, |row| table.rows[row].place))?;
    if let Some(unit) = axes.iter().find_map(|&axis| unit_of(table.header_name(axis))?.parse().ok())
    {
        network = network.with_length_unit(unit);
    }
    let network =
        Attributes { table, columns, mark, owner: &Node::new }.add_to(network, context)?;
    context.traits.push(format!("{kind} from {}; ids from {origin}", names.join(", ")));
    Ok(network)
}

fn check_units(table: &Table, axes: &[usize]) -> Result<(), Fault> {
    let mut units = axes.iter().filter_map(|&axis| Some((axis, unit_of(table.header_name(axis))?)));
    let Some((first, unit)) = units.next() else { return Ok(()) };
    units.find(|(_, other)| *other != unit).map_or(Ok(()), |(second, _)| {
        Err(Fault::new(format!(
            "{} and {} are in different units; convert one, or pick others with --columns",
            table.name(first),
            table.name(second)
        )))
    })
}

/// The column of ids. One that is called `id` or was chosen must be sound; a guess gives way.
fn id_column(
    table: &Table,
    columns: &Columns,
    context: &mut Context,
) -> Result<Option<usize>, Fault> {
    let is_label = table.header_name(0).is_empty()
        || !table.column(0).any(is_number)
        || counts_up(table.column(0));
    let is_open = table.header.is_some() && !columns.is_chosen(Role::Id) && !columns.is_used(0);
    let first = (is_open && is_label && !table.column(0).all(str::is_empty)).then_some(0);
    let Some(column) = columns.get(Role::Id).or(first) else { return Ok(None) };
    let name = table.name(column);
    if columns.is_chosen(Role::Id) || name.eq_ignore_ascii_case("id") {
        return match table.rows.iter().find(|row| row.cell(column).is_empty()) {
            Some(row) => {
                Err(row.place.fault("the id is missing; --columns id= numbers the rows instead"))
            }
            None => Ok(Some(column)),
        };
    }
    let mut seen = HashSet::with_capacity(table.rows.len());
    for row in &table.rows {
        let flaw = match row.cell(column) {
            id if is_blank(id) => "has a gap".to_owned(),
            id if !seen.insert(id) => format!("repeats {}", quoted(id)),
            _ => continue,
        };
        context.notes.push(format!(
            "{name} {flaw} at {}, so the ids are row numbers from 1; --columns id=COLUMN picks others",
            row.place
        ));
        return Ok(None);
    }
    Ok(Some(column))
}
