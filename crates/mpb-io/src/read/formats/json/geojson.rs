//! GeoJSON points as a table of positions, with their properties as further columns.

use super::value::Json;
use crate::error::{Fault, Place, quoted};
use crate::read::context::Context;
use crate::read::likeness::look_like_degrees;
use crate::read::number;
use crate::read::projection::System;
use crate::read::table::cells::Table;
use crate::read::table::positions;
use crate::read::table::records::Records;
use crate::read::table::request::Request;
use crate::read::table::role::Role;
use crate::wording::counted;
use mpb_core::{Network, message, option_as};

/// The names of the first two columns, which no property is likely to have.
const AXES: [&str; 2] = ["coordinates[0]", "coordinates[1]"];

pub(super) fn is_recognised(document: &Json) -> bool {
    let first = document.items().first().unwrap_or(document);
    let kind = first.text_of("type");
    first.get("features").is_some()
        || kind == Some("Feature")
        || (document.items().is_empty()
            && matches!(kind, Some("Point" | "MultiPoint" | "GeometryCollection")))
}

/// The name of the reference system that a document gives, as GeoJSON or NetworkX would.
pub(super) fn crs_name<'j>(document: &'j Json) -> Option<&'j str> {
    let crs = document.get("crs").or_else(|| document.get("graph")?.get("crs"))?;
    let name = match crs.get("properties") {
        Some(properties) => properties.text_of("name").or(properties.text_of("code")),
        None => crs.text(),
    };
    name.filter(|name| !name.is_empty())
}

pub(super) fn read(document: &Json, context: &mut Context) -> Result<Network, Fault> {
    let listed = document.get("features").or_else(|| document.get("geometries"));
    let features = match listed.unwrap_or(document) {
        Json::Array(features) => &features[..],
        single => std::slice::from_ref(single),
    };
    let mut records = Records::default();
    let mut lines = 0;
    for (at, feature) in features.iter().enumerate() {
        let place = Place::Feature(at + 1);
        let geometry = feature.get("geometry").unwrap_or(feature);
        let points = match (geometry.text_of("type"), geometry.get("coordinates")) {
            (Some("Point"), Some(point)) => std::slice::from_ref(point),
            (Some("MultiPoint"), Some(points)) if !points.items().is_empty() => points.items(),
            (Some("LineString" | "MultiLineString"), _) => {
                lines += 1;
                continue;
            }
            (Some(kind), Some(_)) => {
                return Err(place.fault(format!("a node must be a Point, not a {}", quoted(kind))));
            }
            // It has no coordinates, and so is unplaced.
            _ => std::slice::from_ref(geometry),
        };
        for point in points {
            records.start(place)?;
            for (at, axis) in AXES.into_iter().enumerate() {
                let coordinate = point.items().get(at).and_then(Json::text);
                records.add(axis.into(), coordinate.unwrap_or(""))?;
            }
            let properties = feature.get("properties");
            if let Some(properties) = properties {
                records.add_members(properties, "")?;
            }
            if let Some(altitude) = point.items().get(2).and_then(Json::text) {
                records.add_altitude(altitude, context)?;
            }
            if let Some(id) = feature.text_of("id")
                && properties.is_none_or(|properties| properties.get("id").is_none())
            {
                records.add("feature id".into(), id)?;
            }
        }
    }
    if lines > 0 {
        context.note(format!("skipped {}: only points are nodes", counted(lines, "line feature")));
    }
    let table = records.into_table()?;
    let name = crs_name(document);
    let is_angle = |cell| number::loosely(cell).is_none_or(|value| value.abs() <= 360.0);
    let system = name.map_or(System::Degrees, |name| context.system_named(name));
    let could_be_angles = table.column(0).chain(table.column(1)).all(is_angle);
    let is_wgs84 = name.is_none_or(|name| name.ends_with("CRS84") || name.ends_with("4326"));
    let is_projected = !is_wgs84
        && (!could_be_angles || matches!(system, System::Projected(_) | System::Mercator(_)));
    let name = quoted(name.unwrap_or_default());
    let request = Request::parse(context.options)?;
    if could_be_angles && matches!(system, System::Mercator(_)) && request.is_empty() {
        return Err(Fault::new(message!(
            "the crs is {name}, but the coordinates look like degrees; if they are, give {}",
            option_as("columns", "lon=1,lat=2")
        )));
    } else if could_be_angles && request.is_empty() && system == System::Unknown {
        context.slip(Fault::new(message!(
            "the crs {name} is not known; give {} or {}",
            option_as("columns", "lon=1,lat=2"),
            option_as("columns", "x=1,y=2")
        )))?;
    } else if could_be_angles && request.is_empty() && is_projected && are_like_degrees(&table) {
        context.slip(Fault::new(message!(
            "the crs {name} is projected, but the coordinates look like degrees; if they are, \
             give {}",
            option_as("columns", "lon=1,lat=2")
        )))?;
    }
    context.traits.push(if is_projected {
        format!("GeoJSON projected in {name}")
    } else {
        "GeoJSON".to_owned()
    });
    let request = request.with_default_axes(if is_projected {
        [Role::X, Role::Y]
    } else {
        [Role::Longitude, Role::Latitude]
    });
    context.system = Some(system);
    positions::read(&table, &request.resolve(&table, context)?, context)
}

fn are_like_degrees(table: &Table) -> bool {
    let point = |(x, y)| Some([number::loosely(x)?, number::loosely(y)?]);
    look_like_degrees(&table.column(0).zip(table.column(1)).filter_map(point).collect::<Vec<_>>())
}
