//! Records of named values, from JSON or XML, as the rows of a table.

use super::cells::{Row, Table};
use crate::error::{Fault, Place, quoted};
use crate::limits::{MAX_COLUMNS, check_value_count};
use crate::read::context::Context;
use crate::read::number::loosely;
use std::borrow::Cow;
use std::collections::HashMap;

/// The columns for a GeoJSON point within a record. It is in degrees, unless the file says
/// otherwise.
pub(in crate::read) const GEOJSON_AXES: [&str; 3] = ["GeoJSON x", "GeoJSON y", "GeoJSON z"];

/// A table that grows by records, with a column for every key that any of them has.
pub(in crate::read) struct Records<'j> {
    pub(in crate::read) header: Row<'j>,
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
    pub(in crate::read) fn start(&mut self, place: Place) -> Result<(), Fault> {
        self.rows.push(Row { place, cells: vec!["".into(); self.header.cells.len()] });
        self.next = 0;
        check_value_count(self.rows.len().saturating_mul(self.header.cells.len()))
    }

    /// Sets a cell of the latest record.
    pub(in crate::read) fn add(
        &mut self,
        key: Cow<'j, str>,
        value: impl Into<Cow<'j, str>>,
    ) -> Result<(), Fault> {
        let value = value.into();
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
        row.cells[column] = value;
        self.next = column + 1;
        Ok(())
    }

    /// Adds the altitude that a map gives with a point, if it counts. A map with none writes 0.
    pub(in crate::read) fn add_altitude(
        &mut self,
        metres: &'j str,
        context: &Context,
    ) -> Result<(), Fault> {
        if context.has_path_loss()
            && loosely(metres).is_some_and(|it| it != 0.0)
            && context.amends()
        {
            self.add("point z".into(), metres)?;
        }
        Ok(())
    }

    /// Where the latest record is.
    pub(in crate::read) fn place(&self) -> Place {
        self.rows.last().unwrap_or(&self.header).place
    }

    pub(in crate::read) fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub(in crate::read) fn into_table_if_any(self) -> Result<Option<Table<'j>>, Fault> {
        if self.is_empty() { Ok(None) } else { self.into_table().map(Some) }
    }

    pub(in crate::read) fn into_table(mut self) -> Result<Table<'j>, Fault> {
        let width = self.header.cells.len();
        if self.rows.is_empty() || width == 0 {
            return Err(Fault::new("the file holds no nodes or links"));
        }
        check_value_count(self.rows.len().saturating_mul(width))?;
        for row in &mut self.rows {
            row.cells.resize(width, "".into());
        }
        Ok(Table { header: Some(self.header), rows: self.rows, has_semicolons: false })
    }
}
