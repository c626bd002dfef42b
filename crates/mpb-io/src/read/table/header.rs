//! Telling titles, the header and a row of units from the data below them.

use super::cells::{Row, Table, counts_up, is_labelled, is_numbering, usual_width};
use super::first_row;
use super::request::Request;
use super::role::is_unit;
use crate::error::{Fault, quoted};
use crate::limits::SAMPLE_ROWS;
use crate::read::context::Context;
use crate::read::number::{is_blank, is_number, is_number_or_blank, loosely};
use crate::wording::counted;
use mpb_core::{message, option};

/// Makes a table, with at least one row of data, of all the `rows` of a file.
pub(in crate::read) fn separate<'t>(
    mut rows: Vec<Row<'t>>,
    request: &Request,
    is_spaced: bool,
    context: &mut Context,
) -> Result<Table<'t>, Fault> {
    let width = usual_width(&rows);
    let matrix_start = start_of_bare_matrix(&rows).filter(|_| context.amends());
    if matrix_start.is_none() {
        first_row::settle(&mut rows, width, request, context)?;
    }
    let top = 0..rows.len().min(SAMPLE_ROWS);
    let first_data = top.clone().find(|&at| !is_title(&rows[at], width, rows.len() - at - 1));
    let mut above_data = top.clone().take(first_data.map_or(SAMPLE_ROWS, |at| at + 1));
    let labels = above_data.find(|&at| is_labelled(&rows[at], &rows[at + 1..]));
    // A title can mention x and y too, so the header is the nearest such row above the data.
    let is_data = |row: &Row| row.width() == width && row.has_number();
    let headers: Vec<usize> = top.filter(|&at| request.is_header(&rows[at])).collect();
    let is_last = |pair: &[usize]| rows[pair[0] + 1..pair[1]].iter().any(is_data);
    let named = headers.windows(2).find(|pair| is_last(pair)).map(|pair| &pair[0]);
    let named = named.or(headers.last()).copied();
    let (titles, has_header) = match (labels.or(named), first_data) {
        _ if let Some(at) = matrix_start => (at, false),
        (Some(at), _) => (at, true),
        (None, Some(at)) if is_numbering(&rows[at]) => (at, true),
        (None, Some(at)) => {
            let is_header = |row: &Row| {
                let leaves_one_unnamed =
                    row.cells.len() == width && row.width() == (width - 1).max(2);
                (row.width() == width || leaves_one_unnamed)
                    && (!is_spaced || request.suits_spaced_header(row, &rows[at..]))
            };
            if at > 0 && is_header(&rows[at - 1]) { (at - 1, true) } else { (at, false) }
        }
        (None, None) => {
            return Err(Fault::new(
                "no row of numbers was found; the manual's page on input formats lists what is \
                 read",
            ));
        }
    };
    // Details of an export may hold a number each; a row of the table holds more.
    let is_stray =
        |row: &&Row| is_data(row) && row.texts().filter(|cell| is_number(cell)).count() > 1;
    if let Some(row) = rows[..titles].iter().find(is_stray) {
        return Err(row.place.fault(message!(
            "this looks like data, but the header is below it on {}; {} leaves it out",
            rows[titles].place.to_string(),
            option("skip_lines")
        )));
    }
    // Excel's `sep=;` line is part of the syntax.
    let shown: Vec<Row> =
        rows.drain(..titles).filter(|row| !row.cell(0).starts_with("sep=")).collect();
    if let Some(first) = shown.first() {
        context.titles.extend(shown.iter().map(Row::joined));
        let count = counted(shown.len(), "title row");
        let text = quoted(&first.joined());
        context.note(format!("skipped {count} above the table, from {} ({text})", first.place));
    }
    let mut header = has_header.then(|| rows.remove(0));
    if let (Some(header), Some(units)) = (&mut header, rows.first())
        && is_units(units)
    {
        context.note(format!("took {} for the columns' units", units.place));
        for (name, unit) in
            header.cells.iter_mut().zip(units.texts()).filter(|(_, unit)| is_unit(unit))
        {
            *name = format!("{name} ({unit})").into();
        }
        rows.remove(0);
    }
    if rows.is_empty() {
        return Err(Fault::new("the table has a header but no rows"));
    }
    Ok(Table { header, rows, has_semicolons: false })
}

/// Where the last of `rows` begin, if they are such a matrix and only titles are above it.
fn start_of_bare_matrix(rows: &[Row]) -> Option<usize> {
    let cells = rows.iter().rev().take(2).map(|row| row.cells.len()).max()?;
    let start = |size: usize| {
        let (titles, square) = rows.split_at(rows.len().checked_sub(size)?);
        let is_title =
            |row: &Row| row.filled_count() + 1 < size || !row.has_number() && row.width() != size;
        (is_bare_matrix(square) && titles.iter().all(is_title)).then_some(titles.len())
    };
    // Each row may end in a delimiter.
    start(cells).or_else(|| start(cells.checked_sub(1)?))
}

/// Whether `rows` are a square of costs with no labels, whose first row could pass for those since
/// it or the diagonal is blank.
fn is_bare_matrix(rows: &[Row]) -> bool {
    let size = rows.len();
    if size < 3 || !is_blank(rows[0].cell(0)) || rows.iter().any(|row| row.width() > size) {
        return false;
    }
    let value = |row: usize, column: usize| loosely(rows[row].cell(column));
    let is_idle = |at| value(at, at).is_none_or(|cost| cost == 0.0 && !rows[0].has_number());
    if !(0..size).all(is_idle) || !rows.iter().all(|row| row.texts().all(is_number_or_blank)) {
        return false;
    }
    if !rows[0].cell(0).is_empty() || !is_labelled(&rows[0], &rows[1..]) {
        return true;
    }
    // Symmetric costs repeat the first row down the first column, just as labels do.
    let pairs = || (1..size).flat_map(|row| (1..row).map(move |column| (row, column)));
    let inner = || pairs().filter_map(|(row, column)| value(row, column));
    let labels = || (1..size).filter_map(|column| value(0, column));
    let are_whole = labels().all(|label| label.fract() == 0.0);
    let dearest = inner().fold(0.0, f64::max);
    let stand_apart =
        inner().any(|cost| cost.fract() != 0.0) || labels().all(|it| it > 3.0 * dearest);
    let are_labels = counts_up(rows[0].texts().skip(1))
        || pairs().any(|(row, column)| value(row, column) != value(column, row))
        || (are_whole && stand_apart);
    !are_labels
}

/// Whether a row above the data can be passed over: words, or a count of the rows below.
fn is_title(row: &Row, width: usize, rows_below: usize) -> bool {
    let is_count = row.width() == 1 && width > 1 && row.cell(0).parse() == Ok(rows_below);
    let starts_with_word = !row.cell(0).is_empty() && !is_number(row.cell(0));
    is_count || !row.has_number() || (starts_with_word && row.width() != width)
}

/// Whether a row below the header gives units, and so is not a node whose numbers are missing.
fn is_units(row: &Row) -> bool {
    let is_symbol = |cell: &str| !cell.contains(char::is_alphanumeric);
    let units = row.texts().filter(|cell| is_unit(cell)).count();
    let is_all_marks = row.texts().all(|cell| is_unit(cell) || is_symbol(cell));
    !row.has_number() && (is_all_marks || units * 2 >= row.filled_count())
}
