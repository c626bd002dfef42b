//! Reading a column that a table may or may not have.

use super::cells::{Row, Table};
use super::columns::Columns;
use super::role::Role;
use crate::error::{Fault, quoted};
use crate::quantity::Quantity;
use crate::read::context::Context;
use crate::read::number::{self, is_blank};
use crate::read::options::Decimal;
use mpb_core::{Message, message, option_as};
use unicode_normalization::UnicodeNormalization;

/// The units that a cell may name after its number, longest first.
const CELL_UNITS: [&str; 10] = ["dbm", "dbi", "dbd", "db", "mw", "uw", "ft", "w", "m", "%"];

pub(super) struct Reader<'r, 'o> {
    pub(super) table: &'r Table<'r>,
    pub(super) columns: &'r Columns,
    /// That of the columns that must hold numbers.
    pub(super) mark: Decimal,
    pub(super) context: &'r mut Context<'o>,
}

impl Reader<'_, '_> {
    /// Whether there is a column of `role`, which the first edition of the rules did not read.
    pub(super) fn has_new(&self, role: Role) -> bool {
        self.columns.find(role, self.table).is_some() && self.context.amends()
    }

    /// The `quantity` on each row, in its own unit.
    pub(super) fn quantities(
        &mut self,
        role: Role,
        quantity: Quantity,
        makes_sense: impl Fn(f64) -> bool,
    ) -> Result<Vec<Option<f64>>, Fault> {
        let values = self.figures(role, |value, unit| {
            let value = quantity.convert(value, unit).filter(|&value| makes_sense(value));
            value.ok_or_else(|| quantity.expectation())
        })?;
        if let Some(column) =
            self.columns.find(role, self.table).filter(|_| self.context.has_radio())
        {
            let name = self.table.name(column);
            for (row, value) in self.table.rows.iter().zip(&values) {
                let Some(value) = *value else { continue };
                self.context.check(quantity, &name, value, row.place)?;
            }
        }
        Ok(values)
    }

    /// What `take` makes of each row's number, and of the unit after it or in the header.
    pub(super) fn figures(
        &mut self,
        role: Role,
        mut take: impl FnMut(f64, Option<&'static str>) -> Result<f64, Message>,
    ) -> Result<Vec<Option<f64>>, Fault> {
        let table = self.table;
        let Some(column) = self.columns.find(role, table) else { return Ok(Vec::new()) };
        let cells = table.rows.iter().map(|row| (row.place, split_unit(row.cell(column)).0));
        let mark = match self.context.options.decimal {
            None if !self.columns.numeric().contains(&column) => {
                number::find_mark(cells, table.has_semicolons).unwrap_or(self.mark)
            }
            _ => self.mark,
        };
        let unit_of_column = self.columns.unit(role, table);
        self.cells(role, |row, cell| {
            if role == Role::Battery && ["mains", "ac"].contains(&&*cell.to_lowercase()) {
                return Ok(None);
            }
            let (digits, unit) = split_unit(cell);
            let value = number::read(digits, mark, "", row.place).map_err(|_| "is not a number")?;
            take(value, unit.or(unit_of_column)).map(Some)
        })
    }

    /// What `take` makes of each row's cell, or none for a blank.
    ///
    /// A column may hold something else than its name suggests, as `radio` may say "LoRa". So one
    /// in which no cell makes sense stays unused and gives no values, unless it was chosen.
    pub(super) fn cells<T>(
        &mut self,
        role: Role,
        mut take: impl FnMut(&Row, &str) -> Result<Option<T>, Message>,
    ) -> Result<Vec<Option<T>>, Fault> {
        let table = self.table;
        let Some(column) = self.columns.find(role, table) else { return Ok(Vec::new()) };
        let name = table.name(column);
        let mut values = Vec::with_capacity(table.rows.len());
        let mut first_fault = None;
        for row in &table.rows {
            let cell = row.cell(column);
            let value = if is_blank(cell) { Ok(None) } else { take(row, cell) };
            if let (Err(cause), None) = (&value, &first_fault) {
                let cause = message!("{name} {} {}", quoted(cell), cause.clone());
                first_fault = Some(row.place.fault(cause));
            }
            values.push(value.unwrap_or(None));
        }
        let makes_sense = values.iter().any(Option::is_some);
        let is_sure = self.columns.is_chosen(role) || self.columns.numeric().contains(&column);
        if let Some(fault) = first_fault.filter(|_| makes_sense || is_sure) {
            return Err(fault.with(message!("{} leaves the column out", option_as("ignore", name))));
        }
        if !makes_sense && !is_sure {
            return Ok(Vec::new());
        }
        self.context.used_columns.push(column);
        self.context.traits.push(format!("{} from {name}", role.name().replace('-', " ")));
        Ok(values)
    }
}

/// A cell's number, and the unit that follows it.
pub(super) fn split_unit(cell: &str) -> (&str, Option<&'static str>) {
    for unit in CELL_UNITS {
        if let Some((digits, end)) = cell.split_at_checked(cell.len().saturating_sub(unit.len()))
            && end.eq_ignore_ascii_case(unit)
        {
            return (digits.trim_end(), Some(unit));
        }
    }
    (cell, None)
}

/// What a cell says, if that is yes or no.
pub(super) fn yes_or_no(cell: &str) -> Option<bool> {
    match &*plain(cell) {
        "yes" | "y" | "true" | "1" | "1.0" => Some(true),
        "no" | "n" | "false" | "0" | "0.0" => Some(false),
        _ => None,
    }
}

/// `word` in small, narrow letters, with no spaces, joining marks or full stop.
pub(super) fn plain(word: &str) -> String {
    let narrow: String = word.nfkc().collect();
    narrow.trim_end_matches('.').to_lowercase().replace(['_', '-', ' '], "")
}
