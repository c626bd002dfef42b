//! What a column can hold, and the names by which headers say so.

use std::collections::HashMap;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::read) enum Role {
    Id,
    X,
    Y,
    Z,
    Latitude,
    Longitude,
    From,
    To,
    Cost,
    Gain,
    Loss,
    Rssi,
    Snr,
    Hops,
    Crc,
    Pdr,
    TxPower,
    MaxPower,
    MaxRange,
    CostFactor,
    Battery,
    Relay,
    Device,
    AntennaGain,
    AntennaHeight,
    CableLoss,
    MaxEirp,
    Sensitivity,
    Radio,
    MinPower,
}

/// Each role's name in `--columns`, then the header names that mean it, the surest first.
const SPELLINGS: [(Role, &str, &str); 30] = [
    (
        Role::Id,
        "id",
        "id nodeid node identifier name label mote sensor device station site gateway key mac eui \
         index idx no nr num number n",
    ),
    (Role::X, "x", "x easting eastings east"),
    (Role::Y, "y", "y northing northings north"),
    (Role::Z, "z", "z height elevation elev altitude alt"),
    (Role::Latitude, "lat", "lat latitude latitud latitudine breite breitengrad"),
    (Role::Longitude, "lon", "lon longitude lng long longitud longitudine länge längengrad"),
    (Role::From, "from", "from source src sender transmitter tx tail origin start node1 nodea u i"),
    (Role::To, "to", "to target dst dest destination receiver rx head end node2 nodeb v j"),
    (Role::Cost, "cost", "cost weight power energy requiredpower minpower"),
    (Role::Gain, "gain", "gain pathgain channelgain"),
    (Role::Loss, "loss", "loss pathloss attenuation pl"),
    (
        Role::Rssi,
        "rssi",
        "rssi meanrssi rssimean avgrssi rssiavg averagerssi medianrssi rssimedian rss rxpower \
         receivedpower rxrssi signalstrength",
    ),
    (Role::Snr, "snr", ""),
    (Role::Hops, "hops", ""),
    (Role::Crc, "crc", ""),
    (Role::Pdr, "pdr", ""),
    (Role::TxPower, "tx-power", "txpower transmitpower transmissionpower txpwr ptx"),
    (
        Role::MaxPower,
        "max-power",
        "maxpower maximumpower powermax pmax maxtxpower powercap powerlimit cap",
    ),
    (
        Role::MaxRange,
        "max-range",
        "maxrange maxtxrange maximumrange rangemax rmax maxradius maxdistance rangecap rangelimit",
    ),
    (Role::CostFactor, "cost-factor", "costfactor"),
    (
        Role::Battery,
        "battery",
        "battery batterymah batteryah batterywh batteryj batterycapacity batterycapacitymah",
    ),
    (Role::Relay, "relay", ""),
    (Role::Device, "role", ""),
    (Role::AntennaGain, "antenna-gain", ""),
    (Role::AntennaHeight, "antenna-height", ""),
    (Role::CableLoss, "cable-loss", ""),
    (Role::MaxEirp, "max-eirp", ""),
    (Role::Sensitivity, "sensitivity", ""),
    (Role::Radio, "radio", ""),
    (Role::MinPower, "min-power", ""),
];

/// The names of the roles that have none above. A node may well be called "relay" or "radio", so
/// these never tell a header from other rows.
const SECONDARY_SPELLINGS: [(Role, &str); 14] = [
    (Role::Z, "ele groundelevation groundlevel elevationasl altitudeasl altitudemsl asl amsl"),
    (Role::AntennaHeight, "antennaheight antheight mastheight towerheight heightagl agl"),
    (Role::Snr, "snr lsnr rxsnr"),
    (Role::Hops, "hop hopaway hopcount hopsaway nhops"),
    (Role::Crc, "crc crcok crcvalid crcstatus crcpass crcpassed crcgood crcerror crcerr crcfail"),
    (
        Role::Pdr,
        "pdr prr meanpdr pdrpercent pdrpct delivery deliveryratio deliveryrate successrate \
         packetdeliveryratio",
    ),
    (Role::Relay, "relay canrelay mayrelay"),
    (Role::Device, "role devicerole noderole userrole"),
    (Role::CableLoss, "cableloss feederloss feedlineloss feedloss lineloss coaxloss"),
    (Role::MaxEirp, "maxeirp maximumeirp eirpmax eirplimit eirpcap"),
    (Role::AntennaGain, "antennagain antgain antennagaindbi antgaindbi antennadbi gaindbi"),
    (Role::Sensitivity, "sensitivity rxsensitivity receiversensitivity"),
    (Role::Radio, "radio"),
    (Role::MinPower, "minpower minimumpower powermin pmin mintxpower"),
];

