//! Rows of text cells, from delimited text or JSON.

use crate::error::{Fault, Place};
use crate::limits::SAMPLE_ROWS;
use crate::read::context::Context;
use crate::read::options::Decimal;
use crate::read::{number, point};
use crate::wording::{counted, printable};
use mpb_core::canonical_id;
use std::borrow::Cow;
use std::collections::HashSet;

pub(in crate::read) struct Row<'t> {
    pub(in crate::read) place: Place,
    pub(in crate::read) cells: Vec<Cow<'t, str>>,
}

impl Row<'_> {
    /// The cell in `column`; empty past the end of the row.
    pub(in crate::read) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    /// How many cells there are, up to the last that is not empty.
    pub(in crate::read) fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    pub(in crate::read) fn texts(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.cells[..self.width()].iter().map(|cell| &**cell)
    }

    fn borrowed(&self) -> Row<'_> {
        Row { place: self.place, cells: self.cells.iter().map(|cell| Cow::from(&**cell)).collect() }
    }

    pub(in crate::read) fn filled_count(&self) -> usize {
        self.texts().filter(|cell| !cell.is_empty()).count()
    }

    /// Whether some cell is a number, an angle or a point.
    pub(in crate::read) fn has_number(&self) -> bool {
        self.texts().any(number::is_number) || self.texts().any(point::is_position)
    }

    pub(in crate::read) fn joined(&self) -> String {
        self.texts().collect::<Vec<_>>().join(" ")
    }
}

/// The commonest width among the first rows that hold a number; the greater of two that tie.
pub(in crate::read) fn usual_width(rows: &[Row]) -> usize {
    let sample = rows.iter().take(SAMPLE_ROWS).filter(|row| row.has_number());
    let mut widths: Vec<usize> = sample.map(Row::width).collect();
    widths.sort_unstable();
    widths.chunk_by(|a, b| a == b).max_by_key(|same| same.len()).map_or(0, |same| same[0])
}

/// Whether `cells` are whole numbers, each one more than the last.
pub(in crate::read) fn counts_up<'c>(cells: impl Iterator<Item = &'c str>) -> bool {
    let mut expected = None;
    cells.map(number::loosely).all(|value| {
        let fits = value.is_some_and(|value| value.fract() == 0.0) && expected.or(value) == value;
        expected = value.map(|value| value + 1.0);
        fits
    })
}

pub(in crate::read) struct Table<'t> {
    pub(in crate::read) header: Option<Row<'t>>,
    /// Never empty.
    pub(in crate::read) rows: Vec<Row<'t>>,
    pub(in crate::read) has_semicolons: bool,
}

impl Table<'_> {
    pub(in crate::read) fn check_widths(&self, context: &mut Context) -> Result<(), Fault> {
        let Some(header) = &self.header else { return Ok(()) };
        if let Some(row) = self.rows.iter().find(|row| row.width() > header.cells.len()) {
            return Err(row.place.fault(format!(
                "the row has {} and the header only {}; put a cell that holds the delimiter, such \
                 as a decimal comma, in quotes",
                counted(row.width(), "cell"),
                header.width()
            )));
        }
        let width = header.width();
        if let Some(row) = self.rows.iter().find(|row| row.cells.len() < width) {
            let note = "has fewer cells than the header; took the last ones to be empty";
            context.note(format!("{} {note}", row.place));
        }
        Ok(())
    }

    pub(in crate::read) fn column(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().map(move |row| row.cell(column))
    }

    /// A table of only the rows that `keep` takes, by their places in this one.
    pub(in crate::read) fn only(&self, keep: impl Fn(usize) -> bool) -> Table<'_> {
        let rows =
            self.rows.iter().enumerate().filter(|&(at, _)| keep(at)).map(|(_, row)| row.borrowed());
        Table {
            header: self.header.as_ref().map(Row::borrowed),
            rows: rows.collect(),
            has_semicolons: self.has_semicolons,
        }
    }

    /// The names of the columns.
    pub(in crate::read) fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.header.iter().flat_map(Row::texts)
    }

    pub(in crate::read) fn header_name(&self, column: usize) -> &str {
        self.header.as_ref().map_or("", |header| header.cell(column))
    }

    /// What messages call `column`.
    pub(in crate::read) fn name(&self, column: usize) -> String {
        match self.header_name(column) {
            "" => format!("column {}", column + 1),
            name => printable(name),
        }
    }

    /// The decimal mark of the numbers in `columns`.
    pub(in crate::read) fn decimal_mark(
        &self,
        columns: &[usize],
        context: &mut Context,
    ) -> Result<Decimal, Fault> {
        let cells =
            self.rows.iter().flat_map(|row| columns.iter().map(|&at| (row.place, row.cell(at))));
        let chosen = context.options.decimal;
        let mark = chosen.map_or_else(|| number::find_mark(cells, self.has_semicolons), Ok)?;
        if mark == Decimal::Comma {
            context.traits.push("decimal commas".to_owned());
        }
        Ok(mark)
    }

    /// The numbers of `column`, none of which may be missing.
    pub(in crate::read) fn numbers(&self, column: usize, mark: Decimal) -> Result<Vec<f64>, Fault> {
        let name = self.name(column);
        self.rows.iter().map(|row| number::read(row.cell(column), mark, &name, row.place)).collect()
    }
}

/// The header `,0,1` that pandas gives to unnamed columns.
pub(in crate::read) fn is_numbering(row: &Row) -> bool {
    row.cell(0).is_empty()
        && row.cell(1) == "0"
        && row.width() > 2
        && counts_up(row.texts().skip(1))
}

/// Whether `header`, after any corner cell, names the same nodes as the first cells of `rows`.
pub(in crate::read) fn is_labelled(header: &Row, rows: &[Row]) -> bool {
    let size = rows.len();
    let corner = header.width().wrapping_sub(size);
    if size < 2 || corner > 1 || (corner == 1 && number::is_number(header.cell(0))) {
        return false;
    }
    let mut labels: HashSet<_> = header.texts().skip(corner).map(canonical_id).collect();
    rows[0].cells.len() > size && rows.iter().all(|row| labels.remove(&canonical_id(row.cell(0))))
}
