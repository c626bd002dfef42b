//! A solution as delimited text.

use super::{Column, Listing, not_a_solution};
use crate::csv_text::strip_comment_marker;
use crate::error::{Fault, Place, quoted};
use crate::limits::{SAMPLE_ROWS, check_value_count};
use crate::read::formats::delimited::attach_units;
use crate::read::formats::delimited::delimiter::CANDIDATES;
use crate::read::formats::delimited::split::{Line, Splitter};
use crate::read::number::is_number;
use crate::read::table::cells::{Row, Table};
use crate::wording::counted;

pub(super) fn parse(text: &str) -> Result<Listing, Fault> {
    let delimiter = find_delimiter(text);
    let header = find_header(text, delimiter);
    let mut rows = Vec::new();
    let mut titles = Vec::new();
    let mut values = 0;
    for line in Splitter::new(text, delimiter, true) {
        let row = match line? {
            Line::Cells(row) => Some(row),
            Line::Comment(place, line) => {
                let row = Splitter::cells_of(line, delimiter, place);
                row.filter(|row| header.as_ref().is_some_and(|header| is_own_row(row, header)))
            }
        };
        let Some(row) = row else { continue };
        values += row.cells.len();
        check_value_count(values)?;
        match header.as_ref().map(|header| line_of(&row).cmp(&line_of(header))) {
            Some(std::cmp::Ordering::Less) => titles.push(row),
            Some(std::cmp::Ordering::Equal) => {}
            _ => rows.push(row),
        }
    }
    match (&header, &mut rows[..]) {
        (Some(header), []) => return Err(header.place.fault("the table has a header but no rows")),
        (None, []) => return Err(not_a_solution(Place::Line(1))),
        // All the values on one line.
        (None, [row]) if row.width() > 2 && row.texts().all(is_number) => {
            let place = row.place;
            let width = row.width();
            let cells = std::mem::take(&mut row.cells).into_iter().take(width);
            rows = cells.map(|cell| Row { place, cells: vec![cell] }).collect();
        }
        _ => {}
    }
    let mut listing = Listing::of(&Table { header, rows, has_semicolons: delimiter == ';' })?;
    titles.retain(|row| !row.cell(0).starts_with("sep="));
    listing.notes.extend(titles.first().map(|first| {
        let count = counted(titles.len(), "line");
        let text = quoted(&first.joined());
        format!("skipped {count} above the table, from {} ({text})", first.place)
    }));
    Ok(listing)
}

/// Whether `row`, which starts as a comment does, is of a node such as `%1` in one of our own
/// tables. Earlier releases put only an id that starts with `#` in quotes.
fn is_own_row(row: &Row, header: &Row) -> bool {
    let is_own_header = header.texts().take(3).eq(["id", "power", "parent"]);
    let fits = row.cells.len() == header.cells.len() && is_number(row.cell(1));
    is_own_header && fits && !row.cell(0).starts_with('#')
}

fn line_of(row: &Row) -> usize {
    if let Place::Line(line) = row.place { line } else { 0 }
}

/// The first lines as rows. A comment, which may be a header as NumPy writes it, is marked true.
fn top(text: &str, delimiter: char) -> impl Iterator<Item = (Row<'_>, bool)> {
    let lines = Splitter::new(text, delimiter, true).map_while(Result::ok).take(SAMPLE_ROWS);
    lines.filter_map(move |line| match line {
        Line::Cells(row) => Some((row, false)),
        Line::Comment(place, line) => {
            Some((Splitter::cells_of(strip_comment_marker(line)?, delimiter, place)?, true))
        }
    })
}

/// The row that names the most columns, and among them the powers or the parents.
fn find_header(text: &str, delimiter: char) -> Option<Row<'_>> {
    let rows: Vec<(Row, bool)> = top(text, delimiter).collect();
    let known = |row: &Row| row.texts().filter(|name| Column::named(name).is_some()).count();
    // A node may be called "p", and a log line may speak of power.
    let is_header = |at: usize| {
        let (row, is_comment) = &rows[at];
        let is_first = rows[..at].iter().all(|(_, is_comment)| *is_comment);
        let is_plain = known(row) == row.filled_count();
        let is_sure = is_plain || !is_comment && (known(row) > 1 || is_first && row.width() == 2);
        is_sure && !row.has_number() && row.texts().any(Column::names_values)
    };
    let at =
        (0..rows.len()).rev().filter(|&at| is_header(at)).max_by_key(|&at| known(&rows[at].0))?;
    let (mut header, _) = rows.into_iter().nth(at)?;
    attach_units(&mut header);
    Some(header)
}

fn find_delimiter(text: &str) -> char {
    let fit = |&delimiter: &char| {
        let header = find_header(text, delimiter).map_or(0, |header| header.width());
        let rows =
            top(text, delimiter).filter(|(row, is_comment)| !is_comment && row.cells.len() > 1);
        (header, if header == 0 { rows.count() } else { 0 })
    };
    CANDIDATES.iter().map(|candidate| candidate.0).rev().max_by_key(fit).unwrap_or(',')
}
