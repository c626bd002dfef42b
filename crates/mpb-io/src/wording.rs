//! Numbers, counts and ids as a person reads them.

use crate::decibel::{dbm, is_in_milliwatts};
use mpb_core::{LengthUnit, OPTIMALITY_TOLERANCE, Problem};

/// `1 node`, `2 nodes`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `value` to so many significant digits, or whole, with no trailing zeros.
pub(crate) fn rounded(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if value != 0.0 && !(1e-5..1e15).contains(&value.abs()) {
        format!("{rounded:e}")
    } else if value.abs() >= 10_f64.powi(digits as i32) {
        format!("{value:.0}")
    } else {
        rounded.to_string()
    }
}

/// A power with its units, where it has any.
pub(crate) fn power_text(problem: &Problem, power: f64, digits: usize) -> String {
    let number = rounded(power, digits);
    let silence = if is_in_milliwatts(problem) { format!("{number} mW") } else { number.clone() };
    dbm(problem, power).map_or(silence, |dbm| format!("{number} mW ({} dBm)", hundredths(dbm)))
}

/// A figure in dB, which is never -0.00.
pub(crate) fn hundredths(decibels: f64) -> String {
    format!("{:.2}", (decibels * 100.0).round() / 100.0 + 0.0)
}

/// What a node or a plan spends, with its unit where it has one.
pub(crate) fn cost_text(problem: &Problem, cost: f64, digits: usize) -> String {
    match (problem.has_prices(), &problem.options().price_unit) {
        (false, _) => power_text(problem, cost, digits),
        (true, Some(unit)) => format!("{} {}", rounded(cost, digits), printable(unit)),
        (true, None) => rounded(cost, digits),
    }
}

/// What the figures that have no unit beside them are measured in, if there are any.
pub(crate) fn units_text(problem: &Problem) -> Option<String> {
    let network = problem.network();
    let options = problem.options();
    let power = match (options.kappa, problem.length_unit()) {
        _ if is_in_milliwatts(problem) => None,
        (Some(kappa), Some(unit)) => {
            Some(format!("power is distance^{kappa}, with distance in {unit}"))
        }
        (Some(kappa), None) => Some(format!("power is distance^{kappa}, in the file's units")),
        (None, _) => Some("power is in the unit of the file's link costs".to_owned()),
    };
    let base = match (problem.has_priced_settings(), is_in_milliwatts(problem)) {
        (true, _) => "the setting's price",
        (false, true) => "power in mW",
        (false, false) => "power",
    };
    let cost = match network.has_cost_factors() {
        true => Some(format!("cost is {base} times the node's cost factor")),
        false => (problem.has_prices() && options.price_unit.is_none())
            .then(|| format!("cost is {base}")),
    };
    [power, cost].into_iter().flatten().reduce(|power, cost| format!("{power}; {cost}"))
}

/// A distance with its unit, where that is known.
pub(crate) fn length_text(problem: &Problem, length: f64) -> String {
    match problem.length_unit() {
        Some(LengthUnit::Metre) if length >= 1e3 => rounded(length / 1e3, 5) + " km",
        Some(unit) => format!("{} {unit}", rounded(length, 5)),
        None => rounded(length, 5),
    }
}

/// Whether a terminal obeys `character`, it turns the direction of the text after it, or XML
/// forbids it.
pub(crate) fn is_unsafe(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}')
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
        || matches!(character, '\u{fffe}' | '\u{ffff}')
}

/// `text` with its control and direction characters spelled out, so that it stays text on a
/// terminal.
#[doc(hidden)]
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_unsafe(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// The first `most` items, and a count of the rest.
pub(crate) fn listed(items: impl ExactSizeIterator<Item = impl AsRef<str>>, most: usize) -> String {
    let rest = items.len().saturating_sub(most);
    let shown: Vec<String> = items.take(most).map(|item| printable(item.as_ref())).collect();
    let shown = shown.join(", ");
    if rest == 0 { shown } else { format!("{shown} and {rest} more") }
}

/// A gap as a percentage. The digits of one that counts as closed are only noise.
pub(crate) fn percent(gap: f64) -> String {
    if gap > 0.0 && gap < OPTIMALITY_TOLERANCE {
        return format!("under {}", percent(OPTIMALITY_TOLERANCE));
    }
    format!("{} %", rounded(gap * 100.0, 3))
}
