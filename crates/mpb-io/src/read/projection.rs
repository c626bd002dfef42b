//! What the name of a coordinate reference system says of the numbers.

use std::f64::consts::FRAC_PI_2;

const EQUATORIAL_RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY: f64 = 0.081_819_190_842_621_5;
/// Each round gains more than two digits of the latitude.
const ROUNDS: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum System {
    /// Longitude and latitude.
    Degrees,
    /// Mercator's projection, on an ellipsoid of this eccentricity. Its metres are stretched by the
    /// secant of the latitude.
    Mercator(f64),
    /// A projection whose lengths are nearly true.
    Projected,
    Unknown,
}

impl System {
    /// The system called `name`, as in `urn:ogc:def:crs:EPSG::3857`, `SRID=4326` or `x_mercator`.
    pub(super) fn named(name: &str) -> Self {
        let name = name.to_lowercase();
        let mut numbers = name
            .rsplit(|it: char| !it.is_ascii_digit())
            .filter_map(|digits| digits.parse::<u32>().ok());
        match numbers.next() {
            Some(3857 | 3785 | 900_913 | 102_100 | 102_113) => Self::Mercator(0.0),
            Some(3395) => Self::Mercator(ECCENTRICITY),
            _ if name.contains("merc") && !name.contains("transverse") => Self::Mercator(0.0),
            _ if name.contains("utm") => Self::Projected,
            Some(27 | 83 | 84 | 4000..5000) => Self::Degrees,
            Some(2000..4000 | 20_000..33_000) => Self::Projected,
            _ => Self::Unknown,
        }
    }
}

/// The longitude and latitude of a point in Mercator's projection.
pub(super) fn from_mercator([x, y]: [f64; 2], eccentricity: f64) -> [f64; 2] {
    let (stretch, mut latitude) = (libm::exp(-y / EQUATORIAL_RADIUS), 0.0);
    for _ in 0..ROUNDS {
        let bulge = eccentricity * libm::sin(latitude);
        let flattening = libm::pow((1.0 - bulge) / (1.0 + bulge), eccentricity / 2.0);
        latitude = FRAC_PI_2 - 2.0 * libm::atan(stretch * flattening);
    }
    [(x / EQUATORIAL_RADIUS).to_degrees(), latitude.to_degrees()]
}
