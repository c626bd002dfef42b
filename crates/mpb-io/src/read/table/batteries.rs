//! A column of battery capacities.
//!
//! One of that name may as well hold a voltage, a state of charge or a kind of cell. So a fault in it
//! only gives a note, unless the user has chosen it.

use super::attributes::Attributes;
use super::role::{Role, has_word};
use crate::error::Fault;
use crate::read::context::Context;
use crate::read::number;
use mpb_core::Network;
use std::ops::RangeInclusive;

/// What a cell says in place of a battery.
const MAINS: [&str; 2] = ["mains", "ac"];
/// Words in the name of a voltage or a state of charge.
const OF_READINGS: [&str; 9] =
    ["v", "mv", "volt", "volts", "voltage", "percent", "pct", "level", "soc"];
/// What one lithium cell gives, from empty to full.
const CELL_VOLTS: RangeInclusive<f64> = 2.7..=4.4;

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
            context.notes.push(format!("{name} is not used: {fault}"));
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
        context.notes.push(format!("{name} is used as asked, but {NO_CAPACITY}"));
    }
    let cells = table.rows.iter().map(|row| (row.place, row.cell(column)));
    let chosen_mark = context.options.decimal;
    let mark = chosen_mark.map_or_else(|| number::find_mark(cells, table.has_semicolons), Ok)?;
    let batteries = rows.by_node(rows.numbers(column, mark, &MAINS)?, "battery", network)?;
    if name.eq_ignore_ascii_case("battery") && look_like_volts(&batteries) {
        context.notes.push(format!("{name} is taken as capacities, but looks like volts"));
    }
    network.clone().with_batteries(batteries).map_err(|error| rows.locate(&error))
}

fn names_reading(name: &str) -> bool {
    name.contains('%') || has_word(name, &OF_READINGS)
}

fn look_like_volts(batteries: &[Option<f64>]) -> bool {
    let mut values = batteries.iter().flatten();
    values.clone().any(|value| value.fract() != 0.0) && values.all(|it| CELL_VOLTS.contains(it))
}

/// Tells of a column such as `battery_level`, where the table has no capacities.
fn note_readings(rows: &Attributes, context: &mut Context) {
    let is_reading = |name: &&str| has_word(name, &["battery", "batt"]) && names_reading(name);
    if let Some(name) = rows.table.names().find(is_reading)
        && !rows.columns.is_chosen(Role::Battery)
    {
        context.notes.push(format!("{name} is not used: {NO_CAPACITY}"));
    }
}
