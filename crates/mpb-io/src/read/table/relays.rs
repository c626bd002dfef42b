//! The columns that say which nodes never relay.

use super::figures::{Reader, plain, yes_or_no};
use super::role::Role;
use crate::error::Fault;

const PERMISSIONS: [&str; 6] = ["may", "can", "allowed", "auto", "optional", "always"];
/// The roles of Meshtastic, MeshCore, Zigbee and Thread, with no marks.
const MUTE_ROLES: [&str; 5] = ["clientmute", "companion", "enddevice", "sleepyenddevice", "rfd"];
const OTHER_ROLES: &str = "client clientbase clienthidden router routerclient routerlate repeater \
                           tracker taktracker tak sensor lostandfound coordinator leader ffd \
                           gateway source sink relay node";

/// For each row that says so, whether its node never relays. It is empty if no column says.
pub(super) fn read(reader: &mut Reader) -> Result<Vec<Option<bool>>, Fault> {
    let Reader { table, columns, .. } = *reader;
    let is_never = |cell: &str| plain(cell) == "never";
    let is_plain = columns.find(Role::Relay, table).is_some_and(|column| {
        let is_called_so = table.header_name(column).eq_ignore_ascii_case("relay");
        columns.is_chosen(Role::Relay) || (is_called_so && table.column(column).any(is_never))
    });
    let mut by_row = Vec::new();
    if is_plain || reader.has_new(Role::Relay) {
        by_row = reader.cells(Role::Relay, |_, cell| match yes_or_no(cell) {
            Some(may_relay) => Ok(Some(!may_relay)),
            None if is_never(cell) => Ok(Some(true)),
            None if PERMISSIONS.contains(&&*plain(cell)) => Ok(Some(false)),
            None => Err("is neither yes nor no".into()),
        })?;
    }
    let Some(roles) = columns.find(Role::Device, table) else { return Ok(by_row) };
    // With no radio, a role may be anything.
    let matters = reader.context.has_radio() || table.column(roles).any(is_mute);
    if !matters || !reader.has_new(Role::Device) {
        return Ok(by_row);
    }
    let by_role = reader.cells(Role::Device, |_, cell| {
        let is_known = OTHER_ROLES.split_whitespace().any(|role| role == plain(cell));
        if is_mute(cell) || is_known || !by_row.is_empty() {
            return Ok(Some(is_mute(cell)));
        }
        Err("is no known role, so a column called relay must say yes or no for it".into())
    })?;
    by_row.resize(table.rows.len(), None);
    for (never, is_mute) in by_row.iter_mut().zip(by_role) {
        if is_mute == Some(true) {
            *never = is_mute;
        }
    }
    Ok(by_row)
}

pub(super) fn is_mute(role: &str) -> bool {
    MUTE_ROLES.contains(&&*plain(role))
}
