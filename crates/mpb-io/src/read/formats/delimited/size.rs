//! Refusing a table that is too large, before any of it is stored.

use super::split::{Line, Splitter};
use crate::csv_text::strip_comment_marker;
use crate::error::{Fault, Place};
use crate::limits::SAMPLE_ROWS;
use mpb_core::{Network, ensure_memory};

/// What a row and each of its cells take until the network is made, as measured on a million rows.
const BYTES_PER_ROW: usize = 220;
const BYTES_PER_CELL: usize = 24;
/// The nodes and a header.
const MOST_ROWS: usize = Network::MAX_NODES + 1;

pub(super) fn check(text: &str, delimiter: char, has_comments: bool) -> Result<(), Fault> {
    let rows = || {
        Splitter::new(text, delimiter, has_comments)
            .map_while(Result::ok)
            .filter_map(|line| if let Line::Cells(row) = line { Some(row) } else { None })
    };
    let mut count = text.bytes().filter(|&byte| byte == b'\n').count() + 1;
    if count > MOST_ROWS {
        // Without quotes a line with a digit is a row, which is far quicker to tell.
        let is_row = |line: &str| {
            line.bytes().any(|byte| byte.is_ascii_digit())
                && !(has_comments && strip_comment_marker(line).is_some())
        };
        let places: Box<dyn Iterator<Item = Place>> = if text.contains('"') {
            Box::new(rows().map(|row| row.place))
        } else {
            let lines = text.split('\n').enumerate().filter(|line| is_row(line.1));
            Box::new(lines.map(|(at, _)| Place::Line(at + 1)))
        };
        let (at, place) = places.enumerate().take(MOST_ROWS + 1).last().unzip();
        count = at.map_or(0, |at| at + 1);
        if let Some(place) = place.filter(|_| count > MOST_ROWS) {
            let limit = Network::MAX_NODES;
            return Err(place.fault(format!("the table is past the limit of {limit} rows")));
        }
    }
    let last_sampled = rows().take(SAMPLE_ROWS).last();
    let cells = last_sampled.map_or(0, |row| row.cells.capacity());
    let bytes = count * BYTES_PER_ROW + (count * cells).min(text.len()) * BYTES_PER_CELL;
    ensure_memory(format_args!("a table of {count} lines"), bytes).map_err(Fault::new)
}
