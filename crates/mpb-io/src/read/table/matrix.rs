//! A square table of costs, from each row's node to each column's.

use super::cells::{Row, Table, counts_up, is_labelled};
use super::request::Request;
use super::role::has_word;
use crate::error::{Fault, Place, quoted};
use crate::read::context::Context;
use crate::read::costs;
use crate::read::number::{self, is_blank, is_number_or_blank, loosely};
use crate::read::options::{Format, Zeros};
use crate::wording::counted;
use mpb_core::{Network, canonical_id, message, option, option_as};
use std::collections::HashMap;

const OF_DECIBELS: [&str; 6] = ["db", "dbm", "loss", "pathloss", "rssi", "attenuation"];

pub(super) fn read_if_matrix(
    table: &Table,
    request: &Request,
    context: &mut Context,
) -> Result<Option<Network>, Fault> {
    let format = context.options.format;
    let size = table.rows.len();
    let is_forced = format == Some(Format::Matrix);
    if !is_forced && (format.is_some_and(Format::is_table) || !request.is_empty()) {
        return Ok(None);
    }
    let header = table.header.as_ref();
    let is_labelled = header.is_some_and(|header| is_labelled(header, &table.rows));
    let width = table.rows.iter().map(Row::width).max().unwrap_or(0);
    let first = if is_labelled || width == size + 1 { 1 } else { 0 };
    let is_square = width == size + first;
    let is_named_otherwise = header.is_some_and(|header| request.is_header(header));
    let may_be_costs = is_square && !is_named_otherwise;
    let is_matrix = is_forced || is_labelled || (may_be_costs && looks_like_costs(table, first)?);
    if !is_matrix {
        return Ok(None);
    }
    context.has_matrix = true;
    let corner = if is_labelled { table.header_name(0) } else { "" };
    let titles = || context.titles.iter().map(String::as_str).chain([corner]);
    if let Some(title) = titles().find(|title| has_word(title, &OF_DECIBELS)) {
        context.slip(Fault::new(format!(
            "{} speaks of losses in dB, but a matrix holds costs that add up; list the links as \
             from,to,loss_db",
            quoted(title)
        )))?;
    }
    let is_ragged = |row: &&Row| row.width() > size + first || row.cells.len() < size + first;
    if let Some(row) = table.rows.iter().find(is_ragged) {
        let cells = counted(row.width(), "cell");
        let rows = counted(size, "row");
        return Err(row.place.fault(format!(
            "a matrix must be square, but this row has {cells} and there are {rows}"
        )));
    }
    let ids: Vec<String> = match header {
        _ if first == 1 => table.column(0).map(str::to_owned).collect(),
        Some(header) if header.width() == size => header.texts().map(str::to_owned).collect(),
        _ => costs::numbered(size),
    };
    // The columns may list the nodes in another order than the rows.
    let columns: Vec<usize> = match header.filter(|_| is_labelled) {
        Some(header) => {
            let labels = header.texts().skip(header.width() - size);
            let column_of: HashMap<_, usize> = labels.map(canonical_id).zip(1..).collect();
            ids.iter().map(|id| column_of[&canonical_id(id)]).collect()
        }
        None => (first..first + size).collect(),
    };
    let mark = table.decimal_mark(&columns, context)?;
    let mut costs = Vec::with_capacity(size * size);
    for row in &table.rows {
        for &column in &columns {
            costs.push(match row.cell(column) {
                cell if is_blank(cell) => f64::INFINITY,
                cell => number::read(cell, mark, "a cost", row.place)?,
            });
        }
    }
    if context.options.sensitivity.is_some() {
        return Err(Fault::new(message!(
            "a matrix holds costs; for {}, list the links as from,to,gain_db",
            option("sensitivity")
        )));
    }
    let locate = |row: usize| table.rows[row].place;
    if context.options.zeros.is_none() {
        refuse_doubtful_zeros(&costs, size, locate)?;
    }
    let network = costs::from_matrix(ids, &costs, Zeros::Free, |at| locate(at / size), context)?;
    context.traits.push("a cost matrix, from row to column".to_owned());
    Ok(Some(network))
}

/// Whether a square of numbers from column `first` on is costs. Up to four nodes' positions are
/// square too, so small tables need more than a constant diagonal.
fn looks_like_costs(table: &Table, first: usize) -> Result<bool, Fault> {
    let size = table.rows.len();
    let value = |row: usize, column: usize| loosely(table.rows[row].cell(first + column));
    let filled =
        || (0..size).filter(|&at| table.rows[at].texts().skip(first).any(|it| !is_blank(it)));
    let corner = filled().next().and_then(|at| value(at, at));
    let is_idle = corner.is_none_or(|value| value == 0.0 || value.is_infinite());
    let has_words = table.rows.iter().any(|row| !row.texts().skip(first).all(is_number_or_blank));
    let has_diagonal = (is_idle || size > 3) && filled().all(|at| value(at, at) == corner);
    if size < 2 || !has_diagonal || (has_words && size < 5) {
        return Ok(false);
    }
    let is_symmetric =
        || (0..size).all(|row| (0..row).all(|column| value(row, column) == value(column, row)));
    let has_ids = first == 0 && counts_up(table.column(0));
    match (size, is_symmetric()) {
        (5.., _) => Ok(true),
        _ if corner.is_none() && first == 0 => Ok(true),
        (4, _) | (3, true) if !has_ids => Ok(true),
        (_, false) if has_ids || first == 1 || size == 2 => Ok(false),
        _ => Err(Fault::new(message!(
            "this square table could be positions or costs; choose with {} or {}",
            option_as("format", "positions"),
            option_as("format", "matrix")
        ))),
    }
}

/// A zero off the diagonal is a free link if missing links are marked some other way, or if the
/// two nodes are in one place and so have the same costs. Otherwise it may well mean no link.
fn refuse_doubtful_zeros(
    costs: &[f64],
    size: usize,
    locate: impl Fn(usize) -> Place,
) -> Result<(), Fault> {
    let pairs = (0..size)
        .flat_map(|from| (0..size).map(move |to| (from, to)))
        .filter(|(from, to)| from != to);
    if pairs.clone().any(|(from, to)| costs[from * size + to].is_infinite()) {
        return Ok(());
    }
    let mut kinds = HashMap::new();
    let kind_of_row = |(from, row): (usize, &[f64])| {
        let bits: Vec<u64> = row
            .iter()
            .enumerate()
            .map(|(to, cost)| if to == from { 0 } else { cost.to_bits() })
            .collect();
        *kinds.entry(bits).or_insert(from)
    };
    let kind: Vec<usize> = costs.chunks(size).enumerate().map(kind_of_row).collect();
    let mut zeros = pairs.filter(|&(from, to)| costs[from * size + to] == 0.0);
    let Some((from, _)) = zeros.find(|&(from, to)| kind[from] != kind[to]) else { return Ok(()) };
    Err(locate(from).fault(message!(
        "a cost of 0 may be a free link or no link; choose with {} or {}",
        option_as("zeros", "free"),
        option_as("zeros", "missing")
    )))
}
