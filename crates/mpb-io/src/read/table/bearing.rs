//! Every column is used or listed. Under a radio, one that may bear on the plan cannot stay unused.

use super::bands;
use super::cells::Table;
use super::columns::Columns;
use super::figures::{plain, yes_or_no};
use super::role::{Role, has_word, recognise_any, words};
use crate::error::Fault;
use crate::read::context::Context;
use crate::read::number::{is_blank, loosely};
use crate::wording::listed;
use mpb_core::{Message, message, option, option_as};

const COLUMNS_LISTED: usize = 20;

/// Words that make a column bear on a plan, and the role that it may then have.
type Bearing = (&'static [&'static str], Role);

/// For these, a column with no digit holds something else, as a `power` of "solar" does.
const FIGURES_OF_SITES: [Bearing; 7] = [
    (&["eirp", "erp"], Role::MaxEirp),
    (&["loss", "losses", "attenuation"], Role::CableLoss),
    (&["gain", "dbi", "dbd"], Role::AntennaGain),
    (&["power", "pwr", "txpwr", "txdbm", "ptx", "txp"], Role::MaxPower),
    (&["sensitivity"], Role::Sensitivity),
    (&["range", "radius"], Role::MaxRange),
    (&["height", "mast", "altitude", "alt", "elevation", "elev", "agl", "asl", "amsl"], Role::Z),
];
const WORDS_OF_SITES: [Bearing; 2] = [
    (&["role"], Role::Device),
    (
        &[
            "relay",
            "relays",
            "repeater",
            "router",
            "forward",
            "forwards",
            "rebroadcast",
            "mute",
            "muted",
        ],
        Role::Relay,
    ),
];
const FIGURES_OF_LINKS: [Bearing; 6] = [
    (&["loss", "losses", "lost", "attenuation"], Role::Loss),
    (&["gain", "dbi", "dbd", "eirp", "erp", "sensitivity"], Role::AntennaGain),
    (&["power", "pwr", "txpwr", "txdbm"], Role::TxPower),
    (&["pdr", "prr", "per", "delivery", "delivered", "success", "received", "rxcount"], Role::Pdr),
    (&["hop", "hops"], Role::Hops),
    (&["snr", "sinr"], Role::Snr),
];
const WORDS_OF_LINKS: [Bearing; 2] = [(&["crc"], Role::Crc), (&["role"], Role::Device)];
/// A name with one of these first words, and perhaps the others, may be that of who truly heard.
const OF_A_HEARER: [&str; 6] = ["gateway", "gw", "sender", "receiver", "via", "heard"];
const BESIDE_A_HEARER: [&str; 7] = ["id", "eui", "node", "by", "rx", "addr", "address"];
/// These count also at the end of a longer word, as in `txgain`.
const ENDINGS: [&str; 5] = ["gain", "loss", "power", "height", "eirp"];
/// Words that make a column a remark on another.
const REMARKS: [&str; 7] = ["std", "sd", "stddev", "stdev", "variance", "accuracy", "notes"];
/// Words that make a power that of a site's supply.
const OF_SUPPLY: [&str; 6] = ["battery", "solar", "supply", "source", "consumption", "draw"];

/// Lists the columns that have not been read, or refuses one.
pub(super) fn settle(table: &Table, columns: &Columns, context: &mut Context) -> Result<(), Fault> {
    let mut unused = Vec::new();
    for (column, name) in table.names().enumerate() {
        let places_a_node = columns.found.range(..=Role::To).any(|(&role, &at)| {
            at == column && (role != Role::Z || columns.get(Role::X).is_some())
        });
        let is_read = places_a_node || context.used_columns.contains(&column);
        if is_read || table.column(column).all(is_blank) {
            continue;
        }
        unused.push(table.name(column));
        if !context.has_radio() || columns.ignored.contains(&column) {
            continue;
        }
        let choice = if name.contains([' ', ',']) { (column + 1).to_string() } else { name.into() };
        let doubt = match role_of(table, column, columns, context) {
            Some(role) => Some(remedy(role, &choice, columns)),
            None if marks_gateways(table, column) => {
                Some(message!("name the gateways with {}", option("sources")))
            }
            None => bands::conflict(table, column, columns, context),
        };
        if let Some(doubt) = doubt {
            context.refuse(Fault::new(message!(
                "the column {} is not used, and may bear on the plan; {}. If it does not bear on \
                 it, give {}",
                table.name(column),
                doubt,
                option_as("ignore", choice)
            )))?;
        }
    }
    if !unused.is_empty() {
        context.traits.insert(0, format!("ignored {}", listed(unused.iter(), COLUMNS_LISTED)));
    }
    Ok(())
}

