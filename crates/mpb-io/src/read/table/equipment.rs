//! The columns that give a site its own radio, antenna, cable, sensitivity and limits.

use super::cells::Table;
use super::columns::Columns;
use super::figures::Reader;
use super::power_unit;
use super::role::Role;
use crate::error::Fault;
use crate::quantity::{ANTENNA_GAIN, CABLE_LOSS, POWER, SENSITIVITY};
use crate::radio::Radio;
use crate::read::context::Context;
use crate::read::number::is_blank;
use crate::read::options::Edition;
use mpb_core::{Equipment, Message, Network, message};
use std::collections::HashMap;
use std::path::PathBuf;

/// Gives the node of each row its equipment.
pub(super) fn add_to(network: Network, reader: &mut Reader) -> Result<Network, Fault> {
    let table = reader.table;
    let mut roles = Role::all().filter(|role| role.is_equipment());
    if roles.all(|role| reader.columns.find(role, table).is_none()) {
        return Ok(network);
    }
    let mut each = radios(reader)?;
    let mut set = |values: Vec<Option<f64>>, field: fn(&mut Equipment) -> &mut Option<f64>| {
        for (own, value) in each.iter_mut().zip(values).filter(|(_, value)| value.is_some()) {
            *field(own) = value;
        }
    };
    let gains = reader.quantities(Role::AntennaGain, ANTENNA_GAIN, |gain| gain.abs() <= 100.0)?;
    set(gains, |own| &mut own.antenna_gain);
    let is_weak = |dbm: f64| (-300.0..0.0).contains(&dbm);
    set(reader.quantities(Role::Sensitivity, SENSITIVITY, is_weak)?, |own| &mut own.sensitivity);
    if reader.has_new(Role::CableLoss) {
        set(reader.quantities(Role::CableLoss, CABLE_LOSS, |_| true)?, |own| &mut own.cable_loss);
    }
    if reader.has_new(Role::MaxEirp) {
        set(reader.quantities(Role::MaxEirp, POWER, |_| true)?, |own| &mut own.max_eirp);
    }
    let locate = |error| Fault::from_model(&error, |row| table.rows[row].place);
    let mut network = network.with_equipment(each.clone()).map_err(locate)?;
    let least_powers = power_unit::read(Role::MinPower, &mut network, reader)?;
    if least_powers.is_empty() {
        return Ok(network);
    }
    for (own, power) in each.iter_mut().zip(least_powers) {
        own.min_power = power;
    }
    network.with_equipment(each).map_err(locate)
}

/// Whether a table of sites names a radio for any of them.
pub(super) fn has_radios(table: &Table, columns: &Columns) -> bool {
    let is_radio = |cell: &str| cell.ends_with(".json") || Radio::named(cell, "").is_ok();
    let column = columns.find(Role::Radio, table).filter(|_| columns.get(Role::From).is_none());
    column.and_then(|at| table.column(at).find(|cell| !is_blank(cell))).is_some_and(is_radio)
}

/// One for each row.
fn radios(reader: &mut Reader) -> Result<Vec<Equipment>, Fault> {
    let context = reader.context.nested(reader.context.options);
    let mut known: HashMap<String, Result<Equipment, Message>> = HashMap::new();
    let mut files = Vec::new();
    let mut radios = reader.cells(Role::Radio, |_, cell| {
        let find = || Ok(find_radio(cell, &context, &mut files)?.equipment());
        known.entry(cell.to_owned()).or_insert_with(find).clone().map(Some)
    })?;
    reader.context.files.append(&mut files);
    radios.resize(reader.table.rows.len(), None);
    Ok(radios.into_iter().map(Option::unwrap_or_default).collect())
}

/// The radio that a cell names: as a result has stored it, built in, or in a `.json` file beside
/// the table, which is then added to `files`.
fn find_radio(cell: &str, context: &Context, files: &mut Vec<PathBuf>) -> Result<Radio, Message> {
    let is_first = context.options.edition == Edition::First;
    let in_common_mode = || context.options.setup.as_ref()?.in_its_mode(&cell.to_lowercase());
    let radio = if let Some(stored) = context.options.site_radios.get(cell) {
        stored.clone()
    } else if cell.to_lowercase().ends_with(".json") {
        let path = context.folder.join(cell);
        let radio = Radio::read(&path).and_then(|it| if is_first { Ok(it) } else { it.checked() });
        files.push(path);
        radio.map_err(|fault| message!("is no radio: {}", fault))?
    } else if let Some(radio) = in_common_mode() {
        radio?
    } else {
        let radio = Radio::named(cell, "is no known radio or .json file")?;
        if is_first { radio.as_it_was() } else { radio }
    };
    if !is_first && context.amends() {
        context.settled.borrow_mut().site_radios.insert(cell.to_owned(), radio.clone());
    }
    Ok(radio)
}
