//! OpenDocument workbooks, read as XML: rows and cells may say that they repeat, and the limits must
//! hold before those are expanded.

use super::sheets::{UNCALCULATED, Workbook};
use crate::error::Fault;
use crate::read::formats::xml::document::{Document, Element, all, attribute};
use crate::text;

pub(super) fn sheets(content: &[u8]) -> Result<Workbook, Fault> {
    let text = text::decode(content, None)?.content;
    let (document, mut workbook) = (Document::parse(&text)?, Workbook::default());
    let repeats = |element, name| {
        attribute(element, name).and_then(|count| count.parse::<usize>().ok()).unwrap_or(1)
    };
    for sheet in all(document.root(), "spreadsheet")
        .flat_map(|body| body.children())
        .filter(|it| it.tag_name().name() == "table")
    {
        workbook.begin_sheet(attribute(sheet, "name").unwrap_or(""));
        let mut first_row = 0_usize;
        for row in all(sheet, "table-row") {
            let (mut filled, mut first) = (Vec::new(), 0_usize);
            for cell in row.children().filter(|it| it.tag_name().name().ends_with("table-cell")) {
                let next = first.saturating_add(repeats(cell, "number-columns-repeated"));
                filled.extend(
                    Some((first..next, value(cell)))
                        .filter(|it| !it.0.is_empty() && !it.1.trim().is_empty()),
                );
                first = next;
            }
            let next_row = first_row.saturating_add(repeats(row, "number-rows-repeated"));
            for at in (first_row..next_row).take_while(|_| !filled.is_empty()) {
                for (columns, text) in &filled {
                    columns.clone().try_for_each(|column| workbook.set(at, column, text))?;
                }
            }
            first_row = next_row;
        }
    }
    Ok(workbook)
}

/// A number as it is stored, not as it is shown, and otherwise the cell's text.
fn value(cell: Element) -> String {
    if let Some(number) = attribute(cell, "value") {
        return number.to_owned();
    }
    let has_result = attribute(cell, "value-type").is_some() || cell.has_children();
    if attribute(cell, "formula").is_some() && !has_result {
        return UNCALCULATED.to_owned();
    }
    let paragraphs = cell.children().filter(|it| it.tag_name().name() == "p");
    let piece = |node: Element| match node.tag_name().name() {
        "p" | "s" | "tab" => " ".to_owned(),
        _ => node.text().filter(|_| node.is_text()).unwrap_or("").to_owned(),
    };
    paragraphs.flat_map(|paragraph| paragraph.descendants()).map(piece).collect()
}
