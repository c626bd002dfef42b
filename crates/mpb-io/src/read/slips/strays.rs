//! A few nodes that lie far from all the rest, and the slip that may have put them there.

use super::{NODES_NAMED, points_of};
use crate::error::quoted;
use crate::wording::counted;
use mpb_core::{Network, Node, Positions};

const EARTH_RADIUS_KM: f64 = 6371.0;
/// A stray is this many times as far from the centre as the rest reach. The plane needs more, as
/// made-up networks have tight clusters and remote sources.
const REACHES_ON_EARTH: f64 = 15.0;
const REACHES_IN_PLANE: f64 = 100.0;
/// On the Earth, the rest are taken to reach at least this far.
const LEAST_REACH_KM: f64 = 1.0;
/// The nearest stray is this many times as far out as the node before it.
const LEAST_GAP: f64 = 3.0;

type Point = [f64; 3];
type Repair = fn(Point) -> Point;

/// Each repair, as it is called on the Earth and in the plane.
const REPAIRS: [(Repair, &str, &str); 4] = [
    (|[x, y, z]| [y, x, z], "its latitude and longitude swapped", "its x and y swapped"),
    (|[x, y, z]| [-x, y, z], "the other sign on its longitude", "the other sign on its x"),
    (|[x, y, z]| [x, -y, z], "the other sign on its latitude", "the other sign on its y"),
    (|[x, y, z]| [-x, -y, z], "the other sign on both coordinates", "the other sign on x and y"),
];

pub(super) fn notes(network: &Network) -> Vec<String> {
    let Some(positions) = network.positions() else { return Vec::new() };
    let points = points_of(positions);
    if points.len() < 4 {
        return Vec::new();
    }
    let crowd = Crowd::new(&points, matches!(positions, Positions::Geographic(_)));
    let Some((strays, reach)) = crowd.strays(&points) else { return Vec::new() };
    let describe = |&at: &usize| {
        let id = quoted(network.id(Node::new(at)));
        let whereabouts = crowd.whereabouts(points[at], reach);
        match crowd.repair(points[at], reach) {
            Some(repair) => {
                format!("node {id} {whereabouts}; with {repair} it would be among them")
            }
            None => format!("node {id} {whereabouts}; check its position"),
        }
    };
    let mut notes: Vec<String> = strays.iter().take(NODES_NAMED).map(describe).collect();
    if strays.len() > NODES_NAMED {
        notes.push(format!("in all, {} lie far from the rest", counted(strays.len(), "node")));
    }
    notes
}

/// Where most of the nodes are.
struct Crowd {
    is_on_earth: bool,
    /// The median along each axis of space, which strays do not move.
    centre: Point,
}

impl Crowd {
    fn new(points: &[Point], is_on_earth: bool) -> Self {
        let in_space: Vec<Point> = points.iter().map(|&it| in_space(it, is_on_earth)).collect();
        let median = |axis: usize| {
            let mut values: Vec<f64> = in_space.iter().map(|point| point[axis]).collect();
            *values.select_nth_unstable_by(points.len() / 2, f64::total_cmp).1
        };
        Self { is_on_earth, centre: [0, 1, 2].map(median) }
    }

    /// The straight distance of `point` from the centre.
    fn distance(&self, point: Point) -> f64 {
        let point = in_space(point, self.is_on_earth);
        let [x, y, z] = [0, 1, 2].map(|axis| point[axis] - self.centre[axis]);
        (x * x + y * y + z * z).sqrt()
    }

    /// The strays, if there are any, and how far from the centre the rest reach.
    fn strays(&self, points: &[Point]) -> Option<(Vec<usize>, f64)> {
        let count = points.len();
        let most_strays = (count / 3).min(10).max(count / 50);
        let mut distances: Vec<f64> = points.iter().map(|&point| self.distance(point)).collect();
        let (_, &mut reach, outer) =
            distances.select_nth_unstable_by(count - most_strays - 1, f64::total_cmp);
        outer.sort_by(f64::total_cmp);
        let mut reach = if self.is_on_earth { reach.max(LEAST_REACH_KM) } else { reach };
        let far = reach * if self.is_on_earth { REACHES_ON_EARTH } else { REACHES_IN_PLANE };
        for &distance in outer.iter().filter(|_| far > 0.0) {
            if distance > far && distance > LEAST_GAP * reach {
                let is_stray = |&at: &usize| self.distance(points[at]) >= distance;
                return Some(((0..count).filter(is_stray).collect(), reach));
            }
            reach = reach.max(distance);
        }
        None
    }

    fn whereabouts(&self, point: Point, reach: f64) -> String {
        let distance = self.distance(point);
        if !self.is_on_earth {
            return format!("is {:.0} times as far out as the rest", distance / reach);
        }
        let half_angle = libm::asin((distance / (2.0 * EARTH_RADIUS_KM)).min(1.0));
        format!("is about {:.0} km from the rest", 2.0 * EARTH_RADIUS_KM * half_angle)
    }

    /// The repair that would bring `point` nearest, if it would then be no stray.
    fn repair(&self, point: Point, reach: f64) -> Option<&'static str> {
        let repaired = REPAIRS.map(|(repair, on_earth, in_plane)| {
            (self.distance(repair(point)), if self.is_on_earth { on_earth } else { in_plane })
        });
        let (distance, name) = repaired.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
        (distance <= LEAST_GAP * reach).then_some(name)
    }
}

/// A longitude and latitude as kilometres from the Earth's centre, and any other point as it is.
fn in_space(point: Point, is_on_earth: bool) -> Point {
    if !is_on_earth {
        return point;
    }
    let (east, front) = libm::sincos(point[0].to_radians());
    let (north, out) = libm::sincos(point[1].to_radians());
    [out * front, out * east, north].map(|share| share * EARTH_RADIUS_KM)
}
