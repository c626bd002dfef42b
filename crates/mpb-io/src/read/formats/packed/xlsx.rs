//! Excel's workbooks. A formula counts as the value that was last worked out for it.

use super::archive::{Archive, damaged};
use super::sheets::{UNCALCULATED, Workbook};
use crate::error::Fault;
use crate::read::formats::xml::pieces::Pieces;
use calamine::{Data, DataRef, Reader, SheetType, Xlsx};
use std::io::Cursor;

pub(super) fn sheets(bytes: &[u8], archive: &mut Archive) -> Result<Workbook, Fault> {
    let mut asks_for_calculation = false;
    let is_part = |name: &&String| name.starts_with("xl/") && name.ends_with(".xml");
    for name in archive.names().to_vec().iter().filter(is_part) {
        let bytes = archive.unpack(name)?;
        let text = String::from_utf8_lossy(&bytes);
        Pieces::check(&text).map_err(|fault| fault.with(format!("this is in {name}")))?;
        asks_for_calculation |= name == "xl/workbook.xml" && text.contains("fullCalcOnLoad=\"1\"");
    }
    let mut file = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let worksheets =
        file.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names: Vec<String> = worksheets.map(|sheet| sheet.name.clone()).collect();
    let are_zeros_false = asks_for_calculation && !has_any_result(&mut file, &names)?;
    let mut workbook = Workbook::default();
    for name in names {
        workbook.begin_sheet(&name);
        // Cell by cell, as a whole range is allocated out to the farthest one.
        let mut cells = file.worksheet_cells_reader(&name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula().map_err(damaged)? {
            let is_formula = cell.formula.is_some();
            let text = match Data::from(cell.value) {
                // A date is no coordinate, though it is stored as a number.
                Data::DateTime(_) => "(a date)".to_owned(),
                // A library that cannot calculate stores nothing, or 0 and a request to calculate.
                Data::Empty if is_formula => UNCALCULATED.to_owned(),
                Data::Float(0.0) if is_formula && are_zeros_false => UNCALCULATED.to_owned(),
                value => value.to_string(),
            };
            let (row, column) = cell.pos;
            workbook.set(row as usize, column as usize, &text)?;
        }
    }
    Ok(workbook)
}

/// Whether some formula on these `sheets` has a value other than 0.
fn has_any_result(file: &mut Xlsx<Cursor<&[u8]>>, sheets: &[String]) -> Result<bool, Fault> {
    for name in sheets {
        let mut cells = file.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula().map_err(damaged)? {
            if cell.formula.is_some() && !matches!(cell.value, DataRef::Empty | DataRef::Float(0.0))
            {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
