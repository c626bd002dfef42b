//! Two ids that likely mean one node.

use crate::error::quoted;
use mpb_core::Network;
use std::collections::HashMap;
use unicode_normalization::UnicodeNormalization;

/// What typing or copying leaves at the end of an id.
const TRAILING_MARKS: &str = ".,;:!?*'\"`_- 。、\u{200b}\u{feff}";

/// The first two ids that differ only in how they are written. A made-up network may well have
/// both `a` and `A`, or `0101` and `101`, so those pass if it `is_plain`.
pub(super) fn near_twins(network: &Network, is_plain: bool) -> Option<String> {
    let mut seen: HashMap<String, &str> = HashMap::new();
    for id in network.nodes().map(|node| network.id(node)) {
        let Some(plain) = plain_form(id) else { continue };
        if is_plain && (plain.chars().count() <= 2 || id.starts_with('0')) {
            continue;
        }
        let own_id = network.find(&plain).map(|node| network.id(node));
        if let Some(twin) = own_id.filter(|&twin| twin != id).or(seen.insert(plain, id)) {
            return Some(format!(
                "the ids {} and {} differ only in case, spacing or another detail, so they are \
                 likely one node",
                quoted(twin),
                quoted(id)
            ));
        }
    }
    None
}

/// The id in small, narrow letters and with no mark at its end, if it is not so already.
fn plain_form(id: &str) -> Option<String> {
    // Meshtastic writes a node's number both in decimal and in this way.
    if let Some(digits) = id.strip_prefix('!').filter(|digits| digits.len() == 8)
        && let Ok(number) = u32::from_str_radix(digits, 16)
    {
        return Some(number.to_string());
    }
    if id.starts_with('0')
        && let Ok(number @ 1..) = id.parse::<u64>()
    {
        return Some(number.to_string());
    }
    let is_mark = |character| TRAILING_MARKS.contains(character);
    if id.is_ascii()
        && !id.contains(char::is_uppercase)
        && !id.ends_with(is_mark)
        && !id.contains("  ")
    {
        return None;
    }
    let narrow: String = if id.is_ascii() { id.to_owned() } else { id.nfkc().collect() };
    let words: Vec<&str> = narrow.trim_end_matches(is_mark).split_whitespace().collect();
    let plain = words.join(" ").to_lowercase();
    (plain != id && !plain.is_empty()).then_some(plain)
}
