//! Ids that are likely not nodes of their own.

use crate::error::quoted;
use crate::wording::listed;
use mpb_core::Network;
use std::collections::HashMap;
use unicode_normalization::UnicodeNormalization;

/// What typing or copying leaves at the end of an id.
const TRAILING_MARKS: &str = ".,;:!?*'\"`_- 。、\u{200b}\u{feff}";
/// The addresses by which Meshtastic, IEEE 802.15.4, Ethernet and IP send to everyone.
const BROADCAST_ADDRESSES: [&str; 13] = [
    "^all",
    "!ffffffff",
    "ffffffff",
    "0xffffffff",
    "4294967295",
    "ffff",
    "0xffff",
    "65535",
    "ff:ff:ff:ff:ff:ff",
    "ff-ff-ff-ff-ff-ff",
    "255.255.255.255",
    "ff02::1",
    "broadcast",
];

/// A note on the ids that differ only in case, in the width of their letters or by a last mark.
pub(super) fn near_twins(network: &Network) -> Option<String> {
    let mut seen: HashMap<String, &str> = HashMap::new();
    let mut pairs = Vec::new();
    for id in ids(network) {
        let Some(plain) = plain_form(id) else { continue };
        let own_id = network.find(&plain).map(|node| network.id(node));
        let earlier = seen.insert(plain, id);
        if let Some(twin) = own_id.filter(|&twin| twin != id).or(earlier) {
            pairs.push([twin, id]);
        }
    }
    let named = pairs.iter().map(|[twin, id]| format!("{} and {}", quoted(twin), quoted(id)));
    if pairs.is_empty() {
        return None;
    }
    Some(format!(
        "{} differ only in case, width or a last mark, and are taken as two nodes",
        listed(named, super::NODES_NAMED)
    ))
}

/// The id in small, narrow letters and with no mark at its end, if it is not so already.
fn plain_form(id: &str) -> Option<String> {
    let is_mark = |character| TRAILING_MARKS.contains(character);
    if id.is_ascii() && !id.contains(char::is_uppercase) && !id.ends_with(is_mark) {
        return None;
    }
    let narrow: String = if id.is_ascii() { id.to_owned() } else { id.nfkc().collect() };
    let plain = narrow.trim_end_matches(is_mark).to_lowercase();
    (plain != id && !plain.is_empty()).then_some(plain)
}

/// A note on a node that has the address of everyone, and that only receives.
pub(super) fn broadcast_address(network: &Network) -> Option<String> {
    if network.costs_follow_distance() {
        return None;
    }
    let is_address = |id: &&str| BROADCAST_ADDRESSES.iter().any(|it| id.eq_ignore_ascii_case(it));
    let sends = |id: &str| network.listed_links().any(|(from, ..)| network.id(from) == id);
    // Where nodes are numbered, 65535 is one among others.
    let is_numbered = |id: &str| id == "65535" && network.find("65534").is_some();
    let mut addresses = ids(network).filter(is_address).take(BROADCAST_ADDRESSES.len());
    let id = addresses.find(|id| !is_numbered(id) && !sends(id))?;
    Some(format!(
        "{} is a broadcast address, but is taken as a node that must be reached; in its rows, the \
         receiver should be the radio that heard the packet",
        quoted(id)
    ))
}

fn ids(network: &Network) -> impl Iterator<Item = &str> {
    network.nodes().map(|node| network.id(node))
}
