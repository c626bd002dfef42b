//! Cutting delimited text into rows and cells.
//!
//! The `csv` crate cannot split on runs of blanks or find a quote after a space, and it lets an
//! unclosed quote swallow the rest of the file, which would drop rows silently.

use crate::csv_text::strip_comment_marker;
use crate::error::{Fault, Place};
use crate::limits::MAX_COLUMNS;
use crate::read::table::cells::Row;
use std::borrow::Cow;

/// The delimiter that stands for any run of blanks.
pub(super) const BLANKS: char = ' ';

pub(in crate::read::formats) enum Line<'t> {
    Cells(Row<'t>),
    /// A whole line, with its marker.
    Comment(Place, &'t str),
}

/// The lines of a text, without those that are empty or only rule off others.
pub(in crate::read::formats) struct Splitter<'t> {
    rest: &'t str,
    delimiter: char,
    line: usize,
    has_comments: bool,
}

impl<'t> Splitter<'t> {
    pub(in crate::read::formats) fn new(
        text: &'t str,
        delimiter: char,
        has_comments: bool,
    ) -> Self {
        Self { rest: text, delimiter, line: 0, has_comments }
    }

    /// The cells of a single line, with no regard for comment markers.
    pub(in crate::read::formats) fn cells_of(
        line: &'t str,
        delimiter: char,
        place: Place,
    ) -> Option<Row<'t>> {
        Self::new(line, delimiter, false).row().ok().map(|row| Row { place, ..row })
    }

    fn is_padding(&self, character: char) -> bool {
        character.is_whitespace()
            && character != '\n'
            && (character != self.delimiter || self.delimiter == BLANKS)
    }

    fn ends_cell(&self, character: char) -> bool {
        character == self.delimiter
            || character == '\n'
            || (self.delimiter == BLANKS && character.is_whitespace())
    }

    fn skip_padding(&mut self) {
        self.rest = self.rest.trim_start_matches(|character| self.is_padding(character));
    }

    fn take_line(&mut self) -> &'t str {
        let line;
        (line, self.rest) = self.rest.split_once('\n').unwrap_or((self.rest, ""));
        line
    }

    fn row(&mut self) -> Result<Row<'t>, Fault> {
        let mut row = Row { place: Place::Line(self.line), cells: Vec::new() };
        while row.cells.len() < MAX_COLUMNS {
            self.skip_padding();
            row.cells.push(self.cell()?);
            self.skip_padding();
            let has_remark = self.has_comments && self.rest.starts_with("# ");
            if self.rest.is_empty() || self.rest.starts_with('\n') || has_remark {
                self.take_line();
                return Ok(row);
            }
            self.rest = self.rest.strip_prefix(self.delimiter).unwrap_or(self.rest);
        }
        Err(row.place.fault(format!("the row is past the limit of {MAX_COLUMNS} columns")))
    }

    fn cell(&mut self) -> Result<Cow<'t, str>, Fault> {
        if self.rest.starts_with('"') {
            return self.quoted_cell();
        }
        let end = self.rest.find(|character| self.ends_cell(character));
        let cell;
        (cell, self.rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        Ok(cell.trim_end().into())
    }

    fn quoted_cell(&mut self) -> Result<Cow<'t, str>, Fault> {
        let place = Place::Line(self.line);
        let unclosed = || place.fault("a quote opens a cell here and none closes it");
        let body = &self.rest[1..];
        let mut end = body.find('"').ok_or_else(unclosed)?;
        while body[end + 1..].starts_with('"') {
            end += 2 + body[end + 2..].find('"').ok_or_else(unclosed)?;
        }
        let cell = &body[..end];
        let after = &body[end + 1..];
        let tail = after.find(|character| self.ends_cell(character)).unwrap_or(after.len());
        let line_breaks = cell.matches('\n').count();
        let length = end + 2 + tail;
        let whole = &self.rest[..length];
        self.rest = &self.rest[length..];
        self.line += line_breaks;
        match after[..tail].trim() {
            "" if cell.contains('"') => Ok(cell.trim().replace("\"\"", "\"").into()),
            "" => Ok(cell.trim().into()),
            // The quotes are part of the text, as in `"North" mast`.
            _ if line_breaks == 0 => Ok(whole.trim_end().into()),
            _ => Err(unclosed()),
        }
    }
}

impl<'t> Iterator for Splitter<'t> {
    type Item = Result<Line<'t>, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.rest.is_empty() {
            self.line += 1;
            if self.has_comments && strip_comment_marker(self.rest).is_some() {
                return Some(Ok(Line::Comment(Place::Line(self.line), self.take_line())));
            }
            match self.row() {
                Ok(row) if row.cells.iter().all(|cell| is_rule(cell)) => {}
                row => return Some(row.map(Line::Cells)),
            }
        }
        None
    }
}

/// Whether a cell is empty or a piece of a ruled line. A lone dash is a value.
pub(super) fn is_rule(cell: &str) -> bool {
    let is_of_box = |character| ('─'..='╿').contains(&character);
    cell != "-" && cell.chars().all(|character| "-=:+".contains(character) || is_of_box(character))
}
