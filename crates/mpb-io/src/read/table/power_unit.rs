//! The unit of a column of powers.

use crate::milliwatts;
use crate::read::context::Context;
use mpb_core::{Network, PowerUnit};

/// What is known, while a table is read, of whether its network's powers are in milliwatts.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Milliwatts {
    Yes,
    /// It depends on a file of links, or on whether a frequency is given.
    Perhaps,
    No,
}

impl Milliwatts {
    pub(super) fn of(network: &Network, context: &Context) -> Self {
        if network.unit() == PowerUnit::Milliwatt || context.options.sensitivity.is_some() {
            Self::Yes
        } else if context.options.links.is_some() || has_own_sensitivities(network) {
            Self::Perhaps
        } else {
            Self::No
        }
    }

    /// What turns a power in `unit` into milliwatts, if that is a unit of power and may be used.
    pub(super) fn conversion(self, unit: &str) -> Option<fn(f64) -> f64> {
        match unit {
            _ if self == Self::No => None,
            "dbm" => Some(milliwatts),
            "w" => Some(|watts| watts * 1e3),
            "mw" => Some(|milliwatts| milliwatts),
            "uw" => Some(|microwatts| microwatts / 1e3),
            _ => None,
        }
    }

    /// The network once some of its powers have been converted, so that it cannot be solved in
    /// another unit.
    pub(super) fn settle(self, network: Network) -> Network {
        if self == Self::Perhaps { network.with_unit(PowerUnit::Milliwatt) } else { network }
    }

    /// Notes how a column of this `name` and no unit is taken. With dBm it is called `in_dbm`.
    pub(super) fn note_bare(self, name: &str, in_dbm: &str, context: &mut Context) {
        if self != Self::No {
            context.note(format!(
                "{name} has no unit, so it is taken as milliwatts; for dBm, name it {in_dbm}"
            ));
        }
    }
}

pub(in crate::read) fn has_own_sensitivities(network: &Network) -> bool {
    network.has_equipment()
        && network.nodes().any(|node| network.equipment(node).sensitivity.is_some())
}
