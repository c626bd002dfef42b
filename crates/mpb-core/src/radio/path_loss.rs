//! The power that carries a signal over a distance: equation (1), or the log-distance model.

use crate::radio::budget::Budget;
use crate::radio::{ROUNDING, decibels, ratio_of};
use crate::{Message, Network, Node, Options, PowerUnit, message, option, option_as};
use std::sync::Arc;

/// A path loss below this counts as none, since a proof could not resolve a sum of such costs.
const LEAST_LOSS: f64 = 1e-260;
const DEFAULT_KAPPA: f64 = 2.0;
/// In metres a microsecond, so that over a frequency in MHz it is a wavelength.
const SPEED_OF_LIGHT: f64 = 299.792_458;

/// `power = scale × distance^kappa`, with no distance below a least one. Where the nodes differ,
/// that is the power from the best antenna to the best receiver.
#[derive(Clone, Debug)]
pub(crate) struct PathLoss {
    pub(crate) kappa: f64,
    /// It also multiplies the powers of links that are given as such.
    pub(crate) scale: f64,
    pub(crate) least_squared_distance: f64,
    /// How many times that power each sender needs; or empty.
    sender_ratios: Arc<[f64]>,
}

impl PathLoss {
    /// The model that `options` ask for, or what is wrong with them.
    pub(crate) fn new(
        network: &Network,
        options: &Options,
        budget: Option<&Budget>,
    ) -> Result<Self, Message> {
        let kappa = options.kappa.unwrap_or(DEFAULT_KAPPA);
        if !(1.0..=10.0).contains(&kappa) {
            return Err(message!("kappa must be from 1 to 10 (2 to 4 is usual), not {kappa}"));
        }
        if !network.costs_follow_distance() {
            refuse_options_for_positions(network, options)?;
        }
        let metres = metres_per_unit(network, options)?;
        let margin = decibels("margin", options.margin, 0.0)?.unwrap_or(0.0);
        let loss = reference_loss(options)?;
        if let Some(budget) = budget
            && let Some(loss) = loss
        {
            if options.kappa.is_none() {
                return Err(message!(
                    "path loss needs {}, which says how fast a signal fades: 2.7 to 4 is usual \
                     near the ground, and 2 is free space",
                    option("kappa")
                ));
            }
            let to_one_unit = 10.0 * kappa * libm::log10(metres);
            return Ok(Self {
                kappa,
                scale: ratio_of(budget.least_power(loss, to_one_unit) + margin),
                least_squared_distance: 1.0 / (metres * metres),
                sender_ratios: budget.sender_ratios(),
            });
        }
        let is_in_milliwatts = network.unit() == PowerUnit::Milliwatt;
        let lack = if network.sensitivity().is_some() {
            message!(
                "{} needs {} or {} to turn positions into dBm",
                option("sensitivity"),
                option("frequency"),
                option("reference_loss")
            )
        } else if budget.is_some() {
            message!(
                "the nodes' sensitivities need {} or {} to turn positions into dBm",
                option("frequency"),
                option("reference_loss")
            )
        } else if loss.is_some() {
            message!(
                "path loss needs {}, the weakest signal that a receiver hears, as in {}",
                option("sensitivity"),
                option_as("sensitivity", "-95")
            )
        } else if options.antenna_gain.is_some() && network.costs_follow_distance() {
            message!(
                "{} needs {} and {}",
                option("antenna_gain"),
                option("frequency"),
                option("sensitivity")
            )
        } else if let Some(name) = option_in_decibels(options).filter(|_| !is_in_milliwatts) {
            return Err(message!(
                "{} needs links in dB or mW, or positions with {} and {}",
                option(name),
                option("frequency"),
                option("sensitivity")
            ));
        } else {
            let scale = ratio_of(margin);
            return Ok(Self {
                kappa,
                scale,
                least_squared_distance: 0.0,
                sender_ratios: Arc::default(),
            });
        };
        Err(lack)
    }

    /// The power at which `sender` is heard that far away.
    #[inline]
    pub(crate) fn power_of(&self, sender: Node, squared_distance: f64) -> f64 {
        self.sender_ratio(sender) * self.power(squared_distance)
    }

