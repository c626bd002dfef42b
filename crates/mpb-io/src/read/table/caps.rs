//! A column that gives each node its own cap.

use super::figures::Reader;
use super::power_unit;
use super::role::{Role, has_unknown_unit};
use crate::error::Fault;
use mpb_core::{Cap, Network, message, option_as};

/// The cap on each row, where a blank means none. It is empty if there is no such column.
pub(super) fn read(network: &mut Network, reader: &mut Reader) -> Result<Vec<Option<Cap>>, Fault> {
    let Reader { table, columns, .. } = *reader;
    let (role, column) = match (columns.get(Role::MaxPower), columns.get(Role::MaxRange)) {
        (Some(column), None) => (Role::MaxPower, column),
        (None, Some(column)) => (Role::MaxRange, column),
        (Some(_), Some(_)) => {
            return Err(Fault::new(message!(
                "there are caps on both power and range; choose with {} or {}",
                option_as("columns", "max-power=COLUMN"),
                option_as("columns", "max-range=COLUMN")
            )));
        }
        (None, None) => return Ok(Vec::new()),
    };
    let name = table.name(column);
    if has_unknown_unit(&name) && columns.unit(role, table).is_none() {
        return Err(Fault::new(message!(
            "{name} is not in the network's unit; convert it, or leave it out with {}",
            option_as("ignore", column + 1)
        )));
    }
    if role == Role::MaxPower {
        let powers = power_unit::read(role, network, reader)?;
        return Ok(powers.into_iter().map(|power| power.map(Cap::Power)).collect());
    }
    let is_on_earth = columns.get(Role::Latitude).is_some();
    let length = if is_on_earth { Some("m") } else { columns.unit(Role::X, table) };
    let ranges = reader.figures(role, |range, unit| match unit {
        Some("km") if is_on_earth => Ok(range * 1e3),
        Some(unit) if unit.starts_with("db") || length.is_some_and(|length| length != unit) => {
            Err("is not in the network's unit".into())
        }
        _ => Ok(range),
    })?;
    Ok(ranges.into_iter().map(|range| range.map(Cap::Range)).collect())
}
