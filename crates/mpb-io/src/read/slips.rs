//! One pass over a finished network, whatever its format, for what it can hardly mean.
//!
//! It takes time near-linear in the nodes and links.

mod ids;
mod strays;

use super::context::Context;
use super::number::span;
use super::options::{Edition, ReadOptions};
use crate::error::{Fault, quoted};
use mpb_core::{LengthUnit, Message, Network, Node, Positions, PowerUnit};
use mpb_core::{message, option, option_as};
use std::collections::HashMap;

/// Refuses a `network` with a likely slip, unless the `options` take it as it stands.
pub fn check_slips(network: &Network, options: &ReadOptions) -> Result<(), Message> {
    if options.as_is || options.edition == Edition::First {
        return Ok(());
    }
    let context = Context::new(options);
    let Some(slip) = first_slip(network, &context) else { return Ok(()) };
    Ok(context.slip(Fault::new(slip))?)
}

fn first_slip(network: &Network, context: &Context) -> Option<Message> {
    let has_path_loss = network.has_link_budget() && network.unit() == PowerUnit::Milliwatt
        || network.costs_follow_distance() && context.has_radio();
    let is_on_earth = matches!(network.positions(), Some(Positions::Geographic(_)));
    // Researchers make odd networks on purpose.
    let is_plain = network.costs_follow_distance() && !is_on_earth && !has_path_loss;
    let mut slip = ids::near_twins(network, is_plain).map(Message::from);
    if network.costs_follow_distance() && !is_plain {
        slip = slip.or_else(|| strays::find(network).map(Message::from));
    }
    if has_path_loss {
        slip = slip.or_else(|| shared_position(network).map(Message::from));
        slip = slip.or_else(|| within_a_metre(network, context));
    }
    if slip.is_none() && network.has_equipment() && network.unit() == PowerUnit::Milliwatt {
        return context.options.setup.clone().unwrap_or_default().check(network).err();
    }
    slip
}

/// Under path loss, nodes in one place hear each other at the least power. Mostly they are not in
/// one place, but their positions were rounded.
fn shared_position(network: &Network) -> Option<String> {
    let mut first_at = HashMap::with_capacity(network.node_count());
    for (at, mut point) in points_of(network.positions()?).into_iter().enumerate() {
        point[2] += network.altitudes().get(at).unwrap_or(&0.0);
        if let Some(first) = first_at.insert(point.map(|it| (it + 0.0).to_bits()), at) {
            let [id, other] = [at, first].map(|at| quoted(network.id(Node::new(at))));
            return Some(format!(
                "node {id} is exactly where {other} is, as happens when positions are rounded or \
                 blurred for privacy, so their link would lose next to nothing"
            ));
        }
    }
    None
}

/// Path loss counts a link as at least a metre long, so such positions would make no difference.
fn within_a_metre(network: &Network, context: &Context) -> Option<Message> {
    let points = match network.positions()? {
        Positions::Geographic(_) => return None,
        positions => points_of(positions),
    };
    let unit = context.given_length_unit().or(network.length_unit());
    let metres = unit.map_or(1.0, LengthUnit::metres);
    let is_narrow = |axis: usize| metres * span(points.iter().map(|point| point[axis])) < 1.0;
    (points.len() > 1 && (0..3).all(is_narrow)).then(|| {
        message!(
            "the sites span less than a metre; if their positions are degrees, give {}, and if \
             they have another unit, give {}",
            option_as("columns", "lon=COLUMN,lat=COLUMN"),
            option("length_unit")
        )
    })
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
