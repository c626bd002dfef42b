//! The numbers in a column of coordinates.

use super::cells::Table;
use super::columns::Columns;
use super::role::{Role, words};
use crate::error::{Fault, quoted};
use crate::read::angle::{self, Hemisphere};
use crate::read::context::Context;
use crate::read::number::{self, is_blank};
use crate::read::options::Decimal;
use mpb_core::{message, option_as};

/// Words in the name of a column of hemispheres that does not follow its coordinate.
const HEMISPHERE_NAMES: [&str; 9] =
    ["lat", "latitude", "lon", "longitude", "ns", "ew", "n", "e", "hemisphere"];

/// The coordinate `axis` of each row; NaN where there is none.
pub(super) fn read(
    table: &Table,
    columns: &Columns,
    (axis, column): (Role, usize),
    mark: Decimal,
    context: &mut Context,
) -> Result<Vec<f64>, Fault> {
    let name = table.name(column);
    let is_angle = matches!(axis, Role::Latitude | Role::Longitude);
    let fits = |hemisphere: &Hemisphere| hemisphere.is_of_latitude == (axis == Role::Latitude);
    let mut has_letters = false;
    let mut values = Vec::with_capacity(table.rows.len());
    for row in &table.rows {
        let cell = row.cell(column);
        values.push(match number::read(cell, mark, &name, row.place) {
            Ok(value) => value,
            Err(_) if is_blank(cell) || cell.eq_ignore_ascii_case("nan") => f64::NAN,
            Err(fault) if !is_angle || number::is_number(cell) => return Err(fault),
            Err(fault) => {
                let angle = angle::parse(cell).ok_or(fault)?;
                if !angle.hemisphere.as_ref().is_none_or(fits) {
                    return Err(row.place.fault(message!(
                        "{name} is {}, which has the other coordinate's letter; name them with {}",
                        quoted(cell),
                        option_as("columns", "lat=COLUMN,lon=COLUMN")
                    )));
                }
                has_letters |= angle.hemisphere.is_some();
                angle.degrees
            }
        });
    }
    if !is_angle || has_letters || values.iter().any(|&value| value < 0.0) {
        return Ok(values);
    }
    let hemisphere = |cell: &str| Hemisphere::parse(cell).filter(fits);
    let holds_letters = |&other: &usize| {
        let is_named = || {
            words(table.header_name(other))
                .iter()
                .any(|word| HEMISPHERE_NAMES.contains(&word.as_str()))
        };
        let mut cells = table.column(other).filter(|cell| !is_blank(cell)).peekable();
        !columns.is_used(other)
            && (other.abs_diff(column) == 1 || is_named())
            && cells.peek().is_some()
            && cells.all(|cell| hemisphere(cell).is_some())
    };
    let mut others = (column + 1..table.rows[0].cells.len()).chain(0..column);
    if let Some(letters) = others.find(holds_letters) {
        for (value, row) in values.iter_mut().zip(&table.rows).filter(|(value, _)| **value > 0.0) {
            let missing =
                || row.place.fault(format!("{} does not give the hemisphere", table.name(letters)));
            *value *= hemisphere(row.cell(letters)).ok_or_else(missing)?.sign;
        }
        context.used_columns.push(letters);
        context.traits.push(format!("hemispheres from {}", table.name(letters)));
    } else if let [_, .., last] = &words(&name)[..]
        && !name.contains('/')
        && hemisphere(last.trim_start_matches('°')).is_some_and(|it| it.sign < 0.0)
    {
        for value in &mut values {
            *value = -*value;
        }
        context.traits.push(format!("{name} made negative"));
    }
    Ok(values)
}
