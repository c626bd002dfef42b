//! A column of battery capacities. One of that name may as well hold volts or a state of charge.

use super::figures::Reader;
use super::role::{Role, has_word};
use crate::error::Fault;
use std::ops::RangeInclusive;

/// Words in the name of a voltage or a state of charge.
const OF_READINGS: [&str; 9] =
    ["v", "mv", "volt", "volts", "voltage", "percent", "pct", "level", "soc"];
/// What one lithium cell gives, from empty to full.
const CELL_VOLTS: RangeInclusive<f64> = 2.7..=4.4;
/// The charge of the fullest of several batteries. Meshtastic writes 101 for mains.
const FULL_PERCENT: RangeInclusive<f64> = 60.0..=101.0;

/// The capacity on each row, or none for mains. It is empty if no column surely has capacities.
pub(super) fn read(reader: &mut Reader) -> Result<Vec<Option<f64>>, Fault> {
    let Reader { table, columns, .. } = *reader;
    let Some(column) = columns.get(Role::Battery) else { return Ok(Vec::new()) };
    let name = table.header_name(column);
    let take = |capacity: f64, unit: Option<&str>| match unit {
        None if capacity > 0.0 && capacity.is_finite() => Ok(capacity),
        _ => Err("is no capacity".into()),
    };
    let is_chosen = columns.is_chosen(Role::Battery);
    // Only a lifetime needs them, so a doubtful column is left unused and not refused.
    let mut aside = reader.context.nested(reader.context.options);
    let capacities = match (Reader { context: &mut aside, ..*reader }).figures(Role::Battery, take)
    {
        Err(_) if !is_chosen => return Ok(Vec::new()),
        read => read?,
    };
    let names_reading = name.contains('%') || has_word(name, &OF_READINGS);
    let is_like_reading = name.eq_ignore_ascii_case("battery") && are_like_readings(&capacities);
    if !is_chosen && (names_reading || (is_like_reading && aside.amends())) {
        return Ok(Vec::new());
    }
    reader.context.used_columns.append(&mut aside.used_columns);
    reader.context.absorb(aside);
    if has_word(name, &["ah"]) && reader.context.amends() {
        return Ok(capacities.into_iter().map(|amp_hours| Some(1e3 * amp_hours?)).collect());
    }
    Ok(capacities)
}

fn are_like_readings(batteries: &[Option<f64>]) -> bool {
    let values = || batteries.iter().flatten().copied();
    if values().all(|value| value.fract() == 0.0) {
        FULL_PERCENT.contains(&values().fold(0.0, f64::max))
    } else {
        values().all(|value| CELL_VOLTS.contains(&value))
    }
}
