//! GeoJSON points as a table of positions, with their properties as further columns.

use super::records::Records;
use super::value::Json;
use crate::error::{Fault, Place, quoted};
use crate::read::context::Context;
use crate::read::number;
use crate::read::table::positions;
use crate::read::table::request::Request;
use crate::read::table::role::Role;
use crate::wording::counted;
use mpb_core::Network;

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

pub(super) fn read(document: &Json, context: &mut Context) -> Result<Network, Fault> {
    let features =
        match document.get("features").or_else(|| document.get("geometries")).unwrap_or(document) {
            Json::Array(features) => &features[..],
            single => std::slice::from_ref(single),
        };
    let (mut records, mut lines) = (Records::default(), 0);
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
            _ => return Err(place.fault("the feature has no position")),
        };
        for point in points {
            records.start(place)?;
            for (at, axis) in AXES.into_iter().enumerate() {
                records
                    .add(axis.into(), point.items().get(at).and_then(Json::text).unwrap_or(""))?;
            }
            let properties = feature.get("properties");
            properties.map_or(Ok(()), |properties| records.add_members(properties, ""))?;
            if let Some(id) =
                feature.text_of("id").filter(|_| properties.and_then(|own| own.get("id")).is_none())
            {
                records.add("feature id".into(), id)?;
            }
        }
    }
    if lines > 0 {
        context
            .notes
            .push(format!("skipped {}: only points are nodes", counted(lines, "line feature")));
    }
    let table = records.into_table()?;
    let system = document.get("crs").and_then(|crs| crs.get("properties")?.text_of("name"));
    let is_angle = |cell| number::loosely(cell).is_none_or(|value| value.abs() <= 360.0);
    let is_wgs84 = |name: &&str| name.ends_with("CRS84") || name.ends_with(":4326");
    let projection = system
        .filter(|name| !is_wgs84(name) && !table.column(0).chain(table.column(1)).all(is_angle));
    context.traits.push(
        projection
            .map_or("GeoJSON".to_owned(), |name| format!("GeoJSON projected in {}", quoted(name))),
    );
    let axes =
        if projection.is_some() { [Role::X, Role::Y] } else { [Role::Longitude, Role::Latitude] };
    let request = Request::parse(context.options)?.with_default_axes(axes);
    positions::read(&table, &request.resolve(&table, context)?, context)
}
