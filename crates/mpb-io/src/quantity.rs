//! The unit and the plausible range of each figure of a radio network, wherever it is given.

use crate::decibel::{dbm_of, milliwatts, tidy};
use mpb_core::{Message, Network, Options, message, option};

/// The gain in dBi of a half-wave dipole, against which dBd are measured.
const DIPOLE_GAIN: f64 = 2.15;

/// What to call it, its unit, and its least and its greatest value.
#[derive(Clone, Copy)]
pub(crate) struct Quantity(&'static str, &'static str, f64, f64);

pub(crate) const FREQUENCY: Quantity = Quantity("a frequency", "MHz", 20.0, 300_000.0);
pub(crate) const POWER: Quantity = Quantity("a power", "dBm", -60.0, 60.0);
pub(crate) const SENSITIVITY: Quantity = Quantity("a sensitivity", "dBm", -180.0, -10.0);
pub(crate) const STRENGTH: Quantity = Quantity("a signal strength", "dBm", -180.0, 20.0);
pub(crate) const SNR: Quantity = Quantity("an SNR", "dB", -40.0, 100.0);
pub(crate) const ANTENNA_GAIN: Quantity = Quantity("an antenna's gain", "dBi", -30.0, 40.0);
pub(crate) const CABLE_LOSS: Quantity = Quantity("a cable's loss", "dB", 0.0, 40.0);
pub(crate) const PATH_LOSS: Quantity = Quantity("a path's loss", "dB", 0.0, 400.0);
pub(crate) const ALTITUDE: Quantity = Quantity("an altitude", "m", -500.0, 50_000.0);
pub(crate) const DELIVERY: Quantity = Quantity("delivery", "of the packets", 0.0, 1.0);
const REFERENCE_LOSS: Quantity = Quantity("the loss at 1 m", "dB", 0.0, 150.0);
const MARGIN: Quantity = Quantity("a margin", "dB", 0.0, 100.0);

impl Quantity {
    /// Refuses a `value` out of range, which the message calls `what`.
    pub(crate) fn check(self, what: impl Into<Message>, value: f64) -> Result<(), Message> {
        let Self(name, unit, least, most) = self;
        if (least..=most).contains(&value) {
            return Ok(());
        }
        let value = if value.abs() < 1e6 { tidy(value) } else { value };
        Err(message!("{} is {value} {unit}, but {name} is from {least} to {most}", what))
    }

    /// What is wrong with a cell that cannot be this quantity.
    pub(crate) fn expectation(self) -> Message {
        message!("is not {} in {}", self.0, self.1)
    }

    pub(crate) fn check_option(self, name: &str, value: Option<f64>) -> Result<(), Message> {
        value.map_or(Ok(()), |value| self.check(option(name), value))
    }

    /// `value` in the quantity's own unit, if `unit` measures it.
    pub(crate) fn convert(self, value: f64, unit: Option<&str>) -> Option<f64> {
        match (self.1, unit) {
            (_, None) | ("dBm" | "dBi" | "dB", Some("db")) => Some(value),
            (own, Some(unit)) if own.eq_ignore_ascii_case(unit) => Some(value),
            ("dBm", Some(unit)) => in_milliwatts(value, unit).map(dbm_of),
            ("dBi", Some("dbd")) => Some(value + DIPOLE_GAIN),
            ("m", Some(unit)) => Some(value * unit.parse::<mpb_core::LengthUnit>().ok()?.metres()),
            _ => None,
        }
    }
}

pub(crate) fn in_milliwatts(power: f64, unit: &str) -> Option<f64> {
    match unit {
        "dbm" => Some(milliwatts(power)),
        "w" => Some(power * 1e3),
        "mw" => Some(power),
        "uw" => Some(power / 1e3),
        _ => None,
    }
}

/// Whether `powers` with no unit are as likely dBm as milliwatts.
#[doc(hidden)]
pub fn could_be_dbm(mut powers: impl Iterator<Item = f64> + Clone) -> bool {
    let is_setting = |power: f64| (2.0 * power).fract() == 0.0 && power <= 40.0;
    powers.clone().next().is_some() && powers.all(is_setting)
}

/// Refuses a figure of `options`, or of a node's equipment, that no radio network has.
#[doc(hidden)]
pub fn check_figures(network: &Network, options: &Options) -> Result<(), Message> {
    FREQUENCY.check_option("frequency", options.frequency)?;
    REFERENCE_LOSS.check_option("reference_loss", options.reference_loss)?;
    ANTENNA_GAIN.check_option("antenna_gain", options.antenna_gain)?;
    POWER.check_option("max_eirp", options.max_eirp)?;
    MARGIN.check_option("margin", options.margin)?;
    SENSITIVITY.check_option("sensitivity", network.sensitivity())?;
    if network.has_link_budget() {
        let is_power = |power: &f64| power.is_normal();
        POWER.check_option("max_power", options.max_power.filter(is_power).map(dbm_of))?;
        for &level in options.power_levels.iter().flatten().filter(|level| is_power(level)) {
            POWER.check(message!("one of {}", option("power_levels")), dbm_of(level))?;
        }
    }
    for node in network.nodes().filter(|_| network.has_equipment()) {
        let own = network.equipment(node);
        for (quantity, value) in [
            (ANTENNA_GAIN, own.antenna_gain),
            (CABLE_LOSS, own.cable_loss),
            (POWER, own.max_eirp),
            (SENSITIVITY, own.sensitivity),
        ] {
            let Some(value) = value else { continue };
            quantity.check(format!("a figure of node {:?}", network.id(node)), value)?;
        }
    }
    Ok(())
}
