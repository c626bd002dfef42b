//! The ids of a table with a row for each node.

use super::cells::{Table, counts_up};
use super::columns::Columns;
use super::role::Role;
use crate::error::{Fault, quoted};
use crate::read::context::Context;
use crate::read::costs::numbered;
use crate::read::number::{is_blank, is_number};
use crate::unguard_csv_text;
use mpb_core::canonical_id;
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
    // Our own tables guard an id that a spreadsheet would run.
    let is_ours = column == 0 && table.header_name(0) == "id";
    let id = |cell| String::from(if is_ours { unguard_csv_text(cell) } else { cell });
    Ok((table.column(column).map(id).collect(), table.name(column)))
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
        return Err(Fault::new(
            "this is a mobility trace, with each node at many times; keep the rows of one moment, \
             or take each row as a node with option `columns: id=`",
        ));
    }
    Ok(())
}

/// The column of ids. One that is called `id` or was chosen must be sound; a guess gives way.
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
    if columns.is_chosen(Role::Id) || name.eq_ignore_ascii_case("id") {
        return match table.rows.iter().find(|row| row.cell(column).is_empty()) {
            Some(row) => Err(row
                .place
                .fault("the id is missing; option `columns: id=` numbers the rows instead")),
            None => Ok(Some(column)),
        };
    }
    let mut seen = HashSet::with_capacity(table.rows.len());
    for row in &table.rows {
        let flaw = match row.cell(column) {
            id if is_blank(id) => "has a gap".to_owned(),
            id if !seen.insert(canonical_id(id)) => format!("repeats {}", quoted(id)),
            _ => continue,
        };
        context.notes.push(format!(
            "{name} {flaw} at {}, so the ids are row numbers from 1; option `columns: id=COLUMN` \
             picks others",
            row.place
        ));
        return Ok(None);
    }
    Ok(Some(column))
}
