//! The scenes of ns-2, which ns-3 and SUMO also use: `$node_(0) set X_ 12.5`.

use crate::error::{Fault, Place};
use crate::read::context::Context;
use crate::read::projection::System;
use crate::read::table::records::Records;
use crate::wording::counted;
use mpb_core::Network;
use std::collections::HashMap;

const AXES: [(&str, &str); 3] = [("X_", "x"), ("Y_", "y"), ("Z_", "z")];

/// The node, the axis and the value of a statement that places a node at the start.
fn placing(statement: &str) -> Option<(&str, usize, &str)> {
    let (node, rest) = statement.trim().strip_prefix('$')?.split_once(char::is_whitespace)?;
    let rest = rest.trim_start().strip_prefix("set")?.trim_start();
    let axis = AXES.iter().position(|axis| rest.starts_with(axis.0))?;
    let index = node.split_once('(').and_then(|(_, index)| index.strip_suffix(')'));
    Some((index.unwrap_or(node), axis, rest[2..].trim()))
}

pub(super) fn is_recognised(text: &str) -> bool {
    text.contains("X_") && text.lines().any(|line| placing(line).is_some())
}

pub(super) fn read(text: &str, context: &mut Context) -> Result<Network, Fault> {
    let mut nodes = Vec::new();
    let mut places = HashMap::new();
    let mut moves = 0;
    for (place, line) in (1..).map(Place::Line).zip(text.lines()) {
        let statements = line.split(';').map(str::trim_start);
        for statement in statements.take_while(|statement| !statement.starts_with('#')) {
            let Some((id, axis, value)) = placing(statement) else {
                if statement.contains("setdest") || statement.contains("set X_") {
                    moves += 1;
                }
                continue;
            };
            if id.contains('$') || value.contains(['$', '[']) {
                return Err(place.fault(
                    "the script works this position out as it runs; have it print the positions \
                     as id x y",
                ));
            }
            let at = *places.entry(id).or_insert(nodes.len());
            if at == nodes.len() {
                nodes.push((place, id, [""; 3]));
            }
            let (_, _, position) = &mut nodes[at];
            let earlier = std::mem::replace(&mut position[axis], value);
            if !earlier.is_empty() && earlier != value {
                return Err(place.fault(format!("{} of this node is set twice", AXES[axis].0)));
            }
        }
    }
    let is_flat = nodes.iter().all(|(_, _, [_, _, z])| z.is_empty() || z.parse() == Ok(0.0));
    let mut records = Records::default();
    for (place, id, [x, y, z]) in nodes {
        records.start(place)?;
        records.add("id".into(), id)?;
        records.add("x".into(), x)?;
        records.add("y".into(), y)?;
        if !is_flat {
            records.add("z".into(), if z.is_empty() { "0" } else { z })?;
        }
    }
    context.traits.push("an ns-2 scene".to_owned());
    context.system = Some(System::Projected(None));
    if moves > 0 {
        context.note(format!(
            "took the positions at the start, and skipped {}",
            counted(moves, "movement")
        ));
    }
    records.into_table()?.into_network(context)
}
