//! Powers and settings as people type them.

use crate::decibel::milliwatts;
use mpb_core::{OptionValue, Options, ProblemError, message, option};

/// A power that parses from `2.5`, `2.5mW` or `-10dBm`.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StatedPower {
    amount: f64,
    is_in_milliwatts: bool,
}

impl StatedPower {
    /// Its number, if it was given with no unit.
    pub fn bare(self) -> Option<f64> {
        if self.is_in_milliwatts { None } else { Some(self.amount) }
    }

    /// Its value for a network whose powers are in milliwatts, or are not.
    pub fn value(self, in_milliwatts: bool) -> Result<f64, ProblemError> {
        match self {
            Self { amount, is_in_milliwatts: false } if amount < 0.0 => {
                Err(ProblemError::BadOption(message!(
                    "a power must be 0 or more, not {amount}; did you mean dBm? Then write \
                     {amount}dBm"
                )))
            }
            Self { is_in_milliwatts: true, .. } if !in_milliwatts => {
                Err(ProblemError::BadOption(message!(
                    "a power in dBm needs links in dB or mW, or positions with {} and {}",
                    option("frequency"),
                    option("sensitivity")
                )))
            }
            Self { amount, .. } => Ok(amount),
        }
    }
}

impl OptionValue for StatedPower {
    fn parse_word(text: &str) -> Result<Self, String> {
        let text = text.trim().to_lowercase().replace('−', "-");
        let (amount, is_in_milliwatts) = match (text.strip_suffix("dbm"), text.strip_suffix("mw")) {
            (Some(number), _) => (number.trim().parse().map(milliwatts), true),
            (_, Some(number)) => (number.trim().parse(), true),
            _ => (text.parse(), false),
        };
        let amount = amount.map_err(|_| "a power is a number, such as 2.5, 2.5mW or -10dBm")?;
        Ok(Self { amount, is_in_milliwatts })
    }
}

/// A power that a radio has, perhaps with its price. It parses from `2.5` or `0dBm:17.4`.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PowerSetting {
    power: StatedPower,
    price: Option<f64>,
}

impl PowerSetting {
    /// What the radio transmits at.
    pub fn power(self) -> StatedPower {
        self.power
    }

    /// Makes `settings` the levels and prices of `options`, for a network whose powers are in
    /// milliwatts, or are not.
    pub fn apply(
        settings: &[Self],
        options: &mut Options,
        in_milliwatts: bool,
    ) -> Result<(), ProblemError> {
        let levels = settings.iter().map(|setting| setting.power.value(in_milliwatts));
        options.power_levels = Some(levels.collect::<Result<_, _>>()?);
        let prices: Vec<f64> = settings.iter().filter_map(|setting| setting.price).collect();
        options.power_prices = (!prices.is_empty()).then_some(prices);
        Ok(())
    }
}

impl OptionValue for PowerSetting {
    fn parse_word(text: &str) -> Result<Self, String> {
        let Some((power, price)) = text.split_once(':') else {
            return Ok(Self { power: StatedPower::parse_word(text)?, price: None });
        };
        let price = price
            .trim()
            .parse()
            .map_err(|_| "a price is a number with no unit, as in 0dBm:17.4")?;
        Ok(Self { power: StatedPower::parse_word(power)?, price: Some(price) })
    }
}
