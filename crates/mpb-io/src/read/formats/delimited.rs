//! Delimited text as a table.

pub(super) mod aligned;
pub(super) mod delimiter;
mod size;
pub(super) mod split;

use crate::csv_text::strip_comment_marker;
use crate::error::{Fault, Place, quoted};
use crate::limits::{SAMPLE_ROWS, check_value_count};
use crate::read::context::Context;
use crate::read::number::{is_number, is_number_or_blank, loosely};
use crate::read::table::cells::{Row, Table, counts_up, is_labelled, usual_width};
use crate::read::table::header;
use crate::read::table::request::Request;
use crate::read::table::role;
use crate::wording::counted;
use mpb_core::{message, option};
use split::{BLANKS, Line, Splitter, is_rule};
use std::borrow::Cow;

pub(super) fn read<'t>(text: &'t str, context: &mut Context) -> Result<Table<'t>, Fault> {
    let request = Request::parse(context.options)?;
    // If every number is behind a comment marker, the markers are part of the ids.
    let has_comments = text.lines().any(|line| {
        strip_comment_marker(line).is_none() && line.bytes().any(|byte| byte.is_ascii_digit())
    });
    let delimiter = context.options.delimiter;
    let delimiter =
        delimiter.unwrap_or_else(|| match delimiter::find(text, has_comments, &request) {
            BLANKS if delimiter::is_square_of_tabs(text) && context.amends() => '\t',
            found => found,
        });
    size::check(text, delimiter, has_comments)?;
    let mut rows = Vec::new();
    let mut comments = Vec::new();
    let mut values = 0;
    for line in Splitter::new(text, delimiter, has_comments) {
        match line? {
            Line::Cells(row) => {
                values += row.cells.len();
                rows.push(row);
            }
            Line::Comment(place, line) => {
                values += 1;
                comments.push((place, line));
            }
        }
        check_value_count(values)?;
    }
    if delimiter == BLANKS {
        for row in rows.iter_mut().take_while(|row| !row.has_number()) {
            attach_units(row);
        }
    }
    restore_blank_rows(&mut rows, text, delimiter, context);
    let mut table = header::separate(rows, &request, delimiter == BLANKS, context)?;
    table.has_semicolons = delimiter == ';';
    if table.header.is_none() {
        adopt_commented_header(&mut table, &mut comments, delimiter, &request);
    }
    check_comments(&table, &comments, delimiter, context)?;
    if delimiter == BLANKS {
        align_spaced_header(&mut table)?;
    } else {
        name_the_index(&mut table);
    }
    let headed = if table.header.is_some() { "" } else { " with no header" };
    context.traits.push(format!("{}-separated{headed}", delimiter::name(delimiter)));
    Ok(table)
}

/// Puts back the blank rows that make a square of `rows`: those of nodes that have no links out.
fn restore_blank_rows<'t>(
    rows: &mut Vec<Row<'t>>,
    text: &'t str,
    delimiter: char,
    context: &Context,
) {
    let size = rows.last().map_or(0, |row| row.cells.len());
    let is_of_costs = |row: &Row| row.cells.len() == size && row.texts().all(is_number_or_blank);
    let headers = rows.iter().take(SAMPLE_ROWS).take_while(|row| !is_of_costs(row)).count();
    let filled = &rows[headers..];
    if filled.len() >= size || !filled.iter().all(is_of_costs) {
        return;
    }
    let lines = text.lines().filter(|line| strip_comment_marker(line).is_none());
    let cut = lines.filter_map(|line| Splitter::cells_of(line, delimiter, Place::Line(1)));
    let is_of_square = |row: &Row| is_of_costs(row) && row.cells.len() > 1;
    let square = cut.filter(is_of_square).enumerate();
    let blanks: Vec<usize> = square.filter(|(_, row)| row.width() == 0).map(|(at, _)| at).collect();
    let others = (0..size).filter(|at| !blanks.contains(at));
    let is_idle = |(at, row): (usize, &Row)| loosely(row.cell(at)).is_none_or(|cost| cost == 0.0);
    let is_square = filled.len() + blanks.len() == size && blanks.iter().all(|&at| at < size);
    let is_named = Request::parse(context.options)
        .is_ok_and(|it| rows[..headers].iter().any(|row| it.is_header(row)));
    if size > 2 && is_square && !is_named && others.zip(filled).all(is_idle) && context.amends() {
        for at in blanks.into_iter().map(|at| headers + at) {
            rows.insert(at, Row { place: Place::Line(at + 1), cells: vec!["".into(); size] });
        }
    }
}

/// `text` with plain bars for the upright lines of a drawn box, if it has those.
pub(super) fn unboxed(text: &str) -> Cow<'_, str> {
    const UPRIGHTS: [char; 4] = ['│', '┃', '║', '┆'];
    let top =
        || text.lines().take(SAMPLE_ROWS).filter(|line| !line.split_whitespace().all(is_rule));
    let is_boxed = top().filter(|line| line.contains(UPRIGHTS)).count() * 2 > top().count();
    if is_boxed { text.replace(UPRIGHTS, "|").into() } else { text.into() }
}

