//! What Meshtastic allows, for radios that are on one of its presets.

use super::setup::{Setup, name_of};
use mpb_core::{Message, Network, Options, Plan, REQUIREMENT_MAX_NODES, Role, Traffic};
use mpb_core::{message, option};

/// Its highest hop limit is 7, which counts the relays.
pub const MOST_HOPS: usize = 8;

/// Whether a mode is named as its presets are, in any case and with any marks.
pub(crate) fn is_preset(mode: &str) -> bool {
    let mode = mode.to_ascii_lowercase();
    ["short", "medium", "long", "very"].iter().any(|start| mode.starts_with(start))
}

pub(crate) fn is_in_use(setup: Option<&Setup>, network: Option<&Network>) -> bool {
    let has_preset = |name: &str| super::modes::in_use(name).is_some_and(is_preset);
    let is_on_a_site = |network: &Network| {
        let mut names = network.nodes().filter_map(|node| name_of(network.equipment(node)));
        network.has_equipment() && names.any(has_preset)
    };
    setup.and_then(Setup::mode).is_some_and(is_preset) || network.is_some_and(is_on_a_site)
}

/// Under a preset, limits the hops of `options`, and refuses what cannot be set on a device.
pub fn apply(
    setup: Option<&Setup>,
    network: &Network,
    options: &mut Options,
) -> Result<(), Message> {
    if !is_in_use(setup, Some(network)) {
        return Ok(());
    }
    let own = network.nodes().filter_map(|node| network.equipment(node).transmitter.as_ref());
    let mut levels = own.map(|own| &own.power_levels).chain([&options.power_levels]).flatten();
    if levels.any(|levels| levels.iter().any(|&milliwatts| milliwatts <= 1.0)) {
        return Err("Meshtastic has no setting of 0 dBm or less, as 0 means its highest".into());
    }
    if options.max_hops.is_some_and(|hops| hops > MOST_HOPS) {
        return Err(message!("under Meshtastic, {} is at most {MOST_HOPS}", option("max_hops")));
    }
    if network.node_count() > REQUIREMENT_MAX_NODES {
        return Err(message!(
            "Meshtastic limits the hops, which takes at most {REQUIREMENT_MAX_NODES} nodes"
        ));
    }
    if network.node_count() > MOST_HOPS + 1 {
        options.max_hops.get_or_insert(MOST_HOPS);
    }
    Ok(())
}

/// The hop limit that `plan` needs, and the nodes that must have a router's role.
pub(crate) fn settings<'p>(plan: &'p Plan) -> (usize, Vec<&'p str>) {
    let problem = plan.problem();
    let options = problem.options();
    // A way back or a spare route may be longer than any in the tree.
    let hops = if options.survive || options.traffic == Traffic::RoundTrip {
        options.max_hops.unwrap_or(problem.node_count() - 1)
    } else {
        plan.hops(plan.deepest()).unwrap_or(0)
    };
    let relays = problem.nodes().filter(|&node| plan.role(node) == Role::Relay);
    (hops.max(2) - 1, relays.map(|node| problem.network().id(node)).collect())
}
