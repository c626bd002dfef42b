//! A column of bands or modes, which must be the same on every row and agree with the options.

use super::cells::Table;
use super::columns::Columns;
use super::figures::plain;
use super::role::{Role, has_word};
use crate::error::quoted;
use crate::radio::{Setup, meshtastic};
use crate::read::context::Context;
use crate::read::number::{is_blank, loosely};
use mpb_core::{Message, message, option};

const OF_BANDS: [&str; 6] = ["band", "frequency", "freq", "mhz", "ghz", "khz"];
const OF_MODES: [&str; 6] = ["mode", "preset", "sf", "spreading", "datarate", "modulation"];
/// How the names of bands begin, as in `EU_868`.
const REGIONS: [&str; 6] = ["eu8", "eu4", "us9", "au9", "as9", "cn4"];
/// The spreading factor of each preset.
const FACTORS: [(&str, f64); 4] =
    [("shortfast", 7.0), ("mediumfast", 9.0), ("longfast", 11.0), ("longslow", 12.0)];

/// What is wrong with `column`, if it holds bands or modes.
pub(super) fn conflict(
    table: &Table,
    column: usize,
    columns: &Columns,
    context: &Context,
) -> Option<Message> {
    let name = table.header_name(column);
    let setup = context.options.setup.clone().unwrap_or_default();
    let mut cells = table.column(column).filter(|cell| !is_blank(cell));
    let first = cells.clone().next()?;
    // The packets of one network may hop between channels, but sites on two do not meet.
    let is_channel = has_word(name, &["channel"]) && columns.get(Role::From).is_none();
    let is_region =
        has_word(name, &["region"]) && REGIONS.iter().any(|it| plain(first).starts_with(it));
    let (other, options_differ) = if has_word(name, &OF_BANDS) || is_region {
        let band = megahertz(first)?;
        let is_apart = |other: f64| !Setup::is_of_one_band(band, other);
        let other = cells.find(|cell| megahertz(cell).map_or(is_region, is_apart));
        (other, setup.frequency.is_some_and(is_apart))
    } else if columns.get(Role::Loss).is_some_and(|loss| context.used_columns.contains(&loss)) {
        // A path loses as much in any mode.
        return None;
    } else if has_word(name, &OF_MODES) || (is_channel && !has_word(name, &["util", "utilization"]))
    {
        let other = cells.find(|cell| plain(cell) != plain(first));
        (other, !is_channel && setup.mode().is_some_and(|mode| is_another_mode(name, first, mode)))
    } else {
        return None;
    };
    match other {
        Some(other) => Some(message!(
            "radios on {} and on {} do not hear each other, so plan them apart",
            quoted(first),
            quoted(other)
        )),
        None if options_differ => Some(message!(
            "it says {}, so give that in {} or {}",
            quoted(first),
            option("radio"),
            option("frequency")
        )),
        None => None,
    }
}

/// The first number in `cell`, as in `EU_868` or `SF7BW125`.
fn number_in(cell: &str) -> Option<f64> {
    let mut runs = cell.split(|it: char| !it.is_ascii_digit() && it != '.' && it != ',');
    runs.find_map(loosely)
}

/// The size of a frequency tells its unit.
fn megahertz(cell: &str) -> Option<f64> {
    Some(match number_in(cell)? {
        gigahertz @ ..10.0 => gigahertz * 1e3,
        hertz @ 1e7.. => hertz / 1e6,
        kilohertz @ 1e5.. => kilohertz / 1e3,
        megahertz => megahertz,
    })
}

/// Whether `cell`, of the column `name`, names a mode and it is not `mode`.
fn is_another_mode(name: &str, cell: &str, mode: &str) -> bool {
    if meshtastic::is_preset(cell) {
        return plain(cell) != plain(mode);
    }
    let is_factor = has_word(name, &["sf", "spreading"]) || plain(cell).starts_with("sf");
    let of_preset = FACTORS.iter().find(|(preset, _)| *preset == plain(mode));
    is_factor && number_in(cell) != of_preset.map(|&(_, factor)| factor).or(number_in(mode))
}
