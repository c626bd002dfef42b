//! The ids of a table with a row for each node.

use super::cells::{Table, counts_up};
use super::columns::Columns;
use super::role::{Role, names_id};
use crate::error::{Fault, quoted};
use crate::read::context::Context;
use crate::read::costs::numbered;
use crate::read::number::{is_blank, is_number};
use crate::unguard_csv_text;
use mpb_core::{canonical_id, message, option_as};
use std::borrow::Cow;
use std::collections::HashSet;

/// Each row's id, and where they come from.
pub(super) fn read(
    table: &Table,
    columns: &Columns,
    context: &mut Context,
) -> Result<(Vec<String>, String), Fault> {
    let Some(column) = id_column(table, columns, context)? else {
        return Ok((numbered(table.rows.len()), "row numbers".to_owned()));
    };
    context.used_columns.push(column);
    // Our own tables guard an id that a spreadsheet would run.
    let is_ours = column == 0 && table.header_name(0) == "id";
    let unguarded = |cell| if is_ours { unguard_csv_text(cell) } else { cell };
    let ids = table.column(column).map(|cell| plain(unguarded(cell), context).into_owned());
    let ids: Vec<String> = ids.collect();
    for id in ids.iter().filter(|id| without_zeros(id) != *id) {
        context.aliases.insert(without_zeros(id).to_owned(), id.clone());
    }
    Ok((ids, table.name(column)))
}

/// The id that `cell` means: 3 for the `3.0000000e+00` that MATLAB and NumPy write.
pub(super) fn plain<'c>(cell: &'c str, context: &mut Context) -> Cow<'c, str> {
    let is_scientific = cell.as_bytes().get(1) == Some(&b'.') && cell.contains("e+");
    let number = if is_scientific { cell.parse::<f64>().ok() } else { None };
    let Some(whole) = number.filter(|number| number.fract() == 0.0 && *number < 1e15) else {
        return cell.into();
    };
    context.aliases.insert(cell.to_owned(), whole.to_string());
    whole.to_string().into()
}

/// `3` for the `3.000` that a column of floats gives, and any other id as it is.
pub(super) fn without_zeros(id: &str) -> &str {
    let Some((whole, decimals)) = id.split_once('.') else { return id };
    let are_zeros = !decimals.is_empty() && decimals.bytes().all(|digit| digit == b'0');
    if are_zeros && whole.parse::<i64>().is_ok() { whole } else { id }
}

/// A few nodes at many times are not many nodes.
fn refuse_trace(table: &Table, ids: usize) -> Result<(), Fault> {
    let is_time = |name: &str| {
        ["t", "time", "timestamp", "datetime", "step"].contains(&name.to_lowercase().as_str())
    };
    if table.names().any(is_time)
        && !table.column(ids).any(is_blank)
        && table.column(ids).collect::<HashSet<_>>().len() * 2 <= table.rows.len()
    {
        return Err(Fault::new(message!(
            "this is a mobility trace, with each node at many times; keep the rows of one moment, \
             or take each row as a node with {}",
            option_as("columns", "id=")
        )));
    }
    Ok(())
}

/// The column of ids. One that was chosen must be sound. A guess gives way to names or row numbers,
/// and one that is called `id` only to names.
fn id_column(
    table: &Table,
    columns: &Columns,
    context: &mut Context,
) -> Result<Option<usize>, Fault> {
    let is_label = table.header_name(0).is_empty()
        || !table.column(0).any(is_number)
        || counts_up(table.column(0));
    let is_open = table.header.is_some() && !columns.is_chosen(Role::Id) && !columns.is_used(0);
    let first = (is_open && is_label && !table.column(0).all(str::is_empty)).then_some(0);
    let Some(column) = columns.get(Role::Id).or(first) else { return Ok(None) };
    let name = table.name(column);
    refuse_trace(table, column)?;
    let gives_way = || column_of_names(table, columns).is_some() && has_repeat(table, column);
    if columns.is_chosen(Role::Id) || name.eq_ignore_ascii_case("id") && !gives_way() {
        return match table.rows.iter().find(|row| row.cell(column).is_empty()) {
            Some(row) => Err(row.place.fault(message!(
                "the id is missing; {} numbers the rows instead",
                option_as("columns", "id=")
            ))),
            None => Ok(Some(column)),
        };
    }
    let Some(flaw) = flaw_in(table, column) else { return Ok(Some(column)) };
    let names = column_of_names(table, columns);
    let instead =
        names.map_or("row numbers from 1".to_owned(), |it| format!("from {}", table.name(it)));
    context.note(message!(
        "{name} {flaw}, so the ids are {instead}; {} picks others",
        option_as("columns", "id=COLUMN")
    ));
    if let Some(names) = names {
        let ids = table.column(names).map(str::to_owned);
        context.aliases.extend(numbered(table.rows.len()).into_iter().zip(ids));
    }
    Ok(names)
}

fn has_repeat(table: &Table, column: usize) -> bool {
    let mut seen = HashSet::with_capacity(table.rows.len());
    !table.column(column).all(|id| seen.insert(id))
}

/// The first gap or repeat in `column`, in words.
pub(super) fn flaw_in(table: &Table, column: usize) -> Option<String> {
    let mut seen = HashSet::with_capacity(table.rows.len());
    table.rows.iter().find_map(|row| match row.cell(column) {
        id if is_blank(id) => Some(format!("has a gap at {}", row.place)),
        id if !seen.insert(canonical_id(id)) => {
            Some(format!("repeats {} at {}", quoted(id), row.place))
        }
        _ => None,
    })
}

/// An unused column that is called like ids, and gives each row a name of its own. Numbers would be
/// confused with those of the rows.
fn column_of_names(table: &Table, columns: &Columns) -> Option<usize> {
    let holds_names = |&(column, name): &(usize, &str)| {
        names_id(name)
            && !columns.is_used(column)
            && !table.column(column).any(is_number)
            && flaw_in(table, column).is_none()
    };
    table.names().enumerate().find(holds_names).map(|(column, _)| column)
}
