//! KML: each placemark's point is a node, and its extended data are further columns.

use super::document::{Document, all, attribute, child_text, text};
use crate::error::Fault;
use crate::read::context::Context;
use crate::read::table::positions;
use crate::read::table::records::Records;
use crate::read::table::request::Request;
use crate::read::table::role::Role;
use crate::wording::counted;
use mpb_core::Network;

const SHAPES: [&str; 5] = ["LineString", "LinearRing", "Polygon", "Track", "Model"];

pub(super) fn read(document: &Document, context: &mut Context) -> Result<Network, Fault> {
    let (mut records, mut shapes) = (Records::default(), 0);
    for placemark in all(document.root(), "Placemark") {
        let mut points: Vec<&str> = all(placemark, "Point")
            .map(|point| child_text(point, "coordinates").unwrap_or(""))
            .collect();
        if points.is_empty() && SHAPES.iter().any(|shape| all(placemark, shape).next().is_some()) {
            shapes += 1;
            continue;
        }
        points.resize(points.len().max(1), "");
        for point in points {
            let place = document.place(placemark);
            let mut coordinates = point.split(',').map(str::trim);
            if coordinates.clone().count() > 3 {
                return Err(place.fault("a Point must have one longitude,latitude"));
            }
            records.start(place)?;
            ["coordinates[0]", "coordinates[1]"]
                .into_iter()
                .try_for_each(|axis| records.add(axis.into(), coordinates.next().unwrap_or("")))?;
            records.add("name".into(), child_text(placemark, "name").unwrap_or(""))?;
            let values =
                all(placemark, "Data").map(|data| (data, child_text(data, "value").unwrap_or("")));
            for (data, value) in
                values.chain(all(placemark, "SimpleData").map(|data| (data, text(data))))
            {
                let key = attribute(data, "name").unwrap_or("");
                // The placemark's own name comes first.
                if !key.eq_ignore_ascii_case("name") || child_text(placemark, "name").is_none() {
                    records.add(key.into(), value)?;
                }
            }
        }
    }
    let is_linked = all(document.root(), "NetworkLink").next().is_some();
    let elsewhere = "a NetworkLink is not followed; export the layer's data itself";
    if records.is_empty() {
        return Err(Fault::new(format!(
            "the KML has no placemark with a Point{}",
            if is_linked { format!(", and {elsewhere}") } else { String::new() }
        )));
    }
    if is_linked {
        context.note(elsewhere);
    }
    if shapes > 0 {
        context.note(format!(
            "skipped {} of lines or areas: only points are nodes",
            counted(shapes, "placemark")
        ));
    }
    context.traits.push("KML".to_owned());
    let table = records.into_table()?;
    let request =
        Request::parse(context.options)?.with_default_axes([Role::Longitude, Role::Latitude]);
    positions::read(&table, &request.resolve(&table, context)?, context)
}
