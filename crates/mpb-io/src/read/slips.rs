//! One pass over a finished network, whatever its format, for what it can hardly mean.
//!
//! It only gives notes, and takes time near-linear in the nodes and links.

mod ids;
mod strays;

use super::table::power_unit::has_own_sensitivities;
use crate::error::quoted;
use crate::wording::{counted, listed};
use mpb_core::{Network, Node, Positions};
use std::collections::HashMap;

/// How many nodes a note names.
const NODES_NAMED: usize = 10;

pub(super) fn notes(network: &Network) -> Vec<String> {
    let mut notes = strays::notes(network);
    notes.extend(shared_positions(network));
    notes.extend(ids::near_twins(network));
    notes.extend(ids::broadcast_address(network));
    notes
}

/// Under path loss, nodes in one place hear each other at the least power. Mostly they are not in
/// one place, but their positions were rounded.
fn shared_positions(network: &Network) -> Option<String> {
    let has_receivers = network.sensitivity().is_some() || has_own_sensitivities(network);
    if !has_receivers || !network.costs_follow_distance() {
        return None;
    }
    let points = points_of(network.positions()?);
    let mut first_at = HashMap::with_capacity(points.len());
    let mut pairs = Vec::new();
    for (at, point) in points.iter().enumerate() {
        let first = *first_at.entry(point.map(f64::to_bits)).or_insert(at);
        if first != at {
            pairs.push([at, first]);
        }
    }
    let id = |at| quoted(network.id(Node::new(at)));
    let named = pairs.iter().map(|&[node, first]| format!("{} at {}", id(node), id(first)));
    if pairs.is_empty() {
        return None;
    }
    Some(format!(
        "the position of {} is exactly that of another, so the link between them loses next \
             to nothing: {}; were the positions rounded, or blurred for privacy?",
        counted(pairs.len(), "node"),
        listed(named, NODES_NAMED)
    ))
}

/// Each node's coordinates as they were given, with 0 for a third that is lacking.
fn points_of(positions: &Positions) -> Vec<[f64; 3]> {
    match positions {
        Positions::Spatial(points) => points.clone(),
        Positions::Planar(points) | Positions::Geographic(points) => {
            points.iter().map(|&[x, y]| [x, y, 0.0]).collect()
        }
        _ => Vec::new(),
    }
}
