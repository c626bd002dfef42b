//! The rows of a radio's log whose packet came through other nodes.
//!
//! Their signal is that of the last relay, and says nothing of a link from the first sender.

use super::cells::{Row, Table};
use super::columns::Columns;
use super::role::{Role, has_word, words};
use crate::read::context::Context;
use crate::read::number::loosely;
use crate::wording::counted;
use mpb_core::{message, option_as};

/// Takes the `losses` of relayed rows as not heard, which NaN stands for.
pub(super) fn leave_out(
    losses: &mut [f64],
    table: &Table,
    columns: &Columns,
    context: &mut Context,
) {
    let mut leave_out_by = |column: usize, is_relayed: &dyn Fn(&Row) -> bool| {
        let relayed: Vec<usize> =
            (0..losses.len()).filter(|&at| is_relayed(&table.rows[at])).collect();
        let Some(&first) = relayed.first() else { return };
        context.note(message!(
            "took {} as no link, from {}, as {} says that the packet was relayed; {} keeps such \
             rows",
            counted(relayed.len(), "row"),
            table.rows[first].place.to_string(),
            table.name(column),
            option_as("columns", "hops=")
        ));
        for at in relayed {
            losses[at] = f64::NAN;
        }
    };
    if let Some(hops) = columns.find_secondary(Role::Hops, table) {
        let direct = hops_of_direct_packet(table, hops);
        leave_out_by(hops, &|row| loosely(row.cell(hops)).is_some_and(|count| count > direct));
    }
    if columns.is_chosen(Role::Hops) {
        return;
    }
    let named = |wanted: &str| table.names().position(|name| words(name).concat() == wanted);
    // Each relay of Meshtastic lowers the limit by one.
    if let (Some(start), Some(limit)) = (named("hopstart"), named("hoplimit")) {
        leave_out_by(limit, &|row| {
            let hops = loosely(row.cell(start)).zip(loosely(row.cell(limit)));
            hops.is_some_and(|(start, left)| left < start)
        });
    }
    for flag in ["viamqtt", "relayed", "isrelayed"].into_iter().filter_map(named) {
        let is_yes = |cell: &str| ["true", "1", "yes"].contains(&cell.to_lowercase().as_str());
        leave_out_by(flag, &|row| is_yes(row.cell(flag)));
    }
}

/// Some logs count the relays, from 0, and others the links, from 1.
fn hops_of_direct_packet(table: &Table, hops: usize) -> f64 {
    let counts_relays = has_word(table.header_name(hops), &["away"])
        || table.column(hops).any(|cell| loosely(cell) == Some(0.0));
    if counts_relays { 0.0 } else { 1.0 }
}
