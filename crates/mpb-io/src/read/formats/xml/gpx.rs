//! GPX: each waypoint is a node.

use super::document::Element;
use crate::error::Fault;
use crate::read::context::Context;
use crate::read::table::records::Records;
use mpb_core::Network;

pub(super) fn read(root: Element, context: &mut Context) -> Result<Network, Fault> {
    let mut records = Records::default();
    for waypoint in root.all("wpt") {
        records.start(waypoint.place())?;
        records.add("name".into(), waypoint.child_text("name").unwrap_or(""))?;
        for axis in ["lat", "lon"] {
            records.add(axis.into(), waypoint.attribute(axis).unwrap_or(""))?;
        }
        records.add_altitude(waypoint.child_text("ele").unwrap_or(""), context)?;
    }
    if records.is_empty() {
        return Err(Fault::new(
            "the GPX has no waypoints, and a track or route is not a network; save the sites as \
             waypoints",
        ));
    }
    if root.first("trk").is_some() || root.first("rte").is_some() {
        context.note("skipped the tracks and routes: only waypoints are nodes");
    }
    context.traits.push("GPX".to_owned());
    records.into_table()?.into_network(context)
}
