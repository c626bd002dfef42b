//! A column of points beside the coordinates that are used, which may have gone stale.

use super::cells::{Row, Table};
use super::columns::Columns;
use super::records::GEOJSON_AXES;
use crate::read::context::Context;
use crate::read::number::loosely;
use crate::read::point;
use crate::wording::counted;

/// A point agrees with the coordinates if it is within this share of the network's width.
const ROUNDING: f64 = 1e-3;

/// Notes the rows whose geometry, in well-known text or from GeoJSON, is not at their `points`.
pub(super) fn note_disagreement(
    points: &[[f64; 2]],
    table: &Table,
    columns: &Columns,
    context: &mut Context,
) {
    let width = table.header.as_ref().map_or(0, Row::width);
    for column in (0..width).filter(|&column| !columns.is_used(column)) {
        let geometry = |row: &Row| geometry_in(table, row, column);
        let first_filled = table.rows.iter().find(|row| !row.cell(column).is_empty());
        if first_filled.and_then(geometry).is_none() {
            continue;
        }
        let tolerance = ROUNDING * extent(points);
        let is_off = |&(row, &[x, y]): &(&Row, &[f64; 2])| {
            geometry(row).is_some_and(|own| (own[0] - x).hypot(own[1] - y) > tolerance)
        };
        let mut off = table.rows.iter().zip(points).filter(is_off);
        if let Some((first, _)) = off.next() {
            context.note(format!(
                "{} is not used, and disagrees with the coordinates in {}, from {}; if it is the \
                 newer, remove the columns of coordinates",
                table.name(column),
                counted(1 + off.count(), "row"),
                first.place
            ));
        }
    }
}

fn geometry_in(table: &Table, row: &Row, column: usize) -> Option<[f64; 2]> {
    if table.header_name(column) == GEOJSON_AXES[0] {
        return Some([loosely(row.cell(column))?, loosely(row.cell(column + 1))?]);
    }
    let point = point::parse(row.cell(column)).filter(|point| point.is_wkt)?;
    Some([loosely(point.coordinates.first()?)?, loosely(point.coordinates.get(1)?)?])
}

/// The longer side of the box around the `points`.
fn extent(points: &[[f64; 2]]) -> f64 {
    let side = |axis: usize| {
        let values = || points.iter().map(|point| point[axis]);
        values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
    };
    side(0).max(side(1))
}
