//! Guessing the columns of a table that does not name them.

use super::cells::{Row, Table, counts_up, usual_width};
use super::columns::Columns;
use super::role::Role;
use crate::error::Fault;
use crate::read::context::Context;
use crate::read::number::{is_blank, is_number, loosely};
use crate::read::options::Format;
use crate::wording::counted;
use mpb_core::{message, option, option_as};
use std::collections::HashSet;

/// Fills in the roles that the user left open, or says why the cells do not settle them.
pub(super) fn add_guesses(
    table: &Table,
    columns: &mut Columns,
    context: &mut Context,
) -> Result<(), Fault> {
    let is_given = |role: Role| columns.get(role).is_some();
    if Role::all().any(|role| is_given(role) && (Role::X..=Role::To).contains(&role)) {
        if !is_numeric(table, 0) || counts_up(table.column(0)) {
            columns.suggest(Role::Id, 0);
        }
        return Ok(());
    }
    let width = usual_width(&table.rows);
    let is_free = |&column: &usize| {
        !columns.is_used(column) && table.column(column).any(|cell| !cell.is_empty())
    };
    let (mut numeric, text): (Vec<usize>, Vec<usize>) =
        (0..width).filter(is_free).partition(|&column| is_numeric(table, column));
    let is_odd = |row: &&Row| row.width() > width && row.texts().skip(width).any(is_number);
    if let Some(row) = table.rows.iter().find(is_odd).filter(|_| !columns.is_used(width)) {
        let cells = counted(row.width(), "cell");
        return Err(row.place.fault(format!(
            "the row has {cells} where most have {width}; if the positions end above it, remove \
             what follows them"
        )));
    }
    let format = context.options.format;
    // An index that a program put in front of links, or of ids that are numbers too.
    let is_indexed =
        numeric.first() == Some(&0) && table.rows.len() > 1 && counts_up(table.column(0));
    if is_indexed
        && (text == [1, 2] && numeric == [0, 3] || format == Some(Format::Links) && width == 4)
    {
        context.note("took column 1 for an index");
        for (role, column) in [Role::From, Role::To, Role::Cost].into_iter().zip(1..) {
            columns.suggest(role, column);
        }
        return Ok(());
    }
    if is_indexed && numeric == [0, 1, 2, 3] && !is_given(Role::Id) && has_more_ids(table) {
        return Err(Fault::new(message!(
            "there is no header, and the first column could be an index; choose with {}, {} or {}",
            option_as("columns", "_,id,x,y"),
            option_as("columns", "id,x,y,z"),
            option_as("columns", "_,from,to,cost")
        )));
    }
    let names_pairs = matches!((&text[..], &numeric[..]), (&[_, to], &[cost]) if to < cost);
    if format == Some(Format::Links) || (format != Some(Format::Positions) && names_pairs) {
        let all: Vec<usize> = (0..width).filter(is_free).collect();
        if all.len() <= 3 {
            for (role, column) in [Role::From, Role::To, Role::Cost].into_iter().zip(all) {
                columns.suggest(role, column);
            }
        }
        return Ok(());
    }
    if !is_given(Role::Id) {
        let comes_first = |column: &usize| numeric.first().is_none_or(|first| column < first);
        let named = text.first().copied().filter(comes_first);
        if let Some(column) = named {
            columns.suggest(Role::Id, column);
        } else if starts_with_ids(table, &numeric, format)? {
            columns.suggest(Role::Id, numeric.remove(0));
        }
    }
    if numeric.len() > 4 && table.rows.len() == 1 {
        let cause = "all the numbers are on one line; put each node on a line of its own";
        return Err(table.rows[0].place.fault(cause));
    }
    if numeric.len() > 3 {
        return Err(Fault::new(message!(
            "there is no header, and {} columns could be coordinates; name them with {}, as in \
             {}, or use {}",
            numeric.len().to_string(),
            option("columns"),
            option_as("columns", "id,x,y"),
            option_as("format", "matrix")
        )));
    }
    for (role, column) in [Role::X, Role::Y, Role::Z].into_iter().zip(numeric) {
        columns.suggest(role, column);
    }
    Ok(())
}

/// Whether the second of four columns holds whole numbers that are ids or senders rather than x.
fn has_more_ids(table: &Table) -> bool {
    let whole = |column: usize| -> Option<Vec<i64>> {
        table.column(column).map(|cell| cell.parse().ok()).collect()
    };
    match (whole(1), whole(2), whole(3)) {
        (Some(_), None, None) => table.rows.len() > 2,
        (Some(senders), Some(receivers), _) => {
            senders.len() > 4 && could_be_links(&senders, &receivers) && senders.is_sorted()
        }
        (second, ..) => second.is_some() && table.rows.len() > 4 && counts_up(table.column(1)),
    }
}

/// A stray word must not turn a column of coordinates into one that is ignored.
fn is_numeric(table: &Table, column: usize) -> bool {
    let filled = table.column(column).filter(|cell| !is_blank(cell));
    let numbers = filled.clone().filter(|cell| is_number(cell)).count();
    numbers > 0 && numbers * 2 >= filled.count()
}

/// Whether the first of the `numeric` columns holds ids rather than coordinates.
fn starts_with_ids(
    table: &Table,
    numeric: &[usize],
    format: Option<Format>,
) -> Result<bool, Fault> {
    let &[first, second, _, ..] = numeric else { return Ok(false) };
    let whole = |column: usize| -> Option<Vec<i64>> {
        let values = table.column(column).filter_map(loosely);
        values.map(|value| (value.fract() == 0.0).then_some(value as i64)).collect()
    };
    let Some(ids) = whole(first).filter(|ids| ids.iter().all(|&id| id >= 0)) else {
        return Ok(false);
    };
    if counts_up(table.column(first)) {
        return Ok(true);
    }
    let receivers = whole(second).filter(|_| numeric.len() == 3 && format.is_none());
    if receivers.is_some_and(|receivers| could_be_links(&ids, &receivers)) {
        return Err(Fault::new(message!(
            "there is no header, and the columns could be from, to, cost or positions; choose \
             with {}, {} or {}",
            option_as("format", "links"),
            option_as("columns", "id,x,y"),
            option_as("columns", "x,y,z")
        )));
    }
    let distinct = ids.iter().collect::<HashSet<_>>().len();
    let others_have_decimals = numeric[1..].iter().any(|&column| whole(column).is_none());
    let is_like_ids = distinct * 4 >= ids.len() * 3 && (ids.is_sorted() || others_have_decimals);
    if is_like_ids && numeric.len() == 3 {
        return Err(Fault::new(message!(
            "there is no header, and the first column does not count up by one, so it could be \
             ids or x; choose with {} or {}",
            option_as("columns", "id,x,y"),
            option_as("columns", "x,y,z")
        )));
    }
    Ok(is_like_ids)
}

/// Whether the pairs are distinct links between nodes of one set.
fn could_be_links(senders: &[i64], receivers: &[i64]) -> bool {
    let pairs: HashSet<(&i64, &i64)> =
        senders.iter().zip(receivers).filter(|(from, to)| from != to).collect();
    let nodes: HashSet<&i64> = senders.iter().chain(receivers).collect();
    // Links that join all the nodes number at least one fewer than they do.
    pairs.len() == senders.len() && nodes.len() <= pairs.len() + 1
}
