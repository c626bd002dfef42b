//! The columns that give a site its own radio, antenna, sensitivity and least power.
//!
//! A column of such a name may as well hold something else, as `radio` may say "LoRa". So one in
//! which no cell makes sense only gets a note, unless the user has chosen it.

use super::cells::{Row, Table};
use super::columns::Columns;
use super::power_unit::Milliwatts;
use super::role::{Role, unit_of};
use crate::error::{Fault, quoted};
use crate::radio::Radio;
use crate::read::context::Context;
use crate::read::number::{self, is_blank};
use crate::read::options::Decimal;
use mpb_core::{Equipment, Message, Network, Node, message, option_as};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// The units that a cell may name after its number, longest first.
const CELL_UNITS: [&str; 7] = ["dbm", "dbi", "dbd", "db", "mw", "uw", "w"];
/// The gain in dBi of a half-wave dipole, against which dBd are measured.
const DIPOLE_GAIN: f64 = 2.15;

/// Gives the node of each row its equipment.
pub(super) fn add_to(
    network: Network,
    table: &Table,
    columns: &Columns,
    context: &mut Context,
) -> Result<Network, Fault> {
    let mut roles = Role::all().filter(|role| role.is_equipment());
    if roles.all(|role| columns.find_secondary(role, table).is_none()) {
        return Ok(network);
    }
    let mut reader = Reader { table, columns, context };
    let mut each = reader.radios()?;
    for (own, gain) in each.iter_mut().zip(reader.gains()?) {
        own.antenna_gain = gain;
    }
    for (own, sensitivity) in each.iter_mut().zip(reader.sensitivities()?) {
        own.sensitivity = sensitivity.or(own.sensitivity);
    }
    let locate = |error| Fault::from_model(&error, |row| table.rows[row].place);
    let network = network.with_equipment(each).map_err(locate)?;
    reader.with_min_powers(network)
}

struct Reader<'r, 'o> {
    table: &'r Table<'r>,
    columns: &'r Columns,
    context: &'r mut Context<'o>,
}

/// A number in a cell, with the unit that follows it or that the header names.
struct Figure {
    value: f64,
    unit: Option<&'static str>,
}

impl Reader<'_, '_> {
    /// One for each row.
    fn radios(&mut self) -> Result<Vec<Equipment>, Fault> {
        let folder = self.context.folder;
        let mut known: HashMap<String, Result<Equipment, Message>> = HashMap::new();
        let mut files = Vec::new();
        let mut radios = self.read(Role::Radio, "radios", |_, cell| {
            let found = known.entry(cell.to_owned()).or_insert_with(|| {
                let radio = find_radio(cell, folder, &mut files);
                radio.map(|radio| radio.equipment())
            });
            found.clone()
        })?;
        self.context.files.append(&mut files);
        radios.resize(self.table.rows.len(), None);
        Ok(radios.into_iter().map(Option::unwrap_or_default).collect())
    }

    fn gains(&mut self) -> Result<Vec<Option<f64>>, Fault> {
        self.figures(Role::AntennaGain, "antenna gains", |figure| match figure.unit {
            None | Some("db" | "dbi") if figure.value.abs() <= 100.0 => Ok(figure.value),
            Some("dbd") if figure.value.abs() <= 100.0 => Ok(figure.value + DIPOLE_GAIN),
            _ => Err("is no gain in dBi".into()),
        })
    }

    fn sensitivities(&mut self) -> Result<Vec<Option<f64>>, Fault> {
        self.figures(Role::Sensitivity, "sensitivities", |figure| match figure.unit {
            None | Some("db" | "dbm") if (-300.0..0.0).contains(&figure.value) => Ok(figure.value),
            _ => Err("is no sensitivity in dBm, such as -120".into()),
        })
    }

