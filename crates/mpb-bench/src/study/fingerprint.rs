//! Noticing that a network's file has changed.
//!
//! Study files and archives hold these hashes, so the bytes that are hashed are a stored format.
//! They are spelled out here, and follow no name in the code.

use fnv::FnvHasher;
use mpb_core::{Cap, Equipment, Network, Node, Objective, Options, Positions, Problem};
use serde_json::json;
use std::hash::Hasher;

/// A hash of the network as it was understood, so that a changed file is noticed and a changed line
/// end is not.
pub(crate) fn fingerprint(network: &Network, options: &Options) -> Option<String> {
    let mut hasher = FnvHasher::default();
    hasher.write(network.id(network.default_source()).as_bytes());
    for node in network.nodes() {
        hasher.write(id_text(network.id(node)).as_bytes());
        hasher.write(cap_text(network.cap(node)).as_bytes());
    }
    // The rest counts only where it changes the costs, so that earlier studies keep their hashes.
    for node in network.nodes().filter(|_| network.has_equipment()) {
        hasher.write(equipment_text(network.equipment(node)).as_bytes());
    }
    let mut add = |value: f64| hasher.write(&value.to_le_bytes());
    for node in network.nodes().filter(|_| network.has_cost_factors()) {
        add(network.cost_factor(node));
    }
    for node in network.nodes().filter(|&node| network.never_relays(node)) {
        add(node.index() as f64);
    }
    for node in network.nodes().filter(|_| network.has_equipment()) {
        let own = network.equipment(node);
        if own.cable_loss.or(own.max_eirp).is_some() {
            add(node.index() as f64);
            add(own.cable_loss.unwrap_or(0.0));
            add(own.max_eirp.unwrap_or(f64::INFINITY));
        }
    }
    for &altitude in network.altitudes() {
        add(altitude);
    }
    let batteries = network.batteries().filter(|_| options.objective == Objective::Lifetime);
    for battery in batteries.into_iter().flatten() {
        add(battery.unwrap_or(0.0));
    }
    if let Some(unit) = network.length_unit().filter(|_| network.has_link_budget()) {
        add(unit.metres());
    }
    match network.positions().filter(|_| network.costs_follow_distance()) {
        Some(Positions::Planar(at)) => at.iter().flatten().copied().for_each(add),
        Some(Positions::Spatial(at)) => at.iter().flatten().copied().for_each(add),
        // Reversed, so that the same numbers read as a plane are another network.
        Some(Positions::Geographic(at)) => at.iter().flatten().copied().rev().for_each(add),
        _ => {
            for (from, to, cost) in links(network)? {
                add(from.index() as f64);
                add(to.index() as f64);
                add(cost);
            }
        }
    }
    Some(format!("{:016x}", hasher.finish()))
}

pub(crate) fn hash_of(bytes: &[u8]) -> u64 {
    let mut hasher = FnvHasher::default();
    hasher.write(bytes);
    hasher.finish()
}

/// The id in double quotes, with backslashes as in Rust.
fn id_text(id: &str) -> String {
    let mut text = String::from('"');
    for character in id.chars() {
        match character {
            '\'' => text.push(character),
            _ => text.extend(character.escape_debug()),
        }
    }
    text + "\""
}

fn cap_text(cap: Option<Cap>) -> String {
    // A number has the fewest digits that give it back, and at least one decimal or an exponent.
    match cap {
        Some(Cap::Power(power)) => format!("Some(Power({power:?}))"),
        Some(Cap::Range(range)) => format!("Some(Range({range:?}))"),
        _ => "None".to_owned(),
    }
}

fn equipment_text(equipment: &Equipment) -> String {
    let transmitter = equipment.transmitter.as_ref().map(|transmitter| {
        json!({
            "frequency": transmitter.frequency,
            "power_levels": transmitter.power_levels,
            "power_prices": transmitter.power_prices,
            "price_unit": transmitter.price_unit,
        })
    });
    let equipment = json!({
        "antenna_gain": equipment.antenna_gain,
        "min_power": equipment.min_power,
        "sensitivity": equipment.sensitivity,
        "transmitter": transmitter,
    });
    equipment.to_string()
}

/// The links of a network that lists them, after its nodes' caps and cost factors.
fn links(network: &Network) -> Option<Vec<(Node, Node, f64)>> {
    if network.has_equipment() {
        return Some(network.listed_links().collect());
    }
    // With no destinations, even a disconnected network makes a problem whose links can be read.
    let problem =
        Problem::new(network.clone(), &Options::default().with_destinations([""; 0])).ok()?;
    let mut links = Vec::new();
    for from in problem.nodes() {
        let own = problem.cheapest_links(from, problem.node_count());
        links.extend(own.iter().map(|link| (from, link.to, link.cost)));
    }
    Some(links)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_hashes_are_those_in_study_files_of_the_release() {
        for (file, hash) in [
            ("id,x,y,max_range\n\"a\"\"b\",0,0,5\ne\u{301},1,0,\nc,3,0,2.5\n", "56babf2d21b97bfb"),
            ("id,x,y\nit's,0,0\nb\\c,1,0\n", "f515acac0e64706f"),
            ("from,to,cost,max_power\na,b,1,4\nb,c,2,\n", "fd510534e7246b94"),
            (
                "id,x,y,radio,antenna_gain,min_power_dbm\na,0,0,sx1276,2,7\nb,90,0,sx1276,,\n",
                "a049d8104ada9d27",
            ),
        ] {
            let mut input = mpb_io::ReadOptions::default();
            input.edition = mpb_io::Edition::First;
            let reading = mpb_io::parse_network("n", file.as_bytes(), &input).unwrap();
            assert_eq!(fingerprint(&reading.network, &Options::default()).unwrap(), hash, "{file}");
        }
    }
}
