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
    MultiLineString([[[f64; 2]; 2]; 2]),
}

impl Geometry {
    /// The short way from `start` to `end`, cut in two at the antimeridian as RFC 7946 asks.
    fn link(start: [f64; 2], end: [f64; 2]) -> Self {
        if (end[0] - start[0]).abs() <= 180.0 {
            return Self::LineString([start, end]);
        }
        let edge = 180_f64.copysign(start[0]);
        let before = (edge - start[0]).abs();
        let after = (edge + end[0]).abs();
        let share = if before > 0.0 { before / (before + after) } else { 0.0 };
        let latitude = start[1] + share * (end[1] - start[1]);
        Self::MultiLineString([[start, [edge, latitude]], [[-edge, latitude], end]])
    }
}

/// The same place, with a longitude from -180 to 180.
fn wrapped([longitude, latitude]: [f64; 2]) -> [f64; 2] {
    [
        if longitude.abs() > 180.0 { longitude - 360_f64.copysign(longitude) } else { longitude },
        latitude,
    ]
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
    let problem = plan.problem();
    let network = plan.problem().network();
    let solution = plan.solution();
    let Some(Positions::Geographic(at)) = network.positions() else {
        return Err(io::Error::new(
            ErrorKind::InvalidInput,
            "GeoJSON needs latitudes and longitudes",
        ));
    };
    let points = problem.nodes().map(|node| Feature {
        geometry: Geometry::Point(wrapped(at[node])),
        properties: Properties::Node(NodeEntry::new(plan, node)),
    });
    let lines = problem.nodes().filter_map(|node| {
        let parent = solution.parent(node)?;
        Some(Feature {
            geometry: Geometry::link(wrapped(at[parent]), wrapped(at[node])),
            properties: Properties::Link { from: network.id(parent), to: network.id(node) },
        })
    });
    Summary::new(plan, outcome, run).write_opening(writer)?;
    writeln!(writer, "  \"type\": \"FeatureCollection\",")?;
    write_closing(writer, plan, "features", points.chain(lines))
}
