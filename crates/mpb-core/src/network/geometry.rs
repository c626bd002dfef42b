//! Positions and the distances between them.

use crate::network::kd_tree::{KdTree, Point, ROOT, Remaining, squared_distance};
use crate::network::stretch::Stretch;
use geographiclib_rs::{Geodesic, InverseGeodesic};
use std::collections::BinaryHeap;

/// Where the nodes are, in the network's order.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Positions {
    /// `[x, y]` in any one unit of length.
    Planar(Vec<[f64; 2]>),
    /// `[x, y, z]` in any one unit of length.
    Spatial(Vec<[f64; 3]>),
    /// `[longitude, latitude]` in degrees. Distances are metres along the WGS84 ellipsoid.
    Geographic(Vec<[f64; 2]>),
}

impl Positions {
    pub(super) fn count(&self) -> usize {
        match self {
            Self::Planar(at) | Self::Geographic(at) => at.len(),
            Self::Spatial(at) => at.len(),
        }
    }

    /// What is wrong with the position at `place`, if anything is.
    pub(super) fn fault(&self, place: usize) -> Option<String> {
        let coordinates: &[f64] = match self {
            Self::Planar(at) | Self::Geographic(at) => &at[place],
            Self::Spatial(at) => &at[place],
        };
        if coordinates.iter().any(|value| !value.is_finite()) {
            return Some("a coordinate that is not a finite number".to_owned());
        }
        let Self::Geographic(at) = self else { return None };
        let [longitude, latitude] = at[place];
        if latitude.abs() > 90.0 {
            return Some(format!("latitude {latitude}, outside -90 to 90"));
        }
        if longitude.abs() > 360.0 {
            return Some(format!("longitude {longitude}, outside -360 to 360"));
        }
        None
    }
}

const EQUATORIAL_RADIUS: f64 = 6_378_137.0;
const POLAR_RADIUS: f64 = EQUATORIAL_RADIUS * (1.0 - 1.0 / 298.257_223_563);
/// Up to this many metres a corrected chord is the geodesic to within rounding, and far cheaper.
const SHORT_CHORD: f64 = 10_000.0;

/// Positions embedded in space, where a straight line is never longer than the true distance.
/// A problem's copy may [stretch](Stretch) the distances to some receivers.
#[derive(Clone, Debug)]
pub(crate) struct Geometry {
    pub(crate) positions: Positions,
    pub(crate) points: Vec<Point>,
    pub(crate) index: KdTree,
    /// In metres, for geographic positions; or empty. The points stay on the ellipsoid.
    pub(crate) altitudes: Vec<f64>,
    ellipsoid: Geodesic,
    stretch: Option<Stretch>,
}

impl Geometry {
    pub(crate) fn new(positions: Positions) -> Self {
        let points: Vec<Point> = match &positions {
            Positions::Planar(at) => at.iter().map(|&[x, y]| [x, y, 0.0]).collect(),
            Positions::Spatial(at) => at.clone(),
            Positions::Geographic(at) => at.iter().copied().map(earth_centred).collect(),
        };
        let index = KdTree::new(&points);
        let ellipsoid = Geodesic::wgs84();
        Self { index, positions, points, altitudes: Vec::new(), ellipsoid, stretch: None }
    }

    /// The same positions, with the squared distance to each node multiplied by its factor.
    pub(crate) fn stretched(&self, factors: Vec<f64>, least_squared_distance: f64) -> Self {
        Self {
            stretch: Some(Stretch::new(&self.index, factors, least_squared_distance)),
            ..self.clone()
        }
    }

    #[inline]
    pub(crate) fn squared_distance(&self, from: usize, to: usize) -> f64 {
        self.as_heard(from, to, squared_distance(&self.points[from], &self.points[to]))
    }

    /// Visits the other nodes that are `remaining` and that may be within the squared distance
    /// `limit`, as [`KdTree::visit`] does, but with their true squared distances.
    #[inline]
    pub(crate) fn visit(
        &self,
        from: usize,
        remaining: Option<&Remaining>,
        mut limit: f64,
        mut visit: impl FnMut(usize, f64) -> f64,
    ) -> usize {
        self.index.visit(from, remaining, limit, |to, straight| {
            if to != from && self.stretched_to_node(to, straight) <= limit {
                limit = visit(to, self.as_heard(from, to, straight));
            }
            limit
        })
    }

