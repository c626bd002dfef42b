//! Seeded test networks.

use crate::network::check_node_count;
use crate::{Choice, Network, NetworkError, Positions, Random, ensure_memory};
use std::collections::HashSet;
use strum::{Display, EnumString, VariantNames};

/// A position, an id and their indexes, as measured on a million nodes.
const BYTES_PER_NODE: usize = 160;
/// Every whole number up to this is a double.
const LONGEST_WHOLE_SIDE: f64 = 1e15;

/// How generated nodes are spread over their square.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Display, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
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

impl Choice for Layout {}

/// A network of `nodes` nodes, named from 0, in a square of the given `side`. The same arguments
/// give the same network on every platform.
pub fn generate(
    layout: Layout,
    nodes: usize,
    side: f64,
    seed: u64,
) -> Result<Network, NetworkError> {
    check_size(nodes, side)?;
    let in_unit_square = in_unit_square(layout, nodes, &mut Random::new(seed));
    named_from_0(in_unit_square.into_iter().map(|point| point.map(|value| value * side)).collect())
}

/// Like [`generate`], but each coordinate is a whole number from 0 to `side`, and no two nodes are
/// in one place.
pub fn generate_integer(
    layout: Layout,
    nodes: usize,
    side: f64,
    seed: u64,
) -> Result<Network, NetworkError> {
    check_size(nodes, side)?;
    if side.fract() != 0.0 || side > LONGEST_WHOLE_SIDE {
        return Err(NetworkError::Whole(format!(
            "whole coordinates need a whole side, up to {LONGEST_WHOLE_SIDE:e}, and not {side}"
        )));
    }
    let least_side = (nodes - 1).isqrt() as f64;
    if side < least_side {
        return Err(NetworkError::Whole(format!(
            "{nodes} nodes at whole coordinates need a side of at least {least_side}, and not \
             {side}"
        )));
    }
    let random = &mut Random::new(seed);
    let points = in_unit_square(layout, nodes, random);
    if layout == Layout::Lattice {
        let steps = least_side.max(1.0);
        let spacing = (side / steps).floor();
        let on_grid = |point: [f64; 2]| point.map(|value| (value * steps).round() * spacing);
        return named_from_0(points.into_iter().map(on_grid).collect());
    }
    let mut taken = HashSet::with_capacity(nodes);
    let mut places = Vec::with_capacity(nodes);
    for point in points {
        let wanted = point.map(|value| (value * (side + 1.0)).floor().min(side));
        let mut place = wanted;
        // A node whose place is taken draws another: anywhere, or in a cluster ever farther off.
        let mut reach = if layout == Layout::Uniform { side } else { 1.0 };
        while !taken.insert(place.map(f64::to_bits)) {
            place = wanted.map(|middle| whole_near(middle, reach, side, random));
            reach = side.min((1.5 * reach).ceil());
        }
        places.push(place);
    }
    named_from_0(places)
}

/// A whole number from 0 to `side` that is within `reach` of `middle`.
fn whole_near(middle: f64, reach: f64, side: f64, random: &mut Random) -> f64 {
    let low = (middle - reach).max(0.0);
    let high = (middle + reach).min(side);
    (low + random.unit() * (high - low + 1.0)).floor().min(high)
}

fn check_size(nodes: usize, side: f64) -> Result<(), NetworkError> {
    check_node_count(nodes)?;
    if !(side.is_finite() && side > 0.0) {
        return Err(NetworkError::Whole(format!("the side must be a positive length, not {side}")));
    }
    ensure_memory(format_args!("a network of {nodes} nodes"), nodes * BYTES_PER_NODE)
        .map_err(NetworkError::Whole)
}

fn named_from_0(points: Vec<[f64; 2]>) -> Result<Network, NetworkError> {
    let ids = (0..points.len()).map(|id| id.to_string()).collect();
    Network::from_positions(ids, Positions::Planar(points))
}

fn in_unit_square(layout: Layout, nodes: usize, random: &mut Random) -> Vec<[f64; 2]> {
    match layout {
        Layout::Uniform => uniform(nodes, random),
        Layout::Clustered => clustered(nodes, random),
        Layout::Lattice => lattice(nodes, random),
    }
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