/// Joins `x (m)` again after it was cut at its space.
pub(super) fn attach_units(row: &mut Row) {
    row.cells.dedup_by(|unit, name| {
        let is_unit = unit.starts_with(['(', '[']);
        if is_unit {
            *name = format!("{name} {unit}").into();
        }
        is_unit
    });
}

/// Takes a comment such as `# id x y` above the data for the header.
fn adopt_commented_header<'t>(
    table: &mut Table<'t>,
    comments: &mut Vec<(Place, &'t str)>,
    delimiter: char,
    request: &Request,
) {
    let Place::Line(first) = table.rows[0].place else { return };
    let width = usual_width(&table.rows);
    let as_header = |&(place, line): &(Place, &'t str)| {
        let text = strip_comment_marker(line)?;
        let text = text.split_once(':').map_or(text, |(_, names)| names);
        let mut row = Splitter::cells_of(text, delimiter, place)?;
        attach_units(&mut row);
        // Prose that mentions x and y may have the right number of words by chance.
        let is_plain = delimiter != BLANKS || row.texts().all(|name| request.knows(name));
        (row.width() == width && is_plain && request.is_header(&row)).then_some(row)
    };
    let above = comments
        .iter()
        .take_while(|(place, _)| matches!(place, Place::Line(line) if *line < first));
    if let Some((at, row)) =
        above.enumerate().filter_map(|(at, line)| Some((at, as_header(line)?))).last()
    {
        comments.remove(at);
        table.header = Some(row);
    }
}

/// Refuses a comment that is as likely a row whose id starts with the marker.
fn check_comments(
    table: &Table,
    comments: &[(Place, &str)],
    delimiter: char,
    context: &mut Context,
) -> Result<(), Fault> {
    if comments.is_empty() {
        return Ok(());
    }
    context.traits.push(format!("{} skipped", counted(comments.len(), "comment line")));
    context.titles.extend(comments.iter().take(SAMPLE_ROWS).map(|(_, line)| line.to_string()));
    let width = usual_width(&table.rows);
    let has_numbered_ids = table.column(0).take(SAMPLE_ROWS).all(is_number);
    for &(place, line) in comments {
        let Some(row) = Splitter::cells_of(line, delimiter, place) else { continue };
        let name = row.cell(0).strip_prefix(['#', '%']).unwrap_or("");
        let is_like_an_id = name.starts_with(char::is_alphanumeric) && !has_numbered_ids;
        if is_like_an_id && row.width() == width && row.texts().skip(1).any(is_number) {
            return context.slip(place.fault(format!(
                "{} could be a comment or a row; put a space after a comment's mark, or the id in \
                 quotes",
                quoted(line)
            )));
        }
    }
    Ok(())
}

/// R, and pandas if asked, give the first column no cell in the header. Were the rows longer
/// because of decimal commas, their first cells would not count up, nor the others hold decimal
/// points.
fn name_the_index(table: &mut Table) {
    let Some(header) = &mut table.header else { return };
    let is_longer = |row: &Row| {
        row.cells.len() == header.cells.len() + 1 && row.texts().any(|cell| cell.contains('.'))
    };
    let is_indexed = table.rows.len() > 1
        && table.rows.iter().all(is_longer)
        && counts_up(table.rows.iter().map(|row| row.cell(0)));
    if is_indexed && table.rows.iter().any(|row| row.width() > header.cells.len()) {
        header.cells.insert(0, "".into());
    }
}

/// With only blanks between cells, a missing or split cell shifts all that follow it, so every row
/// must be as wide as the header. R alone leaves the first column unnamed.
fn align_spaced_header(table: &mut Table) -> Result<(), Fault> {
    let width = table.rows[0].width();
    let has_row_names = counts_up(table.column(0)) || !table.column(0).any(is_number);
    let is_indexed =
        table.rows.len() > 1 && table.rows[0].cell(0) == "0" && counts_up(table.column(0));
    let names_id = table.header.iter().flat_map(Row::texts).any(role::names_id);
    let Some(header) = &mut table.header else { return Ok(()) };
    if header.width() + 1 == width && has_row_names && (!names_id || is_indexed) {
        header.cells.insert(0, "".into());
    }
    let expected = header.width();
    match table.rows.iter().find(|row| row.width() != expected) {
        Some(row) if !is_labelled(header, &table.rows) => Err(row.place.fault(message!(
            "the row has {} and the header has {expected}; put text with spaces in quotes, or use \
             {} or {}",
            counted(row.width(), "cell"),
            option("delimiter"),
            option("skip_lines")
        ))),
        _ => Ok(()),
    }
}
