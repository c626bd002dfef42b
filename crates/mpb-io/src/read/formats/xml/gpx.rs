//! GPX: each waypoint is a node.

use super::document::{Document, all, attribute, child_text};
use crate::error::Fault;
use crate::read::context::Context;
use crate::read::table::records::Records;
use mpb_core::Network;

pub(super) fn read(document: &Document, context: &mut Context) -> Result<Network, Fault> {
    let mut records = Records::default();
    for waypoint in all(document.root(), "wpt") {
        records.start(document.place(waypoint))?;
        records.add("name".into(), child_text(waypoint, "name").unwrap_or(""))?;
        ["lat", "lon"].into_iter().try_for_each(|axis| {
            records.add(axis.into(), attribute(waypoint, axis).unwrap_or(""))
        })?;
    }
    if records.is_empty() {
        return Err(Fault::new(
            "the GPX has no waypoints, and a track or route is not a network; save the sites as \
             waypoints",
        ));
    }
    let has_paths = ["trk", "rte"].iter().any(|name| all(document.root(), name).next().is_some());
    if has_paths {
        context.note("skipped the tracks and routes: only waypoints are nodes");
    }
    context.traits.push("GPX".to_owned());
    records.into_table()?.into_network(context)
}
