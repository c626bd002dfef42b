//! Notes on the columns that would bear on the answer, and that are not used.

use super::cells::Table;
use super::columns::Columns;
use super::role::{Role, has_word, recognise, recognise_secondary, unit_of};
use crate::read::context::Context;
use mpb_core::{Message, message, option, option_as};

/// Words that make a power a limit.
const LIMITS: [&str; 4] = ["max", "maximum", "limit", "cap"];

pub(super) fn note(table: &Table, columns: &Columns, context: &mut Context) {
    for (column, name) in table.names().enumerate().filter(|it| !columns.is_used(it.0)) {
        let is_plain = !name.contains([' ', ',']);
        let choice = if is_plain { name.to_owned() } else { (column + 1).to_string() };
        let remedy = match columns.get(Role::From) {
            Some(_) => remedy_among_links(name, columns),
            None => remedy_among_sites(name, &choice, table, columns),
        };
        if let Some(remedy) = remedy.or_else(|| remedy_for_cap(name, &choice, columns)) {
            context.note(message!("{name} is not used; {}", remedy));
        }
    }
}

fn remedy_among_links(name: &str, columns: &Columns) -> Option<Message> {
    let role = recognise_secondary(name).filter(|&role| !columns.is_chosen(role))?;
    let has_decibels =
        [Role::Gain, Role::Loss, Role::Rssi].iter().any(|&it| columns.get(it).is_some());
    let remedy = match role {
        // A row has two nodes, and no place for the equipment of either.
        _ if role.is_equipment() => {
            message!("give it in a table of sites, and this file as {}", option("links"))
        }
        Role::Hops if !has_decibels => {
            "each row is taken as a direct link, so remove any that is a route".into()
        }
        _ => return None,
    };
    Some(remedy)
}

fn remedy_among_sites(
    name: &str,
    choice: &str,
    table: &Table,
    columns: &Columns,
) -> Option<Message> {
    if has_word(name, &["eirp", "erp"]) && has_word(name, &LIMITS) {
        return Some(message!("{} gives one limit for all the sites", option("max_eirp")));
    }
    let role = match recognise(name)?.0 {
        Role::Cost if unit_of(name) == Some("dbm") && recognise_secondary(name).is_none() => {
            Role::TxPower
        }
        role => role,
    };
    match role {
        Role::Gain if columns.find_secondary(Role::AntennaGain, table).is_none() => Some(message!(
            "{} makes it each antenna's gain",
            option_as("columns", format!("antenna-gain={choice}"))
        )),
        Role::TxPower if !has_caps(columns) => Some(message!(
            "the plan chooses each power anew, and {} makes this the most that a node may use",
            option_as("columns", format!("max-power={choice}"))
        )),
        _ => None,
    }
}

/// Such a name may as well mean a measurement or an earlier result, so it is no cap by itself.
fn remedy_for_cap(name: &str, choice: &str, columns: &Columns) -> Option<Message> {
    let role = if has_word(name, &["range", "radius"]) {
        Role::MaxRange
    } else if has_word(name, &["power"]) && has_word(name, &LIMITS) {
        Role::MaxPower
    } else {
        return None;
    };
    let remedy =
        message!("{} makes it a cap", option_as("columns", format!("{}={choice}", role.name())));
    (!has_caps(columns)).then_some(remedy)
}

fn has_caps(columns: &Columns) -> bool {
    columns.get(Role::MaxPower).or(columns.get(Role::MaxRange)).is_some()
}
