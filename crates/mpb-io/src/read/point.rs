//! Both coordinates in one cell: `POINT (1 2)`, `(1, 2)`, `51.5, 0.06` or `51°30'N 0°04'E`.

use super::angle;
use super::number;
use super::projection::System;
use wkt::Wkt;

/// The longest cell that is taken for a point.
const LONGEST: usize = 120;

pub(super) struct Point {
    /// As they are written; none for an empty point.
    pub(super) coordinates: Vec<String>,
    /// Well-known text puts x or the longitude first, and may name its system.
    pub(super) is_wkt: bool,
    pub(super) system: Option<System>,
}

/// Whether `cell` is a point or an angle that is no plain number.
pub(super) fn is_position(cell: &str) -> bool {
    cell.len() <= LONGEST
        && !number::is_number(cell)
        && (parse(cell).is_some()
            || angle::parse(cell)
                .is_some_and(|it| it.hemisphere.is_some() || cell.contains(['°', 'º'])))
}

pub(super) fn parse(cell: &str) -> Option<Point> {
    if cell.len() > LONGEST || number::is_number(cell) {
        return None;
    }
    well_known_text(cell)
        .or_else(|| Some(Point { coordinates: pair(cell)?, is_wkt: false, system: None }))
}

fn well_known_text(cell: &str) -> Option<Point> {
    let (system, text) =
        cell.split_once(';').map_or((None, cell), |(srid, text)| (Some(srid), text));
    let word = text.get(..5)?;
    if !word.eq_ignore_ascii_case("POINT") && !word.eq_ignore_ascii_case("MULTI") {
        return None;
    }
    let place = match text.replace(char::is_whitespace, " ").parse::<Wkt<f64>>().ok()? {
        Wkt::Point(point) => point.coord().cloned(),
        Wkt::MultiPoint(points) if points.points().len() == 1 => {
            points.points()[0].coord().cloned()
        }
        _ => return None,
    };
    let values =
        place.into_iter().flat_map(|place| [Some(place.x), Some(place.y), place.z]).flatten();
    let coordinates = values.map(|value| format!("{value:?}")).collect();
    Some(Point { coordinates, is_wkt: true, system: system.map(System::named) })
}

fn pair(cell: &str) -> Option<Vec<String>> {
    let inner = cell.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
    let text = inner.unwrap_or(cell).trim();
    let has_degrees = text.contains(['°', 'º']);
    let is_like_an_angle = has_degrees || text.contains(char::is_alphabetic);
    if inner.is_none() && is_like_an_angle && angle::parse(text).is_some() {
        return None;
    }
    let mut readings: Vec<Vec<&str>> = Vec::from_iter(cut_at_hemisphere(text));
    // Two bare whole numbers are as likely a range, a time or a count.
    if inner.is_some() || has_degrees || text.contains(['.', ',']) {
        for separator in [";", ", ", ",", " "] {
            let parts = text.split(separator).map(str::trim);
            readings.push(parts.filter(|part| !part.is_empty()).collect());
        }
    }
    let is_point = |parts: &Vec<&str>| {
        (2..=3).contains(&parts.len()) && parts.iter().all(|part| is_coordinate(part))
    };
    let parts = readings.into_iter().find(is_point)?;
    Some(parts.into_iter().map(str::to_owned).collect())
}

fn is_coordinate(text: &str) -> bool {
    text.contains(|it: char| it.is_ascii_digit())
        && (number::is_number(text) || angle::parse(text).is_some())
}

/// The two angles of `51°N 4°E`, or of `N51° E4°`.
fn cut_at_hemisphere(text: &str) -> Option<Vec<&str>> {
    let (letter, _) = text.match_indices(['N', 'S', 'E', 'W']).find(|&(at, _)| at > 0)?;
    let letters_lead = text.starts_with(char::is_alphabetic);
    let (first, second) = text.split_at(if letters_lead { letter } else { letter + 1 });
    Some(vec![first.trim_end_matches([',', ' ']), second.trim_start_matches([',', ' '])])
}
