//! A column of points beside the coordinates that are used, which may have gone stale.

use super::cells::{Row, Table};
use super::columns::Columns;
use super::records::GEOJSON_AXES;
use crate::error::Fault;
use crate::read::context::Context;
use crate::read::number::{loosely, span};
use crate::read::point;

/// A point agrees with the coordinates if it is within this share of the network's width.
const ROUNDING: f64 = 1e-3;

/// Refuses the rows whose geometry, in well-known text or from GeoJSON, is not at their `points`.
pub(super) fn check(
    points: &[[f64; 2]],
    table: &Table,
    columns: &Columns,
    context: &Context,
) -> Result<(), Fault> {
    let width = table.header.as_ref().map_or(0, Row::width);
    for column in (0..width).filter(|&column| !columns.is_used(column)) {
        let geometry = |row: &Row| geometry_in(table, row, column);
        let first_filled = table.rows.iter().find(|row| !row.cell(column).is_empty());
        if first_filled.and_then(geometry).is_none() {
            continue;
        }
        let side = |axis: usize| span(points.iter().map(|point| point[axis]));
        let tolerance = ROUNDING * side(0).max(side(1));
        let is_off = |&(row, &[x, y]): &(&Row, &[f64; 2])| {
            geometry(row).is_some_and(|own| (own[0] - x).hypot(own[1] - y) > tolerance)
        };
        if let Some((row, _)) = table.rows.iter().zip(points).find(is_off) {
            let name = table.name(column);
            let cause = "disagrees with the coordinates; if it is the newer, remove those";
            return context.slip(row.place.fault(format!("{name} {cause}")));
        }
    }
    Ok(())
}

fn geometry_in(table: &Table, row: &Row, column: usize) -> Option<[f64; 2]> {
    if table.header_name(column) == GEOJSON_AXES[0] {
        return Some([loosely(row.cell(column))?, loosely(row.cell(column + 1))?]);
    }
    let point = point::parse(row.cell(column)).filter(|point| point.is_wkt)?;
    Some([loosely(point.coordinates.first()?)?, loosely(point.coordinates.get(1)?)?])
}
