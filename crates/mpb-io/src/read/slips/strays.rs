//! A node that lies far from all the rest, and the slip that may have put it there.

use super::points_of;
use crate::error::quoted;
use mpb_core::{Network, Node, Positions};

const EARTH_RADIUS_KM: f64 = 6371.0;
/// A stray is this many times as far from the centre as the rest reach. The plane needs more, as
/// its unit may be anything.
const REACHES_ON_EARTH: f64 = 15.0;
const REACHES_IN_PLANE: f64 = 100.0;
/// On the Earth, the rest are taken to reach at least this far.
const LEAST_REACH_KM: f64 = 1.0;
/// A stray that no slip explains may be a true outpost up to this far away.
const FARTHEST_OUTPOST_KM: f64 = 100.0;
/// The nearest stray is this many times as far out as the node before it.
const LEAST_GAP: f64 = 3.0;

type Point = [f64; 3];

/// The first stray, and what is wrong with it.
pub(super) fn find(network: &Network) -> Option<String> {
    let positions = network.positions()?;
    let points = points_of(positions);
    let is_on_earth = matches!(positions, Positions::Geographic(_));
    let in_space = |point| if is_on_earth { earth_centred(point) } else { point };
    let placed: Vec<Point> = points.iter().copied().map(in_space).collect();
    let centre = median(&placed);
    let distances: Vec<f64> = placed.iter().map(|&point| distance(point, centre)).collect();
    let (reach, far) = reach_and_nearest_stray(distances.clone(), is_on_earth)?;
    let strays: Vec<usize> = (0..points.len()).filter(|&at| distances[at] >= far).collect();
    let are_few = strays.len() <= (points.len() / 4).min(10).max(points.len() / 50);
    for at in strays {
        let [x, y, z] = points[at];
        let is_mended = |point| distance(in_space(point), centre) <= LEAST_GAP * reach;
        let cause = if is_mended([y, x, z]) {
            "with its two coordinates swapped it would be among them"
        } else if [[-x, y, z], [x, -y, z], [-x, -y, z]].into_iter().any(is_mended) {
            "with another sign on a coordinate it would be among them"
        } else if x == 0.0 || y == 0.0 {
            "a coordinate of 0 may be one that is missing"
        } else if are_few && (!is_on_earth || distances[at] > FARTHEST_OUTPOST_KM) {
            "check its position"
        } else {
            continue;
        };
        let id = quoted(network.id(Node::new(at)));
        let times = distances[at] / reach;
        return Some(format!("node {id} is {times:.0} times as far out as the rest; {cause}"));
    }
    None
}

/// How far from the centre most nodes reach, and the first of the `distances` that is far beyond.
fn reach_and_nearest_stray(mut distances: Vec<f64>, is_on_earth: bool) -> Option<(f64, f64)> {
    let middle = distances.len() / 2;
    let (_, &mut reach, outer) = distances.select_nth_unstable_by(middle, f64::total_cmp);
    outer.sort_unstable_by(f64::total_cmp);
    let mut reach = if is_on_earth { reach.max(LEAST_REACH_KM) } else { reach };
    let far = reach * if is_on_earth { REACHES_ON_EARTH } else { REACHES_IN_PLANE };
    for &distance in outer.iter().filter(|_| far > 0.0) {
        if distance > far && distance > LEAST_GAP * reach {
            return Some((reach, distance));
        }
        reach = reach.max(distance);
    }
    None
}

/// The median along each axis, which strays do not move.
fn median(points: &[Point]) -> Point {
    [0, 1, 2].map(|axis| {
        let mut values: Vec<f64> = points.iter().map(|point| point[axis]).collect();
        *values.select_nth_unstable_by(points.len() / 2, f64::total_cmp).1
    })
}

fn distance(point: Point, other: Point) -> f64 {
    let [x, y, z] = [0, 1, 2].map(|axis| point[axis] - other[axis]);
    (x * x + y * y + z * z).sqrt()
}

/// A longitude and latitude as kilometres from the Earth's centre.
fn earth_centred(point: Point) -> Point {
    let (east, front) = libm::sincos(point[0].to_radians());
    let (north, out) = libm::sincos(point[1].to_radians());
    [out * front, out * east, north].map(|share| share * EARTH_RADIUS_KM)
}
