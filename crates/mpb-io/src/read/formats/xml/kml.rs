//! KML: each placemark's point is a node, and its extended data are further columns.

use super::document::Element;
use crate::error::Fault;
use crate::read::context::Context;
use crate::read::table::positions;
use crate::read::table::records::Records;
use crate::read::table::request::Request;
use crate::read::table::role::Role;
use crate::wording::counted;
use mpb_core::Network;

const SHAPES: [&str; 5] = ["LineString", "LinearRing", "Polygon", "Track", "Model"];
const LINK_REFUSAL: &str = "a NetworkLink is not followed; export the layer's data itself";

pub(super) fn read(root: Element, context: &mut Context) -> Result<Network, Fault> {
    let mut records = Records::default();
    let mut shapes = 0;
    for placemark in root.all("Placemark") {
        if placemark.first("Point").is_some() {
            for point in placemark.all("Point") {
                let coordinates = point.child_text("coordinates").unwrap_or("");
                add_point(&mut records, placemark, coordinates)?;
                // By default a point lies on the ground, whatever altitude it gives.
                if point.child_text("altitudeMode").is_some_and(|mode| mode != "clampToGround") {
                    let altitude = coordinates.split(',').nth(2).unwrap_or("");
                    records.add_altitude(altitude.trim(), context)?;
                }
            }
        } else if SHAPES.iter().any(|shape| placemark.first(shape).is_some()) {
            shapes += 1;
        } else {
            add_point(&mut records, placemark, "")?;
        }
    }
    let is_linked = root.first("NetworkLink").is_some();
    if records.is_empty() {
        let fault = Fault::new("the KML has no placemark with a Point");
        return Err(if is_linked { fault.with(LINK_REFUSAL) } else { fault });
    }
    if is_linked {
        context.slip(Fault::new(LINK_REFUSAL))?;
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

fn add_point<'d>(
    records: &mut Records<'d>,
    placemark: Element<'d>,
    coordinates: &'d str,
) -> Result<(), Fault> {
    let mut coordinates = coordinates.split(',').map(str::trim);
    if coordinates.clone().count() > 3 {
        return Err(placemark.place().fault("a Point must have one longitude,latitude"));
    }
    records.start(placemark.place())?;
    for axis in ["coordinates[0]", "coordinates[1]"] {
        records.add(axis.into(), coordinates.next().unwrap_or(""))?;
    }
    let name = placemark.child_text("name");
    records.add("name".into(), name.unwrap_or(""))?;
    for data in placemark.descendants() {
        let value = match data.name() {
            "Data" => data.child_text("value").unwrap_or(""),
            "SimpleData" => data.text(),
            _ => continue,
        };
        let key = data.attribute("name").unwrap_or("");
        // The placemark's own name comes first.
        if name.is_none() || !key.eq_ignore_ascii_case("name") {
            records.add(key.into(), value)?;
        }
    }
    Ok(())
}
