//! A column that gives each node its own cap.

use super::cells::Table;
use super::columns::Columns;
use super::power_unit::Milliwatts;
use super::role::{Role, has_unknown_unit, unit_of};
use crate::error::Fault;
use crate::read::context::Context;
use crate::read::number;
use crate::read::options::Decimal;
use mpb_core::{Cap, message, option_as};

/// The cap on each row, if there is such a column. A blank cell means no cap.
pub(super) fn read(
    table: &Table,
    columns: &Columns,
    mark: Decimal,
    milliwatts: Milliwatts,
    context: &mut Context,
) -> Result<Option<Vec<Option<Cap>>>, Fault> {
    let (column, cap): (usize, fn(f64) -> Cap) =
        match (columns.get(Role::MaxPower), columns.get(Role::MaxRange)) {
            (Some(column), None) => (column, Cap::Power),
            (None, Some(column)) => (column, Cap::Range),
            (Some(_), Some(_)) => {
                return Err(Fault::new(message!(
                    "there are caps on both power and range; choose with {} or {}",
                    option_as("columns", "max-power=COLUMN"),
                    option_as("columns", "max-range=COLUMN")
                )));
            }
            (None, None) => return Ok(None),
        };
    let name = table.name(column);
    let unit = unit_of(&name);
    let convert: fn(f64) -> f64 = match to_milliwatts(table, columns, milliwatts) {
        Some(conversion) => conversion,
        _ if unit == Some("km") && columns.get(Role::Latitude).is_some() => {
            |kilometres| kilometres * 1e3
        }
        _ if fits(unit, table, columns) && !has_unknown_unit(&name) => |value| value,
        _ => {
            return Err(Fault::new(message!(
                "{name} is not in the network's unit; convert it, or leave it out with {}",
                option_as("columns", "max-power=,max-range=")
            )));
        }
    };
    if columns.get(Role::MaxPower).is_some() && unit.is_none() {
        milliwatts.note_bare(&name, "max_power_dbm", context);
    }
    context.traits.push(format!("caps from {name}"));
    let caps = table.rows.iter().map(|row| match row.cell(column) {
        cell if number::is_blank(cell) => Ok(None),
        cell => number::read(cell, mark, &name, row.place).map(|value| Some(cap(convert(value)))),
    });
    caps.collect::<Result<_, _>>().map(Some)
}

/// What turns the caps into milliwatts, if they are powers with a unit.
pub(super) fn to_milliwatts(
    table: &Table,
    columns: &Columns,
    milliwatts: Milliwatts,
) -> Option<fn(f64) -> f64> {
    milliwatts.conversion(unit_of(table.header_name(columns.get(Role::MaxPower)?))?)
}

/// Whether a cap in `unit` can be taken as it stands, as far as the header tells.
fn fits(unit: Option<&str>, table: &Table, columns: &Columns) -> bool {
    let length = columns.get(Role::X).and_then(|x| unit_of(table.header_name(x)));
    let length = length.or(columns.get(Role::Latitude).map(|_| "m"));
    match unit {
        Some("db" | "dbm" | "dbw") => false,
        Some(unit) if columns.get(Role::MaxRange).is_some() => {
            length.is_none_or(|length| length == unit)
        }
        // With positions, a power is a length to the power kappa, and has no other unit.
        Some(unit) => columns
            .get(Role::Cost)
            .is_some_and(|cost| unit_of(table.header_name(cost)).is_none_or(|own| own == unit)),
        None => true,
    }
}
