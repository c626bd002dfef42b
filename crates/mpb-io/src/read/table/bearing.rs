//! Every column is used or listed. Under a radio, one that may bear on the plan cannot stay unused.

use super::bands;
use super::cells::Table;
use super::columns::Columns;
use super::figures::yes_or_no;
use super::role::{Role, has_word, recognise, recognise_secondary, words};
use crate::error::Fault;
use crate::read::context::Context;
use crate::read::number::is_blank;
use crate::wording::listed;
use mpb_core::{Message, message, option, option_as};

const COLUMNS_LISTED: usize = 20;

/// Words that make a column bear on a plan, and the role that it may then have.
type Bearing = (&'static [&'static str], Role);

/// For these, a column with no digit holds something else, as a `power` of "solar" does.
const FIGURES_OF_SITES: [Bearing; 7] = [
    (&["eirp", "erp"], Role::MaxEirp),
    (&["loss", "losses", "attenuation", "cableloss"], Role::CableLoss),
    (&["gain", "dbi", "dbd"], Role::AntennaGain),
    (&["power", "pwr", "txpower", "txpwr", "ptx", "txp"], Role::MaxPower),
    (&["sensitivity"], Role::Sensitivity),
    (&["range", "radius"], Role::MaxRange),
    (&["height", "altitude", "alt", "elevation", "elev", "agl", "asl", "amsl"], Role::Z),
];
const WORDS_OF_SITES: [Bearing; 2] = [
    (&["role"], Role::Device),
    (&["relay", "relays", "repeater", "router", "forwards", "mute", "muted"], Role::Relay),
];
const FIGURES_OF_LINKS: [Bearing; 6] = [
    (&["loss", "losses", "lost", "attenuation"], Role::Loss),
    (&["gain", "dbi", "dbd", "eirp", "erp", "sensitivity"], Role::AntennaGain),
    (&["power", "pwr", "txpower", "txpwr"], Role::TxPower),
    (&["pdr", "prr", "per", "delivery", "delivered"], Role::Pdr),
    (&["hop", "hops"], Role::Hops),
    (&["snr", "sinr"], Role::Snr),
];
const WORDS_OF_LINKS: [Bearing; 2] = [(&["crc"], Role::Crc), (&["role"], Role::Device)];
/// A name with one of these first words, and perhaps the others, may be that of who truly heard.
const OF_A_HEARER: [&str; 6] = ["gateway", "gw", "sender", "receiver", "via", "heard"];
const BESIDE_A_HEARER: [&str; 7] = ["id", "eui", "node", "by", "rx", "addr", "address"];
/// Words that make a column a remark on another, or a figure of something else.
const ASIDE: [&str; 14] = [
    "std", "sd", "stddev", "stdev", "variance", "accuracy", "error", "notes", "battery", "solar",
    "supply", "source", "date", "time",
];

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
        let is_copy = |&other: &usize| table.column(column).eq(table.column(other));
        let is_settled =
            columns.ignored.contains(&column) || context.used_columns.iter().any(is_copy);
        if !context.has_radio() || is_settled {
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
    let is_hearer = has_word(name, &OF_A_HEARER)
        && words(name)
            .iter()
            .all(|it| OF_A_HEARER.contains(&&**it) || BESIDE_A_HEARER.contains(&&**it));
    if let Some(to) = columns.get(Role::To).filter(|_| is_hearer && !columns.is_chosen(Role::To)) {
        return table.column(column).ne(table.column(to)).then_some(Role::To);
    }
    let (figures, others): (&[Bearing], _) = match is_of_links {
        true => (&FIGURES_OF_LINKS, WORDS_OF_LINKS),
        false => (&FIGURES_OF_SITES, WORDS_OF_SITES),
    };
    let has_figure = || table.column(column).any(|it| it.contains(|it: char| it.is_ascii_digit()));
    let named = |bearings: &[Bearing]| Some(bearings.iter().find(|it| has_word(name, it.0))?.1);
    let role = named(figures).filter(|_| has_figure()).or_else(|| named(&others))?;
    // The user has said which column, if any, has the role that this one is called by.
    let own_role = recognise_secondary(name).or(recognise(name).map(|(role, _)| role));
    let is_chosen = own_role.is_some_and(|role| columns.is_chosen(role));
    let is_moot = match role {
        Role::Z => !context.has_path_loss(),
        // A site's last RSSI, or the power behind a loss that is given outright.
        _ if own_role == Some(Role::Rssi) => true,
        Role::TxPower | Role::Snr => {
            !context.used_columns.iter().any(|&at| columns.get(Role::Rssi) == Some(at))
        }
        _ => false,
    };
    (!is_chosen && !is_moot && !has_word(name, &ASIDE)).then_some(role)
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
        _ => message!("{} uses it", chosen("")),
    }
}
