//! What a table's first two coordinates measure: degrees on the Earth, or lengths in a plane.

use super::cells::Table;
use super::columns::Columns;
use super::records::GEOJSON_AXES;
use super::role::{Role, has_word};
use crate::error::Fault;
use crate::read::context::Context;
use crate::read::likeness::{are_surely_degrees, look_like_degrees};
use crate::read::projection::{System, from_mercator};
use mpb_core::{LengthUnit, message, option, option_as};

/// Parts of the name of a column that name its system. Any other number in it may be a year.
const OF_A_SYSTEM: [&str; 8] = ["epsg", "srid", "merc", "wgs", "4326", "3857", "3395", "900913"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Measure {
    Degrees,
    /// With their unit, if the system gives one other than the metre.
    Lengths(Option<LengthUnit>),
}

/// Says what the `points` in the columns `axes` measure. If it is degrees, they are made plain
/// ones.
pub(super) fn settle(
    points: &mut [[f64; 2]],
    axes: [usize; 2],
    table: &Table,
    columns: &Columns,
    context: &mut Context,
) -> Result<Measure, Fault> {
    if columns.get(Role::Latitude).is_some() {
        unscale(points, table.header_name(axes[0]), context);
        return Ok(Measure::Degrees);
    }
    let is_guess = !columns.is_chosen(Role::X);
    let names = format!("{} and {}", table.name(axes[0]), table.name(axes[1]));
    let has_unit = columns.unit(Role::X, table).is_some() || context.given_length_unit().is_some();
    let are_degrees = if context.has_path_loss() { look_like_degrees } else { are_surely_degrees };
    match context.system.or_else(|| stated_in(table, axes[0], context)) {
        Some(System::Mercator(eccentricity)) if !look_like_degrees(points) => {
            for point in points.iter_mut() {
                *point = from_mercator(*point, eccentricity);
            }
            context.traits.push("Mercator's projection undone".to_owned());
            return Ok(Measure::Degrees);
        }
        Some(System::Degrees) if is_guess && are_on_earth(points, 1.0) => {
            return Ok(Measure::Degrees);
        }
        Some(System::Degrees) if is_guess => {
            context
                .slip(Fault::new(format!("{names} are too large for the degrees of their crs")))?;
        }
        Some(System::Projected(unit)) => {
            let unit_name =
                |unit| if unit == LengthUnit::Foot { "feet" } else { "a unit of its own" };
            context.traits.extend(unit.map(|unit| format!("a projection in {}", unit_name(unit))));
            return Ok(Measure::Lengths(unit));
        }
        _ if is_guess && !has_unit && are_degrees(points) => context.slip(Fault::new(message!(
            "{names} look like degrees; if they are, give {}",
            option_as("columns", "lon=COLUMN,lat=COLUMN")
        )))?,
        Some(System::Unknown) if !has_unit && context.has_path_loss() => {
            context.slip(Fault::new(message!(
                "the crs is not known; if {names} are true lengths, give their {}",
                option("length_unit")
            )))?;
        }
        Some(System::Unknown) => context.traits.push("an unknown crs taken as a plane".to_owned()),
        _ => {}
    }
    Ok(Measure::Lengths(None))
}

/// The system of the column `x`, if a column of its own or its name gives one.
fn stated_in(table: &Table, x: usize, context: &mut Context) -> Option<System> {
    let is_of_system = |name: &str| ["crs", "epsg", "srid"].contains(&name.to_lowercase().as_str());
    if let Some(column) = table.names().position(is_of_system) {
        context.used_columns.push(column);
        return Some(context.system_named(table.column(column).find(|cell| !cell.is_empty())?));
    }
    if table.header_name(x) == GEOJSON_AXES[0] {
        return Some(System::Degrees);
    }
    let name = table.header_name(x).to_lowercase();
    OF_A_SYSTEM.iter().any(|part| name.contains(part)).then(|| System::named(&name))
}

/// Whether all the `points` are longitudes and latitudes, counted in `steps` to the degree.
fn are_on_earth(points: &[[f64; 2]], steps: f64) -> bool {
    !points.iter().any(|[x, y]| x.abs() > 180.0 * steps || y.abs() > 90.0 * steps)
}

/// Receivers send degrees as whole numbers, mostly times 10^7. `name` is that of the longitude.
fn unscale(points: &mut [[f64; 2]], name: &str, context: &mut Context) {
    let are_whole = || points.iter().flatten().all(|value| value.is_nan() || value.fract() == 0.0);
    if are_on_earth(points, 2.0) || !are_whole() {
        return;
    }
    // Metres of a projection are too small to be taken for these.
    let digits = if has_word(name, &["e6"]) {
        6
    } else if has_word(name, &["e7", "i"]) || !are_on_earth(points, 1e6) {
        7
    } else {
        return;
    };
    let steps = f64::from(10_u32.pow(digits));
    for value in points.iter_mut().flatten() {
        *value /= steps;
    }
    context.traits.push(format!("degrees times 10^{digits}"));
}