    /// The squared distances and indices of the `count` nearest other nodes that are `remaining`,
    /// that are within the squared distance `reach` and that `keep` takes, nearest first.
    pub(crate) fn nearest(
        &self,
        from: usize,
        remaining: Option<&Remaining>,
        count: usize,
        reach: f64,
        keep: &dyn Fn(usize) -> bool,
    ) -> impl DoubleEndedIterator<Item = (f64, usize)> + use<> {
        // The bits of non-negative floats order as the floats do.
        let mut nearest = BinaryHeap::with_capacity(count);
        self.visit(from, remaining, reach, |to, distance| {
            let entry = (distance.to_bits(), to);
            if distance <= reach && keep(to) {
                if nearest.len() < count {
                    nearest.push(entry);
                } else if let Some(mut farthest) = nearest.peek_mut() {
                    *farthest = entry.min(*farthest);
                }
            }
            match nearest.peek() {
                Some(&(farthest, _)) if nearest.len() == count => f64::from_bits(farthest),
                _ => reach,
            }
        });
        nearest.into_sorted_vec().into_iter().map(|(bits, to)| (f64::from_bits(bits), to))
    }

    /// The squared distance that counts for a link whose ends are the root of `straight` apart.
    #[inline]
    pub(crate) fn as_heard(&self, from: usize, to: usize, straight: f64) -> f64 {
        let squared = match &self.positions {
            Positions::Geographic(at) => {
                let rise = self.altitudes.get(to).map_or(0.0, |own| own - self.altitudes[from]);
                self.squared_geodesic(at, from.min(to), from.max(to), straight) + rise * rise
            }
            _ => straight,
        };
        self.stretched_to_node(to, squared)
    }

    #[inline]
    pub(crate) fn stretched_to_node(&self, node: usize, squared: f64) -> f64 {
        self.stretch.as_ref().map_or(squared, |stretch| stretch.to_node(node, squared))
    }

    #[inline]
    pub(crate) fn stretched_to_cell(&self, cell: usize, squared: f64) -> f64 {
        self.stretch.as_ref().map_or(squared, |stretch| stretch.to_cell(cell, squared))
    }

    fn squared_geodesic(&self, at: &[[f64; 2]], i: usize, j: usize, squared_chord: f64) -> f64 {
        if squared_chord > SHORT_CHORD * SHORT_CHORD {
            let [lon_i, lat_i] = at[i];
            let [lon_j, lat_j] = at[j];
            let metres: f64 = self.ellipsoid.inverse(lat_i, lon_i, lat_j, lon_j);
            return (metres * metres).max(squared_chord);
        }
        if squared_chord == 0.0 {
            return 0.0;
        }
        // An arc that turns by the angle t is longer than its chord by t²/24. The turn is the
        // ellipsoid's normal curvature along the chord, at its middle, times its length.
        let mut form = 0.0;
        let mut squared_normal = 0.0;
        let radii = [EQUATORIAL_RADIUS, EQUATORIAL_RADIUS, POLAR_RADIUS];
        for (axis, radius) in radii.into_iter().enumerate() {
            let a = self.points[i][axis] / radius;
            let b = self.points[j][axis] / radius;
            let normal = (a + b) / 2.0 / radius;
            form += (a - b) * (a - b);
            squared_normal += normal * normal;
        }
        squared_chord + form * form / squared_normal / 12.0
    }

    /// No two nodes are farther apart than the root of this.
    pub(crate) fn squared_extent(&self) -> f64 {
        let extent = match self.positions {
            Positions::Geographic(_) => 10.0 * EQUATORIAL_RADIUS * EQUATORIAL_RADIUS,
            _ => self.index.cells()[ROOT].squared_diagonal(),
        };
        self.stretch.as_ref().map_or(extent, |stretch| stretch.at_most(extent))
    }
}

fn earth_centred([longitude, latitude]: [f64; 2]) -> Point {
    let (sin_lon, cos_lon) = libm::sincos(longitude.to_radians());
    let (sin_lat, cos_lat) = libm::sincos(latitude.to_radians());
    let flat = (POLAR_RADIUS / EQUATORIAL_RADIUS) * (POLAR_RADIUS / EQUATORIAL_RADIUS);
    let normal = EQUATORIAL_RADIUS / (1.0 - (1.0 - flat) * sin_lat * sin_lat).sqrt();
    [normal * cos_lat * cos_lon, normal * cos_lat * sin_lon, normal * flat * sin_lat]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Random;

    #[test]
    fn short_distances_agree_with_the_full_geodesic() {
        let mut random = Random::new(1);
        for _ in 0..500 {
            let a = [random.unit() * 360.0 - 180.0, random.unit() * 178.0 - 89.0];
            let b = [a[0] + random.unit() * 0.08, a[1] + random.unit() * 0.08];
            let truth: f64 = Geodesic::wgs84().inverse(a[1], a[0], b[1], b[0]);
            let ours = Geometry::new(Positions::Geographic(vec![a, b])).squared_distance(0, 1);
            assert!((ours.sqrt() - truth).abs() < 1e-7, "{a:?} {b:?}");
        }
    }
}
