//! What the hardware allows: caps and fixed settings.

pub(crate) mod budget;
pub(crate) mod path_loss;
pub(crate) mod rings;
pub(crate) mod settings;
pub(crate) mod tariff;

use crate::network::equipment::MOST_DECIBELS;
use crate::{Message, Node, message, option};
use settings::BySetting;

/// A link this close above a cap or setting counts as on it: a lattice of spacing 0.1 has links
/// that compute to just over 0.1, and a range of 0.1 is meant to reach them.
pub(crate) const ROUNDING: f64 = 1.0 + 1e-10;

/// Turns the power that a link needs into the power that the sender must use. The mapping never
/// reorders a node's links, so indexes over raw costs stay valid.
#[derive(Clone, Debug, Default)]
pub(crate) struct Radios {
    /// The highest power of each node, or empty if none has one.
    pub(crate) caps: Vec<f64>,
    /// Their powers, or empty if power is continuous.
    pub(crate) settings: BySetting,
}

impl Radios {
    #[inline]
    pub(crate) fn cap(&self, node: Node) -> f64 {
        self.caps.get(node.index()).copied().unwrap_or(f64::INFINITY)
    }

    #[inline]
    pub(crate) fn power_for(&self, sender: Node, needed: f64) -> f64 {
        let power =
            if self.settings.is_empty() { needed } else { self.setting_for(sender, needed) };
        let cap = self.cap(sender);
        if power <= cap {
            power
        } else if power > cap * ROUNDING {
            f64::INFINITY
        } else if self.settings.is_empty() {
            cap
        } else {
            power
        }
    }

    /// The highest power that `node` has.
    #[inline]
    pub(crate) fn top(&self, node: Node) -> f64 {
        let cap = self.cap(node);
        let mut settings = self.settings.of(node).iter().copied();
        settings.rfind(|&setting| setting <= cap * ROUNDING).unwrap_or(cap)
    }

    pub(crate) fn setting_for(&self, node: Node, needed: f64) -> f64 {
        let at = self.place_of_setting_for(node, needed);
        self.settings.of(node).get(at).copied().unwrap_or(f64::INFINITY)
    }

    /// How many settings of `node` are below the power that is `needed`.
    #[inline]
    pub(crate) fn place_of_setting_for(&self, node: Node, needed: f64) -> usize {
        self.settings.of(node).partition_point(|setting| setting * ROUNDING < needed)
    }

    pub(crate) fn is_unlimited(&self) -> bool {
        self.caps.is_empty() && self.settings.is_empty()
    }
}

pub(crate) fn ratio_of(decibels: f64) -> f64 {
    libm::pow(10.0, decibels / 10.0)
}

pub(crate) fn decibels(name: &str, value: Option<f64>, least: f64) -> Result<Option<f64>, Message> {
    match value {
        Some(value) if !(least..=MOST_DECIBELS).contains(&value) => {
            Err(message!("{} must be from {least} to {MOST_DECIBELS}, not {value}", option(name)))
        }
        _ => Ok(value),
    }
}
