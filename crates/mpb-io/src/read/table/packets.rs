//! The rows of a radio's log that measure no link, and how often the others got through.

use super::cells::{Row, Table};
use super::columns::Columns;
use super::figures::{Reader, yes_or_no};
use super::role::{Role, has_word, words};
use crate::error::Fault;
use crate::quantity::DELIVERY;
use crate::read::context::Context;
use crate::read::number::{is_blank, loosely};
use crate::wording::counted;
use mpb_core::message;

/// What devices write for a figure that they do not know.
pub(super) const UNKNOWN: [f64; 3] = [127.0, -127.0, -128.0];

/// Makes NaN, which stands for not heard, the `losses` of the rows that are `what` a note says.
pub(super) fn drop_rows(
    losses: &mut [f64],
    table: &Table,
    what: &str,
    is_dropped: impl Fn(usize, &Row) -> bool,
    context: &mut Context,
) {
    let dropped: Vec<usize> =
        (0..losses.len()).filter(|&at| is_dropped(at, &table.rows[at])).collect();
    let Some(&first) = dropped.first() else { return };
    let place = table.rows[first].place;
    context.note(message!("left out {} {what}, from {place}", counted(dropped.len(), "row")));
    for at in dropped {
        losses[at] = f64::NAN;
    }
}

/// Drops the packets that came, or may have come, through other nodes. Their signal is that of the
/// last relay, and says nothing of a link from the first sender.
pub(super) fn drop_relayed(losses: &mut [f64], reader: &mut Reader) {
    let Reader { table, columns, .. } = *reader;
    let context = &mut *reader.context;
    for (used, relays) in counts_of_relays(table, columns) {
        context.used_columns.extend(&used);
        if columns.is_chosen(Role::Hops) && columns.get(Role::Hops) != Some(used[0]) {
            continue;
        }
        let name = table.name(used[0]);
        let what = format!("whose {name} says that the packet was relayed");
        drop_rows(losses, table, &what, |at, _| relays[at].is_some_and(|it| it > 0.0), context);
        if relays.contains(&None) && context.amends() {
            let what = format!("whose {name} is unknown");
            drop_rows(losses, table, &what, |at, _| relays[at].is_none(), context);
        }
    }
}

/// Each set of columns that tells of relays, with how many each row's packet went through, if that
/// is known.
fn counts_of_relays(table: &Table, columns: &Columns) -> Vec<(Vec<usize>, Vec<Option<f64>>)> {
    let mut counts = Vec::new();
    let is_counted = |&column: &usize| table.column(column).any(|cell| loosely(cell).is_some());
    if let Some(hops) = columns.find(Role::Hops, table).filter(is_counted) {
        // Some logs count the relays, from 0, and others the links, from 1.
        let counts_relays = has_word(table.header_name(hops), &["away"])
            || table.column(hops).any(|cell| loosely(cell) == Some(0.0));
        let direct = if counts_relays { 0.0 } else { 1.0 };
        let relays = |cell: &str| match loosely(cell) {
            Some(count) if count >= 0.0 => Some(count - direct),
            _ => is_blank(cell).then_some(0.0),
        };
        counts.push((vec![hops], table.column(hops).map(relays).collect()));
    }
    let named = |wanted: &str| {
        let column = table.names().position(|name| words(name).concat() == wanted)?;
        Some(column).filter(|&column| !columns.is_used(column))
    };
    // Each relay of Meshtastic lowers the limit by one. Old firmware gives no start, or 0.
    if let Some((limit, start)) = named("hoplimit").zip(named("hopstart").filter(is_counted)) {
        let relays = |row: &Row| {
            let start = loosely(row.cell(start)).filter(|&start| start > 0.0)?;
            Some(start - loosely(row.cell(limit))?).filter(|&relays| relays >= 0.0)
        };
        counts.push((vec![limit, start], table.rows.iter().map(relays).collect()));
    }
    for flag in ["viamqtt", "relayed", "isrelayed"].into_iter().filter_map(named) {
        let relays = |cell| Some(if yes_or_no(cell) == Some(true) { 1.0 } else { 0.0 });
        counts.push((vec![flag], table.column(flag).map(relays).collect()));
    }
    counts
}

/// For each row, whether its packet arrived whole. It is empty if no column says.
pub(super) fn are_whole(reader: &mut Reader) -> Result<Vec<Option<bool>>, Fault> {
    let Reader { table, columns, .. } = *reader;
    let Some(column) = columns.find(Role::Crc, table).filter(|_| reader.has_new(Role::Crc)) else {
        return Ok(Vec::new());
    };
    let tells_failure =
        has_word(table.header_name(column), &["error", "err", "fail", "failed", "bad"]);
    reader.cells(Role::Crc, |_, cell| match cell.to_lowercase().trim_start_matches("crc_") {
        "ok" | "pass" | "good" | "valid" => Ok(Some(true)),
        "-1" | "bad" | "fail" | "failed" | "error" | "invalid" => Ok(Some(false)),
        other => Ok(Some(yes_or_no(other).ok_or("is neither ok nor bad")? != tells_failure)),
    })
}

/// The share of its packets that each row lost, from a column of delivery or from the column
/// `of_losses`. It is NaN where that is not given, and empty if there is neither.
pub(super) fn shares_lost(
    of_losses: Option<usize>,
    reader: &mut Reader,
) -> Result<Vec<f64>, Fault> {
    let Reader { table, columns, .. } = *reader;
    let of_delivery = columns.find(Role::Pdr, table);
    let Some(column) = of_delivery.or(of_losses).filter(|_| reader.context.amends()) else {
        return Ok(Vec::new());
    };
    let name = table.name(column);
    let value = |cell: &str| loosely(cell.trim_end_matches(['%', ' ']));
    let is_percent = name.contains('%')
        || has_word(&name, &["percent", "pct"])
        || table
            .column(column)
            .any(|cell| cell.ends_with('%') || value(cell).is_some_and(|it| it > 1.5));
    let mut shares = Vec::with_capacity(table.rows.len());
    for row in &table.rows {
        let cell = row.cell(column);
        let Some(share) = value(cell).or(is_blank(cell).then_some(f64::NAN)) else {
            return Err(row.place.fault(format!("{name} is no share of the packets")));
        };
        let share = if is_percent { share / 100.0 } else { share };
        if !share.is_nan() {
            reader.context.check(DELIVERY, &name, share, row.place)?;
        }
        shares.push(if of_delivery.is_some() { 1.0 - share } else { share });
    }
    reader.context.used_columns.push(column);
    reader.context.used_columns.extend(of_losses);
    Ok(shares)
}
