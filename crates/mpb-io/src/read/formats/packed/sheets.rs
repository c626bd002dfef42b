//! The sheets of a workbook, and which of them holds the network.

use crate::error::{Fault, Place, quoted};
use crate::limits::{MAX_BYTES, MAX_COLUMNS, check_value_count};
use crate::read::context::Context;
use crate::read::table::cells::Row;
use crate::read::table::header;
use crate::read::table::request::Request;
use crate::wording::listed;
use mpb_core::{Network, ensure_memory, message, option};

/// What stands in a cell for a formula that has no value.
pub(super) const UNCALCULATED: &str = "(a formula)";
/// The memory for a cell, besides its text.
const BYTES_PER_CELL: usize = 32;
/// How many bytes of cells are taken between looks at the memory that is left.
const BYTES_PER_LOOK: usize = 8 << 20;

pub(super) struct Sheet {
    name: String,
    rows: Vec<Row<'static>>,
}

/// Sheets being filled. A small file can repeat a long text in very many cells, or put one far
/// away.
#[derive(Default)]
pub(super) struct Workbook {
    sheets: Vec<Sheet>,
    cells: usize,
    /// The bytes of all the cells, and of their text alone.
    bytes: usize,
    text: usize,
}

impl Workbook {
    pub(super) fn begin_sheet(&mut self, name: &str) {
        self.sheets.push(Sheet { name: name.to_owned(), rows: Vec::new() });
    }

    /// Sets a cell of the latest sheet, counted from 0. Cells come row by row.
    pub(super) fn set(&mut self, row: usize, column: usize, text: &str) -> Result<(), Fault> {
        let place = Place::Row(row.saturating_add(1));
        let text = text.trim();
        let Some(Sheet { rows, .. }) = self.sheets.last_mut().filter(|_| !text.is_empty()) else {
            return Ok(());
        };
        if column >= MAX_COLUMNS {
            return Err(place.fault(format!("the row is past the limit of {MAX_COLUMNS} columns")));
        }
        if rows.last().is_none_or(|last| last.place != place) {
            rows.push(Row { place, cells: Vec::new() });
        }
        let last = rows.len() - 1;
        let cells = &mut rows[last].cells;
        let added = (column + 1).saturating_sub(cells.len());
        let looks = self.bytes / BYTES_PER_LOOK;
        (self.cells, self.bytes) =
            (self.cells + added.max(1), self.bytes + added * BYTES_PER_CELL + text.len());
        self.text += text.len();
        check_value_count(self.cells)?;
        if self.text > MAX_BYTES {
            return Err(Fault::new(format!(
                "the cells' text is past the limit of {} MiB",
                MAX_BYTES >> 20
            )));
        }
        if self.bytes / BYTES_PER_LOOK > looks {
            ensure_memory("its cells", 4 * BYTES_PER_LOOK).map_err(Fault::new)?;
        }
        cells.resize(cells.len() + added, "".into());
        cells[column] = text.to_owned().into();
        Ok(())
    }
}

/// Reads the sheet that the user named, or the only one that holds a network.
pub(super) fn read(
    Workbook { mut sheets, .. }: Workbook,
    kind: &str,
    context: &mut Context,
) -> Result<Network, Fault> {
    context.has_sheets = true;
    sheets.retain(|sheet| !sheet.rows.is_empty());
    let names = listed(sheets.iter().map(|sheet| quoted(&sheet.name)), 20);
    if let Some(wanted) = &context.options.sheet {
        sheets.retain(|sheet| sheet.name.to_lowercase() == wanted.to_lowercase());
        if sheets.is_empty() {
            return Err(Fault::new(message!(
                "{} names {}, but the sheets with cells are {names}",
                option("sheet"),
                quoted(wanted)
            )));
        }
    }
    let count = sheets.len();
    let options = context.options;
    let mut tried: Vec<_> = sheets
        .into_iter()
        .map(|Sheet { name, rows }| {
            let mut own = context.nested(options);
            let is_named = Request::parse(options)
                .is_ok_and(|request| rows.iter().take(50).any(|row| request.is_wanted_header(row)));
            (is_named, quoted(&name), read_sheet(rows, &mut own), own)
        })
        .collect();
    // A sheet that names its columns but has a fault must not give way to another.
    if tried.iter().any(|sheet| sheet.0 || sheet.2.is_ok()) {
        tried.retain(|sheet| sheet.0 || sheet.2.is_ok());
    }
    let rivals = listed(tried.iter().map(|sheet| &sheet.1), 20);
    let Some((_, name, read, own)) = tried.pop() else {
        return Err(Fault::new("the workbook is empty"));
    };
    if !tried.is_empty() {
        return Err(Fault::new(message!(
            "the network could be on any of the sheets {rivals}; choose with {}",
            option("sheet")
        )));
    }
    context.traits.push(format!("sheet {name} of {kind}"));
    context.absorb(own);
    if count > 1 {
        context.note(message!(
            "only {name} is read, of the sheets {names}; {} names another",
            option("sheet")
        ));
    }
    read.map_err(
        |fault| {
            if count > 1 { fault.with(format!("this is on the sheet {name}")) } else { fault }
        },
    )
}

fn read_sheet(mut rows: Vec<Row>, context: &mut Context) -> Result<Network, Fault> {
    rows.retain(
        |row| !matches!(row.place, Place::Row(number) if number <= context.options.skip_lines),
    );
    // A table need not start in the first column, and a title may start left of it.
    let indent = |row: &Row| row.cells.iter().position(|cell| !cell.is_empty());
    let margin =
        rows.iter().filter(|row| row.filled_count() > 1).filter_map(indent).min().unwrap_or(0);
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    check_value_count(width.saturating_mul(rows.len()))?;
    for row in &mut rows {
        row.cells.resize(width, "".into());
        row.cells.drain(..margin.min(indent(row).unwrap_or(0)));
    }
    let uncalculated = rows.iter().find(|row| row.texts().any(|cell| cell == UNCALCULATED));
    let remedy = uncalculated.map(|row| {
        format!(
            "the formulas from {} on were never calculated; open the workbook in a spreadsheet \
             program, and save it",
            row.place
        )
    });
    let table = header::separate(rows, &Request::parse(context.options)?, false, context);
    let read = table.and_then(|table| table.into_network(context));
    let Some(remedy) = remedy else { return read };
    context.note(remedy.clone());
    read.map_err(|fault| fault.with(remedy))
}
