//! A result as GeoJSON: a point for each node, then a line for each link of the tree.

use super::json::{NodeEntry, Summary, write_closing};
use crate::run::Run;
use mpb_core::{Outcome, Plan, Positions};
use serde::Serialize;
use std::io::{self, ErrorKind, Write};

#[derive(Serialize)]
#[serde(tag = "type")]
struct Feature<'p> {
    geometry: Geometry,
    properties: Properties<'p>,
}

#[derive(Serialize)]
#[serde(tag = "type", content = "coordinates")]
enum Geometry {
    Point([f64; 2]),
    LineString([[f64; 2]; 2]),
}

#[derive(Serialize)]
#[serde(untagged)]
enum Properties<'p> {
    Node(NodeEntry<'p>),
    Link { from: &'p str, to: &'p str },
}

pub(super) fn write(
    writer: &mut dyn Write,
    plan: &Plan,
    outcome: &Outcome,
    run: &Run,
) -> io::Result<()> {
    let (problem, network, solution) = (plan.problem(), plan.problem().network(), plan.solution());
    let Some(Positions::Geographic(at)) = network.positions() else {
        return Err(io::Error::new(
            ErrorKind::InvalidInput,
            "GeoJSON needs latitudes and longitudes",
        ));
    };
    let points = problem.nodes().map(|node| Feature {
        geometry: Geometry::Point(at[node]),
        properties: Properties::Node(NodeEntry::new(plan, node)),
    });
    let lines = problem.nodes().filter_map(|node| {
        let parent = solution.parent(node)?;
        let (start, mut end) = (at[parent], at[node]);
        // A link across the antimeridian would otherwise be drawn the long way round.
        end[0] -= 360.0 * ((end[0] - start[0]) / 360.0).round();
        Some(Feature {
            geometry: Geometry::LineString([start, end]),
            properties: Properties::Link { from: network.id(parent), to: network.id(node) },
        })
    });
    Summary::new(plan, outcome, run).write_opening(writer)?;
    writeln!(writer, "  \"type\": \"FeatureCollection\",")?;
    write_closing(writer, "features", points.chain(lines))
}
