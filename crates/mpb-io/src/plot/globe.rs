//! The Earth on a page.

use super::scene::Point;
use mpb_core::Node;
use std::f64::consts::{PI, TAU};

const EARTH_RADIUS: f64 = 6_371_008.8;

type Vector = [f64; 3];

/// An azimuthal equidistant map about the middle of the nodes, so that neither the antimeridian
/// nor a pole cuts a network in two.
pub(super) struct Globe {
    directions: Vec<Vector>,
    /// East, north and up at the middle.
    frame: [Vector; 3],
}

impl Globe {
    pub(super) fn new(positions: &[Point]) -> Self {
        let directions: Vec<Vector> =
            positions.iter().map(|at| frame_at(at.map(f64::to_radians))[2]).collect();
        let middle = [0, 1, 2].map(|axis| directions.iter().map(|direction| direction[axis]).sum());
        Self { directions, frame: frame_towards(middle) }
    }

    /// Each node's place on the map, in metres.
    pub(super) fn places(&self) -> Vec<Point> {
        self.directions.iter().map(|&direction| self.project(direction)).collect()
    }

    fn project(&self, direction: Vector) -> Point {
        let [east, north, up] =
            self.frame.map(|axis| (0..3).map(|at| axis[at] * direction[at]).sum::<f64>());
        let distance = EARTH_RADIUS * east.hypot(north).atan2(up);
        let bearing = east.atan2(north);
        [distance * bearing.sin(), distance * bearing.cos()]
    }

    /// The edge of all within `range` of `node`, and the map's rim if that holds the far pole.
    pub(super) fn outlines(&self, node: Node, range: f64) -> Vec<Vec<Point>> {
        let [east, north, up] = frame_towards(self.directions[node]);
        let (out, along) = (range / EARTH_RADIUS).min(PI - 1e-6).sin_cos();
        let bearings = (0..120).map(|step| (f64::from(step) * TAU / 120.0).sin_cos());
        let edge = |(sin, cos): (f64, f64)| {
            self.project(
                [0, 1, 2]
                    .map(|axis| along * up[axis] + out * (sin * east[axis] + cos * north[axis])),
            )
        };
        let mut outlines = vec![bearings.clone().map(edge).collect()];
        let [x, y] = self.project(up);
        let rim = PI * EARTH_RADIUS;
        if x.hypot(y) + range > rim {
            outlines.push(bearings.map(|(sin, cos)| [rim * sin, rim * cos]).collect());
        }
        outlines
    }
}

fn frame_towards([x, y, z]: Vector) -> [Vector; 3] {
    frame_at([y.atan2(x), z.atan2(x.hypot(y))])
}

/// East, north and up at a longitude and latitude in radians.
fn frame_at([longitude, latitude]: Point) -> [Vector; 3] {
    let (sin_lon, cos_lon) = longitude.sin_cos();
    let (sin_lat, cos_lat) = latitude.sin_cos();
    [
        [-sin_lon, cos_lon, 0.0],
        [-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat],
        [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat],
    ]
}
