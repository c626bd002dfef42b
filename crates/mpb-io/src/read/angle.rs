//! Latitudes and longitudes as people write them: 51°29'50"N, N 51 29.8, 51:29:50, 0.06 W.

/// An angle, and the hemisphere that it named.
#[derive(Clone, Copy)]
pub(super) struct Angle {
    pub(super) degrees: f64,
    pub(super) hemisphere: Option<Hemisphere>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Hemisphere {
    pub(super) is_of_latitude: bool,
    pub(super) sign: f64,
}

impl Hemisphere {
    /// From a letter or a word, in any case.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let (is_of_latitude, sign) = match text.to_ascii_lowercase().as_str() {
            "n" | "north" => (true, 1.0),
            "s" | "south" => (true, -1.0),
            "e" | "east" => (false, 1.0),
            "w" | "west" => (false, -1.0),
            _ => return None,
        };
        Some(Self { is_of_latitude, sign })
    }
}

/// The marks that may follow degrees, minutes and seconds.
const MARKS: [&[&str]; 3] = [
    &["", ":", "°", "º", "˚", "d", "deg"],
    &["", ":", "'", "′", "’", "´", "m", "min"],
    &["", "\"", "″", "”", "''", "′′", "’’", "´´", "s", "sec"],
];

pub(super) fn parse(cell: &str) -> Option<Angle> {
    let (mut rest, hemisphere) = without_hemisphere(cell.trim());
    let unsigned = rest.strip_prefix(['-', '−']);
    let sign = match (unsigned, hemisphere) {
        (Some(_), Some(_)) => return None,
        (Some(_), None) => -1.0,
        (None, _) => hemisphere.map_or(1.0, |it| it.sign),
    };
    rest = unsigned.or(rest.strip_prefix('+')).unwrap_or(rest);
    let mut degrees = 0.0;
    let mut is_whole = true;
    for (marks, divisor) in MARKS.into_iter().zip([1.0, 60.0, 3600.0]) {
        let is_digit = |it: char| it.is_ascii_digit() || it == '.' || it == ',';
        let (digits, after) = rest.split_at(rest.find(|it| !is_digit(it)).unwrap_or(rest.len()));
        let mark;
        (mark, rest) =
            after.split_at(after.find(|it: char| it.is_ascii_digit()).unwrap_or(after.len()));
        let value: f64 = digits.replace(',', ".").parse().ok()?;
        let is_in_range = divisor == 1.0 || value <= 60.0;
        if !is_whole || !is_in_range || digits.ends_with(',') || !marks.contains(&mark.trim()) {
            return None;
        }
        degrees += value / divisor;
        is_whole = !digits.contains(['.', ',']);
        if rest.is_empty() {
            return Some(Angle { degrees: sign * degrees, hemisphere });
        }
    }
    None
}

fn without_hemisphere(cell: &str) -> (&str, Option<Hemisphere>) {
    let after = cell.trim_start_matches(char::is_alphabetic);
    if let Some(leading) = Hemisphere::parse(&cell[..cell.len() - after.len()]) {
        return (after.trim_start(), Some(leading));
    }
    let before = cell.trim_end_matches(|it: char| it.is_ascii_alphabetic());
    let letters = &cell[before.len()..];
    // In 51d29m50s the last letter is for seconds, and in 50sN the one before it.
    let has_letter_marks = before.contains(['d', 'm']);
    let letters = letters.strip_prefix('s').filter(|_| has_letter_marks).unwrap_or(letters);
    match Hemisphere::parse(letters) {
        Some(trailing) => (cell[..cell.len() - letters.len()].trim_end(), Some(trailing)),
        None => (cell, None),
    }
}