/// Words that make an SNR or a count of hops something other than that of the row's packet.
const NOT_OF_A_PACKET: [&str; 11] =
    ["min", "max", "std", "sd", "stddev", "limit", "start", "left", "back", "required", "margin"];

/// Words that add nothing at either end of a name, as in `x_location` or `fromNode`.
const PADDING: &str = "coordinates coordinate coords coord location loc position pos axis \
                       gps wgs84 utm decimal point link node id value";
/// Words that make an angle a whole number, as in `latitude_i`.
const SCALES: [&str; 3] = ["i", "e6", "e7"];
/// Each unit, with its spellings.
const UNITS: [&str; 16] = [
    "m meter meters metre metres",
    "km kilometers kilometres",
    "cm",
    "mm",
    "ft foot feet",
    "yd yard yards",
    "mi mile miles",
    "nmi",
    "deg degree degrees dd °",
    "db",
    "dbd",
    "dbm",
    "uw µw μw microwatt microwatts",
    "mw milliwatt milliwatts",
    "w watt watts",
    "dbw",
];

/// How well a name fits a role; less is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::read) struct Fit {
    /// Whether the role is only one word among others, as in `gateway_lat`.
    pub(in crate::read) is_partial: bool,
    spelling: usize,
}

impl Role {
    pub(in crate::read) fn all() -> impl Iterator<Item = Self> + Clone {
        SPELLINGS.iter().map(|entry| entry.0)
    }

    pub(in crate::read) fn name(self) -> &'static str {
        SPELLINGS[self as usize].1
    }

    pub(in crate::read) fn is_coordinate(self) -> bool {
        (Self::X..=Self::Longitude).contains(&self)
    }

    pub(in crate::read) fn is_link_value(self) -> bool {
        (Self::Cost..=Self::Rssi).contains(&self)
    }

    pub(in crate::read) fn is_cap(self) -> bool {
        matches!(self, Self::MaxPower | Self::MaxRange)
    }

    /// Whether it says something of a node that goes with positions and with links alike.
    pub(in crate::read) fn is_attribute(self) -> bool {
        self >= Self::MaxPower
    }

    /// Whether only a table of links has it.
    pub(in crate::read) fn is_of_links(self) -> bool {
        (Self::From..=Self::TxPower).contains(&self)
    }

    /// Whether it is part of a site's equipment, which only a table of sites can give.
    pub(in crate::read) fn is_equipment(self) -> bool {
        self >= Self::AntennaGain
    }
}

/// The role that `word` spells, and its place among that role's spellings.
fn spelled(word: &str) -> Option<(Role, usize)> {
    static BY_WORD: LazyLock<HashMap<&str, (Role, usize)>> = LazyLock::new(|| {
        let entries = SPELLINGS.iter().flat_map(|&(role, _, words)| {
            words.split_whitespace().enumerate().map(move |(at, word)| (word, (role, at)))
        });
        entries.collect()
    });
    BY_WORD.get(word).copied()
}

