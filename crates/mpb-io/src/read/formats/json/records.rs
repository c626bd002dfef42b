//! JSON objects as the rows of a table.

use super::value::Json;
use crate::error::{Fault, Place, quoted};
use crate::limits::{MAX_COLUMNS, check_value_count};
use crate::read::table::cells::{Row, Table};
use std::borrow::Cow;
use std::collections::HashMap;

/// Keys whose array of numbers is x, y and perhaps z.
const POINT_KEYS: [&str; 6] = ["position", "pos", "coordinates", "coords", "xy", "xyz"];

/// A table that grows by records, with a column for every key that any of them has.
pub(super) struct Records<'j> {
    pub(super) header: Row<'j>,
    columns: HashMap<Cow<'j, str>, usize>,
    rows: Vec<Row<'j>>,
    /// The column after the last one filled: records mostly repeat their keys in order.
    next: usize,
}

impl Default for Records<'_> {
    fn default() -> Self {
        let header = Row { place: Place::Record(1), cells: Vec::new() };
        Self { header, columns: HashMap::new(), rows: Vec::new(), next: 0 }
    }
}

impl<'j> Records<'j> {
    pub(super) fn start(&mut self, place: Place) -> Result<(), Fault> {
        self.rows.push(Row { place, cells: vec!["".into(); self.header.cells.len()] });
        self.next = 0;
        check_value_count(self.rows.len().saturating_mul(self.header.cells.len()))
    }

    /// Sets a cell of the latest record.
    pub(super) fn add(&mut self, key: Cow<'j, str>, value: &'j str) -> Result<(), Fault> {
        let (names, Some(row)) = (&mut self.header.cells, self.rows.last_mut()) else {
            return Ok(());
        };
        let column = if names.get(self.next) == Some(&key) {
            self.next
        } else {
            *self.columns.entry(key.to_lowercase().into()).or_insert_with(|| {
                names.push(key.clone());
                row.cells.push("".into());
                names.len() - 1
            })
        };
        if names.len() > MAX_COLUMNS {
            return Err(row
                .place
                .fault(format!("the records are past the limit of {MAX_COLUMNS} keys")));
        }
        if !row.cells[column].is_empty() && row.cells[column] != value {
            return Err(row.place.fault(format!("{} is given twice", quoted(&key))));
        }
        row.cells[column] = value.into();
        self.next = column + 1;
        Ok(())
    }

    /// Adds the members of `object`; those of a nested one are named as in `position.x`.
    pub(super) fn add_members(&mut self, object: &'j Json, prefix: &str) -> Result<(), Fault> {
        for (key, value) in object.members() {
            let name = || {
                if prefix.is_empty() { Cow::from(&**key) } else { format!("{prefix}.{key}").into() }
            };
            match value {
                Json::Scalar(text) => self.add(name(), text)?,
                // A longer path names no column, and would be copied for every value under it.
                Json::Object(_) if prefix.len() + key.len() < 200 => {
                    self.add_members(value, &name())?
                }
                Json::Array(_) if POINT_KEYS.contains(&key.to_lowercase().as_str()) => {
                    self.add_point(value)?
                }
                _ => {}
            }
        }
        Ok(())
    }

    pub(super) fn add_point(&mut self, point: &'j Json) -> Result<(), Fault> {
        if let (4.., Some(row)) = (point.items().len(), self.rows.last()) {
            return Err(row.place.fault("a position must have two or three numbers"));
        }
        let mut axes = ["x", "y", "z"].into_iter().zip(point.items());
        axes.try_for_each(|(axis, value)| self.add(axis.into(), value.text().unwrap_or("")))
    }

    pub(super) fn into_table(mut self) -> Result<Table<'j>, Fault> {
        let width = self.header.cells.len();
        if self.rows.is_empty() || width == 0 {
            return Err(Fault::new("the JSON holds no nodes or links"));
        }
        check_value_count(self.rows.len().saturating_mul(width))?;
        self.rows.iter_mut().for_each(|row| row.cells.resize(width, "".into()));
        Ok(Table { header: Some(self.header), rows: self.rows, has_semicolons: false })
    }
}
