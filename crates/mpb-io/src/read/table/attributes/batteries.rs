//! A column of battery capacities.
//!
//! One of that name may as well hold a voltage, a state of charge or a kind of cell. So a fault in
//! it only gives a note, unless the user has chosen it.

use super::Attributes;
use crate::error::Fault;
use crate::read::context::Context;
use crate::read::number;
use crate::read::table::role::{Role, has_word};
use mpb_core::{Network, message};
use std::ops::RangeInclusive;

/// What a cell says in place of a battery.
const MAINS: [&str; 2] = ["mains", "ac"];
/// Words in the name of a voltage or a state of charge.
const OF_READINGS: [&str; 9] =
    ["v", "mv", "volt", "volts", "voltage", "percent", "pct", "level", "soc"];
/// What one lithium cell gives, from empty to full.
const CELL_VOLTS: RangeInclusive<f64> = 2.7..=4.4;
/// The charge of the fullest of several batteries. Meshtastic writes 101 for mains.
const FULL_PERCENT: RangeInclusive<f64> = 60.0..=101.0;

const NO_CAPACITY: &str = "volts and percent are no capacities; give each battery in mAh or Wh";

pub(super) fn add_to(
    network: Network,
    rows: &Attributes,
    context: &mut Context,
) -> Result<Network, Fault> {
    let Some(column) = rows.columns.get(Role::Battery) else {
        note_readings(rows, context);
        return Ok(network);
    };
    let name = rows.table.name(column);
    match with_batteries(&network, rows, column, context) {
        Ok(with_batteries) => {
            context.traits.push(format!("batteries from {name}"));
            Ok(with_batteries)
        }
        Err(fault) if rows.columns.is_chosen(Role::Battery) => Err(fault),
        Err(fault) => {
            context.note(message!("{name} is not used: {}", fault));
            Ok(network)
        }
    }
}

fn with_batteries(
    network: &Network,
    rows: &Attributes,
    column: usize,
    context: &mut Context,
) -> Result<Network, Fault> {
    let table = rows.table;
    let name = table.name(column);
    if names_reading(&name) {
        if !rows.columns.is_chosen(Role::Battery) {
            return Err(Fault::new(NO_CAPACITY));
        }
        context.note(format!("{name} is used as asked, but {NO_CAPACITY}"));
    }
    let cells = table.rows.iter().map(|row| (row.place, row.cell(column)));
    let chosen_mark = context.options.decimal;
    let mark = chosen_mark.map_or_else(|| number::find_mark(cells, table.has_semicolons), Ok)?;
    let batteries = rows.by_node(rows.numbers(column, mark, &MAINS)?, "battery", network)?;
    if let Some(likeness) = likeness(&batteries).filter(|_| name.eq_ignore_ascii_case("battery")) {
        context.note(format!(
            "{name} is taken as capacities, but looks like {likeness}; a unit in its name, as in \
             battery_mah, settles it"
        ));
    }
    network.clone().with_batteries(batteries).map_err(|error| rows.locate(&error))
}

fn names_reading(name: &str) -> bool {
    name.contains('%') || has_word(name, &OF_READINGS)
}

/// What else the values may be.
fn likeness(batteries: &[Option<f64>]) -> Option<&'static str> {
    let values = || batteries.iter().flatten();
    let are_whole = values().all(|value| value.fract() == 0.0);
    let highest = values().fold(0.0, |highest, &value| f64::max(highest, value));
    if are_whole {
        FULL_PERCENT.contains(&highest).then_some("percent")
    } else {
        values().all(|value| CELL_VOLTS.contains(value)).then_some("volts")
    }
}

/// Tells of a column such as `battery_level`, where the table has no capacities.
fn note_readings(rows: &Attributes, context: &mut Context) {
    let is_reading = |name: &&str| has_word(name, &["battery", "batt"]) && names_reading(name);
    if let Some(name) = rows.table.names().find(is_reading)
        && !rows.columns.is_chosen(Role::Battery)
    {
        context.note(format!("{name} is not used: {NO_CAPACITY}"));
    }
}