    fn with_min_powers(&mut self, mut network: Network) -> Result<Network, Fault> {
        let milliwatts = Milliwatts::of(&network, self.context);
        let mut has_unit = false;
        let mut has_bare = false;
        let powers = self.figures(Role::MinPower, "least powers", |figure| match figure.unit {
            None if figure.value < 0.0 => {
                Err("is below 0; for dBm, name the column min_power_dbm".into())
            }
            None => {
                has_bare = true;
                Ok(figure.value)
            }
            Some(unit) => {
                let convert = milliwatts.conversion(unit).ok_or("is not in the network's unit")?;
                has_unit = true;
                Ok(convert(figure.value))
            }
        })?;
        if powers.is_empty() {
            return Ok(network);
        }
        if has_bare {
            milliwatts.note_bare("min_power", "min_power_dbm", self.context);
        }
        if has_unit {
            network = milliwatts.settle(network);
        }
        let mut each = Vec::with_capacity(powers.len());
        for (row, min_power) in powers.into_iter().enumerate() {
            let mut own = network.equipment(Node::new(row)).clone();
            own.min_power = min_power;
            each.push(own);
        }
        let locate = |error| Fault::from_model(&error, |row| self.table.rows[row].place);
        network.with_equipment(each).map_err(locate)
    }

    /// Like [`Self::read`], for numbers. A failure of `take` says what is wrong with one.
    fn figures(
        &mut self,
        role: Role,
        what: &str,
        mut take: impl FnMut(Figure) -> Result<f64, Message>,
    ) -> Result<Vec<Option<f64>>, Fault> {
        let table = self.table;
        let Some(column) = self.columns.find_secondary(role, table) else { return Ok(Vec::new()) };
        let cells = table.rows.iter().map(|row| (row.place, split_unit(row.cell(column)).0));
        let mark = match self.context.options.decimal {
            Some(mark) => mark,
            None => number::find_mark(cells, table.has_semicolons).unwrap_or(Decimal::Point),
        };
        let unit_of_column = unit_of(table.header_name(column));
        self.read(role, what, |row, cell| {
            let (digits, unit) = split_unit(cell);
            let value = number::read(digits, mark, "", row.place).map_err(|_| "is not a number")?;
            take(Figure { value, unit: unit.or(unit_of_column) })
        })
    }

    /// What `take` makes of each row's cell, or none for a blank. Empty if the column is not used.
    fn read<T>(
        &mut self,
        role: Role,
        what: &str,
        mut take: impl FnMut(&Row, &str) -> Result<T, Message>,
    ) -> Result<Vec<Option<T>>, Fault> {
        let table = self.table;
        let Some(column) = self.columns.find_secondary(role, table) else { return Ok(Vec::new()) };
        let name = table.name(column);
        let mut values = Vec::with_capacity(table.rows.len());
        let mut first_fault = None;
        for row in &table.rows {
            let cell = row.cell(column);
            let value = if is_blank(cell) { Ok(None) } else { take(row, cell).map(Some) };
            if let Err(cause) = &value {
                let fault =
                    || row.place.fault(message!("{name} {} {}", quoted(cell), cause.clone()));
                first_fault.get_or_insert_with(fault);
            }
            values.push(value.unwrap_or(None));
        }
        let makes_sense = values.iter().any(Option::is_some);
        match first_fault {
            Some(fault) if makes_sense || self.columns.is_chosen(role) => {
                return Err(fault.with(message!(
                    "{} leaves the column out",
                    option_as("columns", format!("{}=", role.name()))
                )));
            }
            Some(fault) => self.context.note(message!("{name} is not used: {}", fault)),
            None if makes_sense => self.context.traits.push(format!("{what} from {name}")),
            None => {}
        }
        Ok(if makes_sense { values } else { Vec::new() })
    }
}

/// A cell's number, and the unit that follows it.
fn split_unit(cell: &str) -> (&str, Option<&'static str>) {
    for unit in CELL_UNITS {
        if let Some((digits, end)) = cell.split_at_checked(cell.len().saturating_sub(unit.len()))
            && end.eq_ignore_ascii_case(unit)
        {
            return (digits.trim_end(), Some(unit));
        }
    }
    (cell, None)
}

/// The built-in radio that a cell names, or the one in a `.json` file in `folder`, which is then
/// added to `files`.
fn find_radio(cell: &str, folder: &Path, files: &mut Vec<PathBuf>) -> Result<Radio, Message> {
    if !cell.to_lowercase().ends_with(".json") {
        return Radio::named(cell, "is no known radio or .json file").map_err(Message::from);
    }
    let path = folder.join(cell);
    let radio = Radio::read(&path).map_err(|fault| message!("is no radio: {}", fault))?;
    files.push(path);
    Ok(radio)
}
