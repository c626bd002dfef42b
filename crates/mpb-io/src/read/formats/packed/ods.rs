//! OpenDocument workbooks, read as XML: rows and cells may say that they repeat, and the limits
//! must hold before those are expanded.

use super::sheets::{UNCALCULATED, Workbook};
use crate::error::Fault;
use crate::read::formats::xml::document::{Document, Element};
use crate::text;
use std::ops::Range;

pub(super) fn sheets(content: &[u8]) -> Result<Workbook, Fault> {
    let text = text::decode_unicode(content)?;
    let document = Document::parse(&text)?;
    let mut workbook = Workbook::default();
    let parts = document.root().all("spreadsheet").flat_map(Element::children);
    for sheet in parts.filter(|part| part.name() == "table") {
        workbook.begin_sheet(sheet.attribute("name").unwrap_or(""));
        let mut first_row = 0;
        for row in sheet.all("table-row") {
            let rows = span(row, "number-rows-repeated", first_row);
            first_row = rows.end;
            let cells = filled_cells(row);
            if cells.is_empty() {
                continue;
            }
            for at in rows {
                for (columns, text) in &cells {
                    for column in columns.clone() {
                        workbook.set(at, column, text)?;
                    }
                }
            }
        }
    }
    Ok(workbook)
}

/// Each cell of `row` that holds something, with the columns that it fills.
fn filled_cells(row: Element) -> Vec<(Range<usize>, String)> {
    let mut cells = Vec::new();
    let mut first_column = 0;
    for cell in row.children().filter(|child| child.name().ends_with("table-cell")) {
        let columns = span(cell, "number-columns-repeated", first_column);
        first_column = columns.end;
        let text = value(cell);
        if !columns.is_empty() && !text.trim().is_empty() {
            cells.push((columns, text));
        }
    }
    cells
}

/// The rows or columns from `first` that `element` fills, by its attribute `repeats`.
fn span(element: Element, repeats: &str, first: usize) -> Range<usize> {
    let count = element.attribute(repeats).and_then(|count| count.parse().ok());
    first..first.saturating_add(count.unwrap_or(1))
}

/// A number as it is stored, not as it is shown, and otherwise the cell's text.
fn value(cell: Element) -> String {
    if let Some(number) = cell.attribute("value") {
        return number.to_owned();
    }
    let has_result = cell.attribute("value-type").is_some() || cell.children().next().is_some();
    if cell.attribute("formula").is_some() && !has_result {
        return UNCALCULATED.to_owned();
    }
    let paragraphs = cell.children().filter(|child| child.name() == "p");
    let pieces = paragraphs.flat_map(Element::descendants).map(|node| match node.name() {
        "p" | "s" | "tab" => " ",
        _ => node.characters(),
    });
    pieces.collect()
}