/// The role that `column` may have, unless that is settled.
fn role_of(table: &Table, column: usize, columns: &Columns, context: &Context) -> Option<Role> {
    let name = table.header_name(column);
    let is_of_links = columns.get(Role::From).is_some();
    if let Some(to) = columns.get(Role::To).filter(|_| names_a_hearer(name)) {
        let is_open = !columns.is_chosen(Role::To) && table.column(column).ne(table.column(to));
        return is_open.then_some(Role::To);
    }
    let (figures, others): (&[Bearing], _) = match is_of_links {
        true => (&FIGURES_OF_LINKS, WORDS_OF_LINKS),
        false => (&FIGURES_OF_SITES, WORDS_OF_SITES),
    };
    let has_figure = || table.column(column).any(|it| it.contains(|it: char| it.is_ascii_digit()));
    let role = named(name, figures).filter(|_| has_figure()).or_else(|| named(name, &others))?;
    // The user has said which column, if any, has the role that this one is called by.
    let own_role = recognise_any(name);
    let is_chosen = own_role.is_some_and(|role| columns.is_chosen(role));
    let is_read = |role| columns.get(role).is_some_and(|at| context.used_columns.contains(&at));
    let is_copy = columns
        .find(role, table)
        .is_some_and(|other| other != column && table.column(column).eq(table.column(other)));
    let is_moot = match role {
        // A site's last RSSI, which may be called rx_power.
        _ if own_role == Some(Role::Rssi) => true,
        Role::Z => !context.has_path_loss(),
        Role::MaxPower => has_word(name, &OF_SUPPLY),
        Role::Relay if !has_word(name, &["mute", "muted"]) => {
            table.column(column).all(|cell| yes_or_no(cell) == Some(true) || plain(cell) == "all")
        }
        // A time of receiving is no count of packets.
        Role::Pdr => table.column(column).any(|it| it.contains(':') || loosely(it) > Some(1e9)),
        Role::TxPower | Role::Snr => !is_read(Role::Rssi),
        _ => false,
    };
    let is_settled = is_chosen || is_copy || is_moot || has_word(name, &REMARKS);
    (!is_settled).then_some(role)
}

/// The role of the first of `bearings` that has a word of `name`.
fn named(name: &str, bearings: &[Bearing]) -> Option<Role> {
    let mut words = words(name);
    words.push(words.concat());
    let is_in_name = |wanted: &&str| {
        let may_end_one = ENDINGS.contains(wanted);
        words.iter().any(|word| word == wanted || (may_end_one && word.ends_with(wanted)))
    };
    let (_, role) = bearings.iter().find(|(wanted, _)| wanted.iter().any(is_in_name))?;
    Some(*role)
}

fn names_a_hearer(name: &str) -> bool {
    let is_known = |word: &str| OF_A_HEARER.contains(&word) || BESIDE_A_HEARER.contains(&word);
    has_word(name, &OF_A_HEARER) && words(name).iter().all(|word| is_known(word))
}

fn marks_gateways(table: &Table, column: usize) -> bool {
    has_word(table.header_name(column), &["gateway", "gw"])
        && table.column(column).all(|cell| is_blank(cell) || yes_or_no(cell).is_some())
        && table.column(column).skip(1).any(|cell| yes_or_no(cell) == Some(true))
}

fn remedy(role: Role, choice: &str, columns: &Columns) -> Message {
    let chosen = |unit: &str| option_as("columns", format!("{}={choice}{unit}", role.name()));
    match role {
        _ if role.is_attribute() && columns.get(Role::From).is_some() => {
            message!("give it in a table of sites, and this file as {}", option("links"))
        }
        Role::To => message!("if it says who heard the signal, give {}", chosen("")),
        Role::MaxPower => message!("{} makes it the most that a site may use", chosen(":dBm")),
        _ => message!("if it holds the {}, give {}", role.name().replace('-', " "), chosen("")),
    }
}
