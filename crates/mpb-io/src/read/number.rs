//! Numbers as people write them.

use super::options::Decimal;
use crate::error::{Fault, Place, quoted};
use mpb_core::{message, option_as};

/// What stands for "no value".
const BLANKS: [&str; 9] = ["", "-", "–", "—", "na", "n/a", "#n/a", "null", "none"];

pub(super) fn is_blank(cell: &str) -> bool {
    BLANKS.iter().any(|blank| cell.eq_ignore_ascii_case(blank))
}

/// The value of `cell` under either decimal mark, for telling what kind of column it is in.
pub(super) fn loosely(cell: &str) -> Option<f64> {
    parse(cell, Decimal::Point).or_else(|| parse(cell, Decimal::Comma))
}

pub(super) fn is_number(cell: &str) -> bool {
    loosely(cell).is_some()
}

/// Whether `cell` could be an entry of a cost matrix.
pub(super) fn is_number_or_blank(cell: &str) -> bool {
    is_number(cell) || is_blank(cell)
}

/// The value of `cell`, which messages call `what`. It is infinite only if spelled so, and not NaN.
pub(super) fn read(cell: &str, mark: Decimal, what: &str, place: Place) -> Result<f64, Fault> {
    let cause = match parse(cell, mark).filter(|value| !value.is_nan()) {
        Some(value) if value.is_finite() || !cell.bytes().any(|byte| byte.is_ascii_digit()) => {
            return Ok(value);
        }
        Some(_) => format!("{what} is {}, which is too large", quoted(cell)),
        None if cell.is_empty() => format!("{what} is missing"),
        None => format!("{what} is {}, which is not a number", quoted(cell)),
    };
    Err(place.fault(cause))
}

fn parse(cell: &str, mark: Decimal) -> Option<f64> {
    if (mark == Decimal::Point || !cell.contains('.'))
        && let Ok(value) = cell.parse()
    {
        return Some(value);
    }
    // East Asian keyboards type the full-width forms of digits and signs.
    let narrow = |it: char| {
        char::from_u32(u32::from(it).wrapping_sub(0xfee0)).filter(char::is_ascii_graphic)
    };
    if !cell.is_ascii() && cell.chars().any(|it| narrow(it).is_some()) {
        return parse(&cell.chars().map(|it| narrow(it).unwrap_or(it)).collect::<String>(), mark);
    }
    if cell == "∞" {
        return Some(f64::INFINITY);
    }
    let (decimal, grouping) = if mark == Decimal::Point { ('.', ',') } else { (',', '.') };
    let (sign, digits) = match cell.strip_prefix(['-', '−']) {
        Some(digits) => (-1.0, digits),
        None => (1.0, cell.strip_prefix('+').unwrap_or(cell)),
    };
    if !digits.starts_with(|first: char| first.is_ascii_digit() || first == decimal) {
        return None;
    }
    let digits = digits.trim_end_matches('°');
    let (whole, fraction) = digits.split_once(decimal).unwrap_or((digits, ""));
    let groups: Vec<&str> =
        whole.split([grouping, ' ', '\u{a0}', '\u{2009}', '\u{202f}', '\'', '’']).collect();
    let is_grouped = (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    if groups.len() > 1 && !is_grouped {
        return None;
    }
    format!("{}.{fraction}", groups.concat()).parse().ok().map(|value: f64| sign * value)
}

/// The greatest of `values` less the least.
pub(super) fn span(values: impl Iterator<Item = f64> + Clone) -> f64 {
    values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
}

/// The decimal mark that `cells` share. `1,234` and `1.234` fit both, so they follow the others;
/// semicolons between cells are a sign of decimal commas.
pub(super) fn find_mark<'c>(
    cells: impl Iterator<Item = (Place, &'c str)> + Clone,
    has_semicolons: bool,
) -> Result<Decimal, Fault> {
    if !has_semicolons && !cells.clone().any(|(_, cell)| cell.contains(',')) {
        return Ok(Decimal::Point);
    }
    let [mut point, mut comma, mut open_point, mut open_comma] = [None; 4];
    let mut shows_grouping = false;
    let mut has_hundreds = false;
    for (place, cell) in cells {
        let kind = match (parse(cell, Decimal::Point), parse(cell, Decimal::Comma)) {
            (Some(value), _) if !cell.contains(['.', ',']) => {
                has_hundreds |= (100.0..1000.0).contains(&value.abs());
                continue;
            }
            (None, None) => continue,
            (Some(_), None) => &mut point,
            (None, Some(_)) => &mut comma,
            _ if cell.contains('.') => &mut open_point,
            _ => &mut open_comma,
        };
        kind.get_or_insert((place, cell));
        shows_grouping |= cell.matches(['.', ',']).count() > 1;
    }
    let (mark, doubtful) = match (point, comma) {
        (Some((other, first)), Some((place, second))) => {
            return Err(place.fault(format!(
                "{} has a decimal comma, but {} on {other} has a decimal point",
                quoted(second),
                quoted(first)
            )));
        }
        (Some(_), None) => (Decimal::Point, open_comma.filter(|_| !shows_grouping)),
        (None, Some(_)) => (Decimal::Comma, open_point.filter(|_| !shows_grouping)),
        _ if has_semicolons && open_comma.is_some() => (Decimal::Comma, open_point),
        _ => (Decimal::Point, open_comma.or(open_point.filter(|_| has_semicolons && has_hundreds))),
    };
    let Some((place, cell)) = doubtful else { return Ok(mark) };
    Err(place.fault(message!(
        "{} may have decimals or grouped thousands; say which mark is decimal with {} or {}",
        quoted(cell),
        option_as("decimal", "point"),
        option_as("decimal", "comma")
    )))
}
