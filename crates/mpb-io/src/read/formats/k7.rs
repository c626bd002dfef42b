//! K7 connectivity traces: a line of JSON, then a table of measurements.

use super::delimited;
use crate::error::Fault;
use crate::read::context::Context;
use crate::wording::counted;
use mpb_core::Network;

pub(super) fn is_recognised(text: &str) -> bool {
    let mut lines = text.lines();
    let first = lines.next().unwrap_or("");
    let second = lines.next().unwrap_or("").trim_start();
    first.starts_with('{') && second.contains("rssi") && !second.starts_with(['{', '"'])
}

pub(super) fn read(text: &str, context: &mut Context) -> Result<Network, Fault> {
    context.traits.push("a k7 trace".to_owned());
    let mut table = delimited::read(&text[text.find('\n').unwrap_or(0)..], context)?;
    // A row with no sender or receiver stands for any, and measures no link.
    let is_end = |&column: &usize| ["src", "dst"].contains(&table.header_name(column));
    let ends: Vec<usize> = (0..table.names().count()).filter(is_end).collect();
    let before = table.rows.len();
    table.rows.retain(|row| ends.iter().all(|&end| !row.cell(end).is_empty()));
    if table.rows.is_empty() {
        return Err(Fault::new("no row of the trace has both a src and a dst"));
    } else if table.rows.len() < before {
        context.note(format!(
            "skipped {} with no src or dst",
            counted(before - table.rows.len(), "row")
        ));
    }
    table.into_network(context)
}