    #[inline]
    pub(crate) fn sender_ratio(&self, sender: Node) -> f64 {
        self.sender_ratios.get(sender.index()).copied().unwrap_or(1.0)
    }

    #[inline]
    pub(crate) fn power(&self, squared_distance: f64) -> f64 {
        let squared = if squared_distance < self.least_squared_distance {
            self.least_squared_distance
        } else {
            squared_distance
        };
        let loss = if self.kappa == 2.0 {
            squared
        } else if self.kappa == 4.0 {
            squared * squared
        } else if self.kappa == 3.0 {
            squared * squared.sqrt()
        } else {
            libm::pow(squared, self.kappa / 2.0)
        };
        if loss < LEAST_LOSS { 0.0 } else { self.scale * loss }
    }

    /// Whether every sender needs the same power for a distance, and that is slow to work out.
    pub(crate) fn is_common_and_slow(&self) -> bool {
        self.sender_ratios.is_empty() && ![2.0, 3.0, 4.0].contains(&self.kappa)
    }

    /// Whether a whole squared distance needs a whole power.
    pub(crate) fn keeps_whole_numbers(&self) -> bool {
        [2.0, 4.0].contains(&self.kappa) && self.scale == 1.0 && self.least_squared_distance == 0.0
    }

    /// How far `power` carries.
    pub(crate) fn range(&self, power: f64) -> f64 {
        let is_heard = power * ROUNDING >= self.power(0.0);
        if is_heard { libm::pow(power / self.scale, 1.0 / self.kappa) } else { 0.0 }
    }

    /// Every node that hears `power` has a squared distance below this.
    pub(crate) fn squared_horizon(&self, power: f64) -> f64 {
        let loss = (power / self.scale).max(LEAST_LOSS) * ROUNDING * ROUNDING;
        let squared = if self.kappa == 2.0 { loss } else { libm::pow(loss, 2.0 / self.kappa) };
        squared.max(f64::MIN_POSITIVE)
    }
}

/// An option that is given, and that only powers in milliwatts can take.
fn option_in_decibels(options: &Options) -> Option<&'static str> {
    let values = [
        ("margin", options.margin),
        ("antenna_gain", options.antenna_gain),
        ("max_eirp", options.max_eirp),
    ];
    values.into_iter().find_map(|(name, value)| value.and(Some(name)))
}

fn refuse_options_for_positions(network: &Network, options: &Options) -> Result<(), Message> {
    let for_positions = [
        (option("kappa"), options.kappa.is_some_and(|kappa| kappa != DEFAULT_KAPPA)),
        (option("frequency"), options.frequency.is_some()),
        (option("reference_loss"), options.reference_loss.is_some()),
        (option("length_unit"), options.length_unit.is_some() && network.positions().is_none()),
        ("a sensitivity".into(), network.sensitivity().is_some()),
    ];
    for (name, is_given) in for_positions {
        if is_given {
            return Err(message!(
                "{} turns distances into costs, and this network already has link costs",
                name
            ));
        }
    }
    Ok(())
}

/// The length of the coordinates' unit, which is a metre unless the file or the options name
/// another.
fn metres_per_unit(network: &Network, options: &Options) -> Result<f64, Message> {
    match (network.length_unit(), options.length_unit) {
        (Some(own), Some(given)) if own != given => Err(message!(
            "{} is {given}, but the network's distances are in {own}",
            option("length_unit")
        )),
        (Some(unit), _) | (_, Some(unit)) => Ok(unit.metres()),
        (None, None) => Ok(1.0),
    }
}

/// The loss at 1 m: as given, or by Friis's equation for free space.
fn reference_loss(options: &Options) -> Result<Option<f64>, Message> {
    let given = decibels("reference_loss", options.reference_loss, 0.0)?;
    let Some(megahertz) = options.frequency else { return Ok(given) };
    if given.is_some() {
        return Err(message!(
            "{} and {} both set the loss at 1 m; give one",
            option("frequency"),
            option("reference_loss")
        ));
    }
    if !(1.0..=1e6).contains(&megahertz) {
        return Err(message!(
            "{} is in MHz, from 1 to 1000000, as in 2440; not {megahertz}",
            option("frequency")
        ));
    }
    Ok(Some(20.0 * libm::log10(4.0 * std::f64::consts::PI * megahertz / SPEED_OF_LIGHT)))
}
