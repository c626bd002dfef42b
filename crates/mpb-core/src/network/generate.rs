//! Seeded test networks.

use crate::network::check_node_count;
use crate::{Network, NetworkError, Positions, Random, ensure_memory};

/// A position, an id and their indexes, as measured on a million nodes.
const BYTES_PER_NODE: usize = 160;

/// How generated nodes are spread over their square.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// Independent and uniform, as in the paper.
    #[default]
    Uniform,
    /// Normally distributed around about √n / 2 uniform centres.
    Clustered,
    /// The first points, row by row, of a square grid; the seed picks the one that comes first.
    Lattice,
}

impl Layout {
    /// The names that it displays as and parses from.
    pub const NAMES: &[&str] = &["uniform", "clustered", "lattice"];
}

impl std::fmt::Display for Layout {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(Self::NAMES[*self as usize])
    }
}

impl std::str::FromStr for Layout {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        crate::choose_by_name(name, Self::NAMES, [Self::Uniform, Self::Clustered, Self::Lattice])
    }
}

/// A network of `nodes` nodes, named from 0, in a square of the given `side`. The same arguments
/// give the same network on every platform.
pub fn generate(
    layout: Layout,
    nodes: usize,
    side: f64,
    seed: u64,
) -> Result<Network, NetworkError> {
    check_node_count(nodes)?;
    if !(side.is_finite() && side > 0.0) {
        return Err(NetworkError::Whole(format!("the side must be a positive length, not {side}")));
    }
    ensure_memory(format_args!("a network of {nodes} nodes"), nodes * BYTES_PER_NODE)
        .map_err(NetworkError::Whole)?;
    let random = &mut Random::new(seed);
    let in_unit_square = match layout {
        Layout::Uniform => uniform(nodes, random),
        Layout::Clustered => clustered(nodes, random),
        Layout::Lattice => lattice(nodes, random),
    };
    let points = in_unit_square.into_iter().map(|point| point.map(|value| value * side)).collect();
    let ids = (0..nodes).map(|id| id.to_string()).collect();
    Network::from_positions(ids, Positions::Planar(points))
}

fn uniform(nodes: usize, random: &mut Random) -> Vec<[f64; 2]> {
    (0..nodes).map(|_| [random.unit(), random.unit()]).collect()
}

fn clustered(nodes: usize, random: &mut Random) -> Vec<[f64; 2]> {
    let centres = uniform((nodes.isqrt() / 2).max(2), random);
    let deviation = 0.1 / (centres.len() as f64).sqrt();
    let mut points = Vec::with_capacity(nodes);
    while points.len() < nodes {
        let [x, y] = centres[random.below(centres.len())];
        let radius = deviation * (-2.0 * libm::log(1.0 - random.unit())).sqrt();
        let (sin, cos) = libm::sincos(random.unit() * std::f64::consts::TAU);
        let point = [x + radius * cos, y + radius * sin];
        if point.iter().all(|value| (0.0..=1.0).contains(value)) {
            points.push(point);
        }
    }
    points
}

fn lattice(nodes: usize, random: &mut Random) -> Vec<[f64; 2]> {
    let columns = (nodes - 1).isqrt() + 1;
    let steps = (columns - 1).max(1) as f64;
    let point = |at: usize| [(at % columns) as f64 / steps, (at / columns) as f64 / steps];
    let mut points: Vec<_> = (0..nodes).map(point).collect();
    points.swap(0, random.below(nodes));
    points
}