/// The role that a header `name` stands for.
pub(in crate::read) fn recognise(name: &str) -> Option<(Role, Fit)> {
    if name.len() > 60 {
        return None;
    }
    let mut words = words(name.split(['(', '[', '（']).next()?);
    words.retain(|word| unit(word).is_none());
    let whole = |word: &str| {
        let (role, spelling) = spelled(word)?;
        Some((role, Fit { is_partial: false, spelling }))
    };
    let joined = words.concat();
    let mut stem = joined.as_str();
    loop {
        if let Some((role, fit)) = whole(stem) {
            // `id` itself beats `point_id`.
            let is_padded = role == Role::Id && stem != joined;
            return Some((role, Fit { spelling: if is_padded { 1 } else { fit.spelling }, ..fit }));
        }
        let strip = |pad| stem.strip_suffix(pad).or_else(|| stem.strip_prefix(pad));
        match PADDING.split_whitespace().find_map(strip) {
            Some(shorter) => stem = shorter,
            None => break,
        }
    }
    // `last_long` is a longitude, and `long_range` is not.
    let first = words.first().filter(|&word| word != "long");
    let last = words.iter().rfind(|word| !SCALES.contains(&word.as_str()));
    let mut ends = last.into_iter().chain(first).filter_map(|word| whole(word));
    let is_telling = |&(role, fit): &(Role, Fit)| match role {
        Role::Id => {
            fit.spelling == 0
                || ["name", "mac"].iter().any(|word| spelled(word) == Some((role, fit.spelling)))
        }
        Role::X | Role::Y | Role::Z => fit.spelling == 0,
        Role::Latitude => fit.spelling <= 2,
        Role::Longitude => fit.spelling <= 3,
        _ => false,
    };
    ends.find(is_telling).map(|(role, fit)| (role, Fit { is_partial: true, ..fit }))
}

/// The role among [`SECONDARY_SPELLINGS`] that a header `name` stands for.
pub(in crate::read) fn recognise_secondary(name: &str) -> Option<Role> {
    let mut words = words(name);
    words.retain(|word| unit(word).is_none());
    let joined = words.concat();
    let is_spelling = |spellings: &str| spellings.split(' ').any(|spelling| spelling == joined);
    match SECONDARY_SPELLINGS.iter().find(|entry| is_spelling(entry.1)) {
        Some(entry) => Some(entry.0),
        None if has_word(name, &NOT_OF_A_PACKET) => None,
        None if has_word(name, &["snr"]) => Some(Role::Snr),
        None => has_word(name, &["hops"]).then_some(Role::Hops),
    }
}

/// The role of either kind that a header `name` stands for.
pub(super) fn recognise_any(name: &str) -> Option<Role> {
    recognise_secondary(name).or(recognise(name).map(|(role, _)| role))
}

pub(in crate::read) fn names_id(name: &str) -> bool {
    recognise(name).is_some_and(|(role, _)| role == Role::Id)
}

/// The unit that a header `name` ends in.
pub(in crate::read) fn unit_of(name: &str) -> Option<&'static str> {
    unit(words(name).last()?)
}

/// Whether `name` ends in brackets, which should hold a unit, that hold no known one.
pub(in crate::read) fn has_unknown_unit(name: &str) -> bool {
    name.ends_with([')', ']']) && unit_of(name).is_none()
}

/// Whether one of the words of `name` is among the `wanted`.
pub(in crate::read) fn has_word(name: &str, wanted: &[&str]) -> bool {
    words(name).iter().any(|word| wanted.contains(&word.as_str()))
}

pub(in crate::read) fn is_unit(cell: &str) -> bool {
    let words = words(cell);
    let is_bracketed = cell.starts_with(['(', '[']) && cell.ends_with([')', ']']);
    is_bracketed || (words.len() == 1 && unit(&words[0]).is_some())
}

fn unit(word: &str) -> Option<&'static str> {
    UNITS.iter().find(|unit| unit.split(' ').any(|spelling| spelling == word))?.split(' ').next()
}

/// The lower-case words of `x_location`, `Node ID` or `gatewayLat`.
pub(in crate::read) fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut small_letters = 0;
    for character in name.chars() {
        // One small letter before a capital is a unit, as in dB or mW.
        if character.is_uppercase() && small_letters > 1 {
            spaced.push(' ');
        }
        small_letters = if character.is_lowercase() { small_letters + 1 } else { 0 };
        spaced.extend(character.to_lowercase());
    }
    let words = spaced.split(|character: char| !character.is_alphanumeric() && character != '°');
    words.filter(|word| !word.is_empty()).map(str::to_owned).collect()
}
