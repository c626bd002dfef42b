//! Both coordinates in one cell: `POINT (1 2)`, `(1, 2)`, `51.5, 0.06` or `51°30'N 0°04'E`.

use super::angle::{self, Hemisphere};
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
    (cell.len() <= LONGEST && !number::is_number(cell)).then_some(())?;
    well_known_text(cell)
        .or_else(|| Some(Point { coordinates: pair(cell)?, is_wkt: false, system: None }))
}

fn well_known_text(cell: &str) -> Option<Point> {
    let (system, text) =
        cell.split_once(';').map_or((None, cell), |(srid, text)| (Some(srid), text));
    let word = text.get(..5)?;
    (word.eq_ignore_ascii_case("POINT") || word.eq_ignore_ascii_case("MULTI")).then_some(())?;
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
    let is_coordinate = |part: &&str| {
        part.contains(|it: char| it.is_ascii_digit())
            && (number::is_number(part) || angle::parse(part).is_some())
    };
    // Two bare whole numbers are as likely a range, a time or a count.
    let is_marked = inner.is_some() || text.contains(['.', ',', '°', 'º']);
    let after_hemisphere = text.char_indices().skip(1).find(|&(at, it)| {
        Hemisphere::parse(&text[at..at + it.len_utf8()]).is_some() && it.is_uppercase()
    });
    let by_hemisphere = after_hemisphere.map(|(at, _)| {
        let (first, second) =
            text.split_at(at + usize::from(!text.starts_with(char::is_alphabetic)));
        vec![first.trim_end_matches([',', ' ']), second.trim_start_matches([',', ' '])]
    });
    let by_separator = [";", ", ", ",", " "]
        .map(|it| text.split(it).map(str::trim).filter(|part| !part.is_empty()).collect());
    let mut readings =
        by_hemisphere.into_iter().chain(by_separator.into_iter().filter(|_| is_marked));
    let is_one_angle = inner.is_none()
        && angle::parse(text)
            .is_some_and(|_| text.contains(['°', 'º']) || text.contains(char::is_alphabetic));
    let parts = readings.find(|parts: &Vec<&str>| {
        (2..=3).contains(&parts.len()) && parts.iter().all(is_coordinate)
    });
    parts.filter(|_| !is_one_angle).map(|parts| parts.into_iter().map(str::to_owned).collect())
}
