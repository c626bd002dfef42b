//! A table with a row for each node.

use super::cells::Table;
use super::columns::Columns;
use super::figures::Reader;
use super::reference::{self, Measure};
use super::role::{Role, unit_of};
use super::{altitudes, attributes, bearing, coordinates, equipment, geometry, ids, unplaced};
use crate::error::Fault;
use crate::read::context::Context;
use crate::read::options::Decimal;
use mpb_core::{Network, Node, Positions, message, option, option_as};

pub(in crate::read) fn read(
    table: &Table,
    columns: &Columns,
    context: &mut Context,
) -> Result<Network, Fault> {
    table.refuse_totals(columns, Role::Id)?;
    let mark = table.decimal_mark(&columns.numeric(), context)?;
    let has_latitude = columns.get(Role::Latitude).is_some();
    let roles: &[Role] = if has_latitude {
        &[Role::Longitude, Role::Latitude]
    } else {
        &[Role::X, Role::Y, Role::Z]
    };
    let roles: Vec<(Role, usize)> =
        roles.iter().filter_map(|&role| Some((role, columns.get(role)?))).collect();
    let axes: Vec<usize> = roles.iter().map(|&(_, column)| column).collect();
    // `longitude_w` is not in watts.
    let is_hemisphere =
        |&axis: &usize| has_latitude && unit_of(table.header_name(axis)) == Some("w");
    if !axes.iter().any(is_hemisphere) {
        check_units(table, &axes)?;
    }
    if let Some(x) = columns.get(Role::X).filter(|&x| unit_of(table.header_name(x)) == Some("deg"))
        && !columns.is_chosen(Role::X)
    {
        return Err(Fault::new(message!(
            "{} is in degrees; say which column is which with {}",
            table.name(x),
            option_as("columns", "lon=COLUMN,lat=COLUMN")
        )));
    }
    let values = roles.iter().map(|&axis| coordinates::read(table, columns, axis, mark, context));
    let mut values = values.collect::<Result<Vec<_>, _>>()?;
    let mut heights = values.split_off(2).pop();
    let mut points: Vec<[f64; 2]> =
        values[0].iter().zip(&values[1]).map(|(&x, &y)| [x, y]).collect();
    drop(values);
    let names: Vec<String> = axes.iter().map(|&axis| table.name(axis)).collect();
    geometry::check(&points, table, columns, context)?;
    let measure = reference::settle(&mut points, [axes[0], axes[1]], table, columns, context)?;
    let is_geographic = measure == Measure::Degrees;

    let has_gap = points.iter().flatten().any(|value| value.is_nan());
    if has_gap && context.options.links.is_some() && !context.options.skip_unplaced {
        context.note("some sites have no position, so no position is used");
        return read_without_any(table, columns, context);
    }
    let (mut ids, origin) = ids::read(table, columns, context)?;
    let named = (&points[..], [names[0].clone(), names[1].clone()]);
    let mut placed = None;
    if let Some(is_placed) = unplaced::placed_rows(table, named, &ids, is_geographic, context)? {
        retain(&mut ids, &is_placed);
        retain(&mut points, &is_placed);
        if let Some(heights) = &mut heights {
            retain(heights, &is_placed);
        }
        placed = Some(table.only(|row| is_placed[row]));
    }
    let table = placed.as_ref().unwrap_or(table);
    let (kind, positions) = match heights {
        _ if is_geographic => ("WGS84 positions, in metres,", Positions::Geographic(points)),
        Some(heights) => {
            if let Some(row) = heights.iter().position(|height| height.is_nan()) {
                return Err(table.rows[row].place.fault(message!(
                    "{} is missing; {} leaves heights out",
                    names[2].clone(),
                    option_as("columns", "z=")
                )));
            }
            let points = points.into_iter().zip(heights).map(|([x, y], z)| [x, y, z]);
            ("3-D positions", Positions::Spatial(points.collect()))
        }
        None => ("2-D positions", Positions::Planar(points)),
    };
    let mut network = Network::from_positions(ids, positions)
        .map_err(|error| Fault::from_model(&error, |row| table.rows[row].place))?;
    let unit_in_name = axes.iter().find_map(|&axis| unit_of(table.header_name(axis))?.parse().ok());
    let unit_of_system = if let Measure::Lengths(unit) = measure { unit } else { None };
    if let Some(unit) = unit_in_name.or(unit_of_system) {
        network = network.with_length_unit(unit);
    }
    let network = with_attributes(network, table, columns, mark, context)?;
    context.traits.push(format!("{kind} from {}; ids from {origin}", names.join(", ")));
    Ok(network)
}

/// Reads sites that have no positions, and so far no links.
pub(super) fn read_without_any(
    table: &Table,
    columns: &Columns,
    context: &mut Context,
) -> Result<Network, Fault> {
    table.refuse_totals(columns, Role::Id)?;
    let mark = table.decimal_mark(&columns.numeric(), context)?;
    let (ids, origin) = ids::read(table, columns, context)?;
    let network = Network::from_links(ids, [])
        .map_err(|error| Fault::from_model(&error, |row| table.rows[row].place))?;
    let network = with_attributes(network, table, columns, mark, context)?;
    context.traits.push(format!("no positions; ids from {origin}"));
    Ok(network)
}

fn with_attributes(
    network: Network,
    table: &Table,
    columns: &Columns,
    mark: Decimal,
    context: &mut Context,
) -> Result<Network, Fault> {
    let reader = &mut Reader { table, columns, mark, context };
    let network = altitudes::add_to(network, reader)?;
    let network = equipment::add_to(network, reader)?;
    let network = attributes::add_to(network, &Node::new, reader)?;
    bearing::settle(table, columns, context)?;
    Ok(network)
}

fn retain<T>(values: &mut Vec<T>, is_kept: &[bool]) {
    let mut is_kept = is_kept.iter();
    values.retain(|_| is_kept.next() == Some(&true));
}

fn check_units(table: &Table, axes: &[usize]) -> Result<(), Fault> {
    let mut units = axes.iter().filter_map(|&axis| Some((axis, unit_of(table.header_name(axis))?)));
    let Some((first, unit)) = units.next() else { return Ok(()) };
    let Some((second, _)) = units.find(|&(_, other)| other != unit) else { return Ok(()) };
    Err(Fault::new(message!(
        "{} and {} are in different units; convert one, or pick others with {}",
        table.name(first),
        table.name(second),
        option("columns")
    )))
}
