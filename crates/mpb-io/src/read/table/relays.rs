//! The column that says which nodes never relay.

use super::cells::{Row, Table};
use super::columns::Columns;
use super::role::Role;
use crate::error::{Fault, quoted};
use crate::read::context::Context;
use crate::read::number::is_blank;
use mpb_core::{message, option_as};

const NEVER: &str = "never";
/// What else a cell may say.
const REFUSALS: [&str; 4] = ["no", "n", "false", "0"];
const PERMISSIONS: [&str; 10] =
    ["yes", "y", "true", "1", "may", "can", "allowed", "auto", "optional", "always"];

/// For each row that says so, whether its node never relays. None if the table has no such column.
///
/// A column of this name may as well say which devices are relays today. So it counts only if the
/// user has chosen it, or if some cell says `never`.
pub(super) fn read(
    table: &Table,
    columns: &Columns,
    context: &mut Context,
) -> Result<Option<Vec<Option<bool>>>, Fault> {
    let Some(column) = columns.find_secondary(Role::Relay, table) else { return Ok(None) };
    let name = table.name(column);
    if !columns.is_chosen(Role::Relay) && !table.column(column).any(|cell| is_among(&[NEVER], cell))
    {
        let is_doubtful = |cell: &&str| !is_blank(cell) && !is_among(&PERMISSIONS, cell);
        if let Some(cell) = table.column(column).find(is_doubtful) {
            context.note(message!(
                "{name} is not used, as it says {} and nowhere \"never\"; with {}, no, false and \
                 0 also mean that a node forwards nothing",
                quoted(cell),
                option_as("columns", format!("relay={}", column + 1))
            ));
        }
        return Ok(None);
    }
    context.traits.push(format!("nodes that never relay from {name}"));
    let never_relays = |row: &Row| match row.cell(column) {
        cell if is_among(&[NEVER], cell) || is_among(&REFUSALS, cell) => Ok(Some(true)),
        cell if is_among(&PERMISSIONS, cell) => Ok(Some(false)),
        cell if is_blank(cell) => Ok(None),
        cell => Err(row.place.fault(format!(
            "{name} says {}; write \"never\" for a node that forwards nothing, and otherwise \
             \"yes\" or nothing",
            quoted(cell)
        ))),
    };
    table.rows.iter().map(never_relays).collect::<Result<_, _>>().map(Some)
}

fn is_among(words: &[&str], cell: &str) -> bool {
    words.iter().any(|word| cell.trim().eq_ignore_ascii_case(word))
}
