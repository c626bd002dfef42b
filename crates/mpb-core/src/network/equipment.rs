//! The antenna and the radio that a site has of its own.

use derive_setters::Setters;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// No figure in dB is beyond this, either way.
pub(crate) const MOST_DECIBELS: f64 = 300.0;

/// What one node has of its own. The problem's options supply whatever it leaves out.
///
/// ```
/// let mast = mpb_core::Equipment::default().with_antenna_gain(6.0).with_sensitivity(-137.0);
/// assert_eq!(mast.min_power, None);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default)]
#[setters(prefix = "with_", strip_option)]
#[non_exhaustive]
pub struct Equipment {
    /// In dBi. It helps the node both to send and to hear.
    pub antenna_gain: Option<f64>,
    /// The dB that are lost between the radio and its antenna, which count against the gain.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cable_loss: Option<f64>,
    /// In dBm. The node's power plus its gain is not above this, nor above the problem's limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_eirp: Option<f64>,
    /// The weakest signal that the node hears, in dBm. It shapes the links between positions; links
    /// in dB take theirs when they are read.
    pub sensitivity: Option<f64>,
    /// The node transmits at this power or above, and pays for it, even if nobody needs to hear it.
    pub min_power: Option<f64>,
    /// The node's own settings.
    #[setters(into)]
    pub transmitter: Option<Arc<Transmitter>>,
}

/// The sending half of a radio. Each field stands in for the [option](crate::Options) of its name.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default)]
#[setters(prefix = "with_", strip_option)]
#[non_exhaustive]
pub struct Transmitter {
    /// The radio that it is, with any mode, as in `sx1262:LongFast`.
    #[setters(into)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// In MHz. It is used if the options give no loss at 1 m.
    pub frequency: Option<f64>,
    /// In milliwatts.
    #[setters(into)]
    pub power_levels: Option<Vec<f64>>,
    /// The price of each level.
    #[setters(into)]
    pub power_prices: Option<Vec<f64>>,
    /// What to call the unit of the prices.
    #[setters(into)]
    pub price_unit: Option<String>,
}

impl Equipment {
    pub(crate) const NONE: Self = Self {
        antenna_gain: None,
        cable_loss: None,
        max_eirp: None,
        sensitivity: None,
        min_power: None,
        transmitter: None,
    };

    /// What is wrong with it, if anything is.
    pub(super) fn fault(&self) -> Option<String> {
        let decibels = -MOST_DECIBELS..=MOST_DECIBELS;
        for (name, value) in [
            ("an antenna gain", self.antenna_gain),
            ("a cable loss", self.cable_loss),
            ("a limit on EIRP", self.max_eirp),
            ("a sensitivity", self.sensitivity),
        ] {
            if let Some(bad) = value.filter(|value| !decibels.contains(value)) {
                return Some(format!("{name} must be within {MOST_DECIBELS} dB of 0, not {bad}"));
            }
        }
        let is_power = |power: &f64| *power == 0.0 || (1e-100..=1e100).contains(power);
        let bad = self.min_power.filter(|power| !is_power(power))?;
        Some(format!("a least power must be 0, or from 1e-100 to 1e100, not {bad}"))
    }
}

/// The equipment of every node, and which parts any of them has.
#[derive(Clone, Debug, Default)]
pub(crate) struct Inventory {
    /// Empty if no node has any.
    pub(crate) each: Arc<[Equipment]>,
    /// Or anything else that bears on EIRP.
    pub(crate) has_gains: bool,
    pub(crate) has_sensitivities: bool,
    pub(crate) has_min_powers: bool,
    pub(crate) has_transmitters: bool,
}

impl Inventory {
    pub(crate) fn new(each: Vec<Equipment>) -> Self {
        if each.iter().all(|own| *own == Equipment::NONE) {
            return Self::default();
        }
        Self {
            has_gains: each
                .iter()
                .any(|own| own.antenna_gain.or(own.cable_loss).or(own.max_eirp).is_some()),
            has_sensitivities: each.iter().any(|own| own.sensitivity.is_some()),
            has_min_powers: each.iter().any(|own| own.min_power.is_some_and(|power| power > 0.0)),
            has_transmitters: each.iter().any(|own| own.transmitter.is_some()),
            each: each.into(),
        }
    }

    /// Whether any of it is stated in dB, and so means nothing to powers without a unit.
    pub(crate) fn has_decibels(&self) -> bool {
        self.has_gains || self.has_sensitivities || self.has_transmitters
    }

    pub(crate) fn without_decibels(&self) -> Self {
        let kept = |own: &Equipment| Equipment { min_power: own.min_power, ..Equipment::NONE };
        Self::new(self.each.iter().map(kept).collect())
    }

    pub(crate) fn transmitters(&self) -> impl Iterator<Item = &Transmitter> {
        self.each.iter().filter_map(|own| own.transmitter.as_deref())
    }
}
