//! Columns that are only lined up, so that a cell may hold spaces or be empty.

use super::split::is_rule;
use crate::error::Place;
use crate::limits::{MAX_COLUMNS, SAMPLE_ROWS, check_value_count};
use crate::read::formats::lines::content_lines;
use crate::read::table::cells::{Row, Table};
use crate::read::table::request::Request;
use std::borrow::Cow;

/// The table in `text`, if a header and all the lines below it leave clear gaps between columns.
pub(in crate::read::formats) fn table<'t>(text: &'t str, request: &Request) -> Option<Table<'t>> {
    let is_header = |&(place, line): &(Place, &str)| {
        let words = line.split_whitespace().take(MAX_COLUMNS);
        request.is_header(&Row { place, cells: words.map(Cow::from).collect() })
    };
    let (Place::Line(first), _) = content_lines(text).take(SAMPLE_ROWS).find(is_header)? else {
        return None;
    };
    let is_content = |line: &str| !line.trim().is_empty() && !line.starts_with('#');
    let numbered = (1..).map(Place::Line).zip(text.lines()).skip(first - 1);
    let lines = numbered.filter(|(_, line)| is_content(line));
    let starts = column_starts(lines.clone().map(|(_, line)| line))?;
    check_value_count(starts.len().saturating_mul(lines.clone().count())).ok()?;
    let filled = lines.filter(|(_, line)| !is_ruled(line));
    let mut rows = filled.map(|(place, line)| Row { place, cells: cut(line, &starts) });
    let header = rows.next()?;
    // Only an index goes without a name.
    let names_all = header.cells.iter().skip(1).all(|name| !name.is_empty());
    let is_cut_cleanly = names_all && header.texts().all(|name| !name.contains("  "));
    let rows: Vec<Row> = rows.collect();
    let is_table = is_cut_cleanly && request.is_header(&header) && !rows.is_empty();
    is_table.then_some(Table { header: Some(header), rows, has_semicolons: false })
}

fn is_ruled(line: &str) -> bool {
    line.split_whitespace().all(is_rule)
}

/// Where each column starts, in characters: after two blanks in all the `lines`, or after one if
/// its name is underlined.
fn column_starts<'t>(lines: impl Iterator<Item = &'t str> + Clone) -> Option<Vec<usize>> {
    let mut is_used = Vec::new();
    for line in lines.clone() {
        if line.len() > MAX_COLUMNS || line.contains('\t') {
            return None;
        }
        is_used.resize(is_used.len().max(line.len()), false);
        for (is_used, character) in is_used.iter_mut().zip(line.chars()) {
            *is_used |= !character.is_whitespace();
        }
    }
    let follows_gap = |at: usize, gap: usize| !is_used[at.saturating_sub(gap)..at].contains(&true);
    let mut starts: Vec<usize> =
        (0..is_used.len()).filter(|&at| is_used[at] && follows_gap(at, 1)).collect();
    let rule = lines.take(2).find(|line| is_ruled(line)).unwrap_or("");
    let mut pieces_of_rule = cut(rule, &starts).into_iter();
    starts.retain(|&at| {
        let is_underlined = pieces_of_rule.next().is_some_and(|piece| !piece.is_empty());
        is_underlined || follows_gap(at, 2)
    });
    Some(starts)
}

fn cut<'t>(line: &'t str, starts: &[usize]) -> Vec<Cow<'t, str>> {
    let offsets: Vec<usize> = line.char_indices().map(|(offset, _)| offset).collect();
    let offset =
        |at: Option<&usize>| at.and_then(|&at| offsets.get(at)).map_or(line.len(), |it| *it);
    let cell = |column| line[offset(starts.get(column))..offset(starts.get(column + 1))].trim();
    (0..starts.len()).map(cell).map(Cow::from).collect()
}
