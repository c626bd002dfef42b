//! Excel's workbooks. A formula counts as the value that was last worked out for it.

use super::archive::{Archive, damaged};
use super::sheets::Workbook;
use crate::error::Fault;
use crate::read::formats::xml::document::check_limits;
use calamine::{Data, Reader, SheetType, Xlsx};
use std::io::Cursor;

pub(super) fn sheets(bytes: &[u8], archive: &mut Archive) -> Result<Workbook, Fault> {
    for name in archive
        .names()
        .to_vec()
        .iter()
        .filter(|name| name.starts_with("xl/") && name.ends_with(".xml"))
    {
        check_limits(&String::from_utf8_lossy(&archive.unpack(name)?))
            .map_err(|fault| fault.with(format_args!("this is in {name}")))?;
    }
    let mut file = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let worksheets =
        file.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let mut workbook = Workbook::default();
    for name in worksheets.map(|sheet| sheet.name.clone()).collect::<Vec<_>>() {
        workbook.begin_sheet(&name);
        // Cell by cell, as a whole range is allocated out to the farthest one.
        let mut cells = file.worksheet_cells_reader(&name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let (row, column) = cell.get_position();
            let text = match Data::from(cell.get_value().clone()) {
                // A date is no coordinate, though it is stored as a number.
                Data::DateTime(_) => "(a date)".to_owned(),
                value => value.to_string(),
            };
            workbook.set(row as usize, column as usize, &text)?;
        }
    }
    Ok(workbook)
}
