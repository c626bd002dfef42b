//! The columns that say something of a node: its cap, its cost factor, its battery, and whether it
//! relays.

use super::figures::Reader;
use super::role::Role;
use super::{batteries, caps, relays};
use crate::error::{Fault, quoted};
use mpb_core::{Network, NetworkError, Node};

/// Each row speaks of one node, its `owner`: its own, or a link's sender.
pub(super) fn add_to(
    mut network: Network,
    owner: &dyn Fn(usize) -> Node,
    reader: &mut Reader,
) -> Result<Network, Fault> {
    let rows = &reader.table.rows;
    let locate = |error: NetworkError| {
        let first_row = |node: usize| (0..rows.len()).find(|&at| owner(at).index() == node);
        Fault::from_model(&error, |node| rows[first_row(node).unwrap_or(0)].place)
    };
    let caps = caps::read(&mut network, reader)?;
    if let Some(caps) = by_node(caps, "cap", &network, owner, reader)? {
        network = network.with_caps(caps).map_err(locate)?;
    }
    let factors = reader.figures(Role::CostFactor, |factor, _| Ok(factor))?;
    if let Some(factors) = by_node(factors, "cost factor", &network, owner, reader)? {
        let factors = factors.into_iter().map(|factor| factor.unwrap_or(1.0)).collect();
        network = network.with_cost_factors(factors).map_err(locate)?;
    }
    let never_relays = relays::read(reader)?;
    if let Some(never) = by_node(never_relays, "relay setting", &network, owner, reader)? {
        let never = never.into_iter().map(|never| never == Some(true)).collect();
        network = network.with_never_relays(never).map_err(locate)?;
    }
    let batteries = batteries::read(reader)?;
    match by_node(batteries, "battery", &network, owner, reader) {
        Ok(Some(batteries)) => network.with_batteries(batteries).map_err(locate),
        Err(fault) if reader.columns.is_chosen(Role::Battery) => Err(fault),
        // In a log, a battery that changes from row to row is a state of charge.
        _ => Ok(network),
    }
}

/// None if there are no values `by_row`.
fn by_node<T: Copy + PartialEq>(
    by_row: Vec<Option<T>>,
    what: &str,
    network: &Network,
    owner: &dyn Fn(usize) -> Node,
    reader: &Reader,
) -> Result<Option<Vec<Option<T>>>, Fault> {
    if by_row.is_empty() {
        return Ok(None);
    }
    let mut by_node = vec![None; network.node_count()];
    for (at, value) in by_row.into_iter().enumerate() {
        let Some(value) = value else { continue };
        if *by_node[owner(at)].get_or_insert(value) != value {
            let id = quoted(network.id(owner(at)));
            let cause = format!("node {id} has another {what} on an earlier row");
            return Err(reader.table.rows[at].place.fault(cause));
        }
    }
    Ok(Some(by_node))
}
