//! The scene of a network with positions, at one scale in all directions.

use super::scene::{Disc, HEIGHTS, MARGIN, Point, Scene, TOP, WIDTH};
use crate::wording::length_text;
use mpb_core::{Node, Positions, Problem, Solution};
use std::f64::consts::{PI, TAU};

const EARTH_RADIUS: f64 = 6_371_008.8;
/// On a map of the Earth, a disc that stays within this many metres of the centre looks round.
const FLAT_EARTH: f64 = 500_000.0;
/// The view of a 3-D network, in radians. The angles keep a lattice's rows from lining up.
const TURN: f64 = 0.42;
const TILT: f64 = 0.68;

type Vector = [f64; 3];

pub(super) fn lay_out(problem: &Problem, solution: &Solution) -> Option<Scene> {
    let (mut guides, mut globe, mut view) = (Vec::new(), None, None);
    let flat: Vec<Point> = match problem.network().positions()? {
        Positions::Planar(at) => at.clone(),
        Positions::Spatial(at) if at.iter().all(|point| point[2] == at[0][2]) => {
            at.iter().map(|&[x, y, _]| [x, y]).collect()
        }
        Positions::Spatial(at) => {
            view = Some("3-D, seen from above at an angle; discs are the outlines of spheres");
            guides = box_edges(at).into_iter().map(|edge| edge.map(from_above)).collect();
            at.iter().copied().map(from_above).collect()
        }
        Positions::Geographic(at) => {
            view = Some("north is up");
            let globe = globe.insert(Globe::new(at));
            globe.directions.iter().map(|&direction| globe.project(direction)).collect()
        }
        _ => return None,
    };
    let [low, high] = bounds(flat.iter().chain(guides.as_flattened()));
    let [wide, tall] = [0, 1].map(|axis| high[axis] - low[axis]);
    let zoom = f64::min((WIDTH - 2.0 * MARGIN) / wide, (HEIGHTS[1] - 2.0 * MARGIN) / tall);
    let scale = zoom.is_finite().then(|| round_length(200.0 / zoom));
    let zoom = if zoom.is_finite() { zoom } else { 1.0 };
    let height = (tall * zoom + 2.0 * MARGIN).max(HEIGHTS[0]).round();
    let place = |[x, y]: Point| {
        [
            WIDTH / 2.0 + (x - low[0] - wide / 2.0) * zoom,
            TOP + height / 2.0 - (y - low[1] - tall / 2.0) * zoom,
        ]
    };
    let disc = |node: Node| {
        let range = problem.range(solution.power(node)).filter(|&range| range > 0.0)?;
        let [x, y] = flat[node];
        Some(match &globe {
            Some(globe) if x.hypot(y) + range > FLAT_EARTH && range * zoom > 3.0 => {
                let outlines = globe.outlines(node, range).into_iter();
                Disc::Outlines(outlines.map(|ring| ring.into_iter().map(place).collect()).collect())
            }
            // A fixed setting can be vastly wider than the page.
            _ => Disc::Circle(place([x, y]), (range * zoom).min(2.0 * WIDTH)),
        })
    };
    Some(Scene {
        height,
        points: flat.iter().copied().map(place).collect(),
        discs: problem.nodes().filter_map(disc).collect(),
        disc_meaning: "range",
        guides: guides.iter().map(|edge| edge.map(place)).collect(),
        scale: scale.map(|length| (length * zoom, length_text(problem, length))),
        view,
    })
}

fn bounds<'p, const AXES: usize>(
    points: impl Iterator<Item = &'p [f64; AXES]>,
) -> [[f64; AXES]; 2] {
    points.fold([[f64::MAX; AXES], [f64::MIN; AXES]], |[low, high], point| {
        [
            std::array::from_fn(|axis| low[axis].min(point[axis])),
            std::array::from_fn(|axis| high[axis].max(point[axis])),
        ]
    })
}

/// The greatest of 1, 2 or 5 times a power of ten that is at most `length`.
fn round_length(length: f64) -> f64 {
    let decade = 10_f64.powf(length.log10().floor());
    [5.0, 2.0]
        .map(|step| step * decade)
        .into_iter()
        .find(|&round| round <= length)
        .unwrap_or(decade)
}

/// An orthographic view, which turns a sphere into a disc of the same radius.
fn from_above([x, y, z]: Vector) -> Point {
    let (sin, cos) = TURN.sin_cos();
    [x * cos + y * sin, (y * cos - x * sin) * TILT.sin() + z * TILT.cos()]
}

fn box_edges(points: &[Vector]) -> Vec<[Vector; 2]> {
    let ends = bounds(points.iter());
    let corner = |bits: usize| [0, 1, 2].map(|axis| ends[bits >> axis & 1][axis]);
    let pairs = (0..8).flat_map(|bits| [1, 2, 4].map(|axis| (bits, bits | axis)));
    pairs.filter(|(from, to)| from != to).map(|(from, to)| [corner(from), corner(to)]).collect()
}

/// An azimuthal equidistant map about the middle of the nodes, so that neither the antimeridian
/// nor a pole cuts a network in two.
struct Globe {
    directions: Vec<Vector>,
    /// East, north and up at the middle.
    frame: [Vector; 3],
}

impl Globe {
    fn new(positions: &[Point]) -> Self {
        let directions: Vec<Vector> =
            positions.iter().map(|at| frame_at(at.map(f64::to_radians))[2]).collect();
        let middle = [0, 1, 2].map(|axis| directions.iter().map(|direction| direction[axis]).sum());
        Self { directions, frame: frame_towards(middle) }
    }

    fn project(&self, direction: Vector) -> Point {
        let [east, north, up] =
            self.frame.map(|axis| (0..3).map(|at| axis[at] * direction[at]).sum::<f64>());
        let (distance, bearing) = (EARTH_RADIUS * east.hypot(north).atan2(up), east.atan2(north));
        [distance * bearing.sin(), distance * bearing.cos()]
    }

    /// The edge of all within `range` of `node`, and the map's rim if that holds the far pole.
    fn outlines(&self, node: Node, range: f64) -> Vec<Vec<Point>> {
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
        let ([x, y], rim) = (self.project(up), PI * EARTH_RADIUS);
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
    let ((sin_lon, cos_lon), (sin_lat, cos_lat)) = (longitude.sin_cos(), latitude.sin_cos());
    [
        [-sin_lon, cos_lon, 0.0],
        [-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat],
        [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat],
    ]
}
