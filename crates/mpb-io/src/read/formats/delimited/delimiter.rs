//! Finding what separates a table's cells.

use super::split::{BLANKS, Line, Splitter};
use crate::limits::{MAX_COLUMNS, SAMPLE_ROWS};
use crate::read::number::is_number;
use crate::read::point::is_position;
use crate::read::table::cells::{Row, usual_width};
use crate::read::table::request::Request;

/// The first of these wins a tie: a file with tabs or semicolons may have commas and spaces within
/// its cells, and seldom the other way round.
pub(in crate::read::formats) const CANDIDATES: [(char, &str); 5] =
    [('\t', "tab"), (';', "semicolon"), ('|', "bar"), (',', "comma"), (BLANKS, "space")];

pub(super) fn name(delimiter: char) -> String {
    let known = CANDIDATES.iter().find(|(candidate, _)| *candidate == delimiter);
    known.map_or_else(|| format!("{delimiter:?}"), |(_, name)| (*name).to_owned())
}

/// The delimiter under which the top of `text` looks most like a table of numbers.
pub(super) fn find(text: &str, has_comments: bool, request: &Request) -> char {
    let fit = |&delimiter: &char| {
        let rows = Splitter::new(text, delimiter, has_comments).map_while(Result::ok);
        let rows = rows.filter_map(|line| match line {
            Line::Cells(row) => Some(row),
            Line::Comment(..) => None,
        });
        score(&rows.take(SAMPLE_ROWS).collect::<Vec<_>>(), delimiter, request)
    };
    let present = CANDIDATES.iter().map(|(delimiter, _)| *delimiter);
    let present = present.filter(|&delimiter| delimiter == BLANKS || text.contains(delimiter));
    present.rev().max_by_key(fit).unwrap_or(BLANKS)
}

/// Whether tabs cut `text` into a square with empty cells, which runs of blanks would close up.
pub(super) fn is_square_of_tabs(text: &str) -> bool {
    let lines = || text.lines().filter(|line| line.contains('\t'));
    let size = lines().take(MAX_COLUMNS + 1).count();
    lines().all(|line| line.split('\t').count() == size)
        && lines().any(|line| line.split('\t').any(str::is_empty))
}

/// Whether there is a header, then how many rows of the usual width hold two numbers, or one.
fn score(rows: &[Row], delimiter: char, request: &Request) -> (bool, usize, usize) {
    let width = usual_width(rows).max(2);
    let header = rows.iter().find(|row| request.is_header(row));
    let is_miscut = |row: &Row| delimiter == ',' && row.texts().any(joins_two_numbers);
    let regular = rows.iter().filter(|row| row.width() == width && !is_miscut(row));
    let numbers: Vec<usize> = regular
        .map(|row| {
            row.texts()
                .filter(|cell| is_number(cell) || delimiter != BLANKS && is_position(cell))
                .count()
        })
        .collect();
    let holding = |least| numbers.iter().filter(|&&count| count >= least).count();
    // Words of a title can pass for a header, but then no numbers follow.
    let has_header = header.is_some() && (holding(1) > 0 || rows.len() <= 2);
    (has_header, if has_header { 0 } else { holding(2) }, holding(1))
}

/// What is left between two decimal commas when `1,5 2,5` is cut at its commas.
fn joins_two_numbers(cell: &str) -> bool {
    let mut parts = cell.split_whitespace();
    parts.clone().count() > 1 && parts.all(|part| part.parse::<i64>().is_ok()) && !is_number(cell)
}
