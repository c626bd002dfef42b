//! A radio's datasheet: built in, or from a file.

pub mod meshtastic;
mod modes;
mod setup;

pub use setup::Setup;
pub(crate) use setup::name_of;

use crate::error::{Fault, ReadError, quoted};
use crate::quantity::{FREQUENCY, POWER, SENSITIVITY};
use crate::wording::{hundredths, printable, rounded};
use crate::{milliwatts, text};
use mpb_core::{Equipment, Options, Transmitter, message, option};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::path::Path;
use std::sync::LazyLock;

static BUILT_IN: LazyLock<Vec<Radio>> =
    LazyLock::new(|| serde_json::from_str(include_str!("radios.json")).expect("a test reads them"));

/// The only settings, in dBm, that these radios had when results of formats 2 and 3 were made.
const EARLIER_SETTINGS: [(&str, &[i8]); 4] = [
    ("nrf52840", &[-40, -20, -16, -12, -8, -4, 0, 4, 8]),
    ("sx1276", &[7, 13, 17, 20]),
    ("sx1276-pa-boost", &[17, 20]),
    ("sx1262", &[-9, 0, 5, 10, 14, 17, 20, 22]),
];

/// What a datasheet says of a radio. It serialises as the JSON of a radio file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Radio {
    #[serde(default)]
    name: String,
    #[serde(default)]
    description: String,
    /// Where the figures come from.
    #[serde(default)]
    source: String,
    /// In MHz.
    frequency: Option<f64>,
    /// In dBm.
    pub(crate) sensitivity: Option<f64>,
    price_unit: Option<String>,
    #[serde(default)]
    settings: Vec<Setting>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Setting {
    dbm: f64,
    #[serde(alias = "current")]
    price: Option<f64>,
}

impl Radio {
    /// The radios that are known by name.
    pub fn built_in() -> Vec<Self> {
        BUILT_IN.clone()
    }

    /// The built-in radio of this name, in any case, or the radio in the file of this name. A LoRa
    /// radio's name may end in a mode that sets its sensitivity, as in `sx1262:LongFast`.
    ///
    /// If a name is both, it means the file. So a new radio never changes what a command reads.
    pub fn find(name: impl AsRef<Path>) -> Result<Self, ReadError> {
        let path = name.as_ref();
        let is_file = path.exists() && !path.is_dir();
        let found = if is_file {
            Self::read(path).and_then(Self::checked)
        } else {
            Self::named(&path.to_string_lossy(), "there is no such file")
        };
        found.map_err(|fault| fault.in_file(&text::display_name(path)))
    }

    /// The same, as it was when results of formats 2 and 3 were made.
    #[doc(hidden)]
    pub fn as_it_was(self) -> Self {
        let (chip, _) = modes::split(&self.name);
        let earlier = EARLIER_SETTINGS.iter().find(|(name, _)| *name == chip);
        let today = Self::named(&self.name, "");
        let (Some((_, dbms)), Ok(whole)) = (earlier, Self::named(chip, "")) else { return self };
        if !today.is_ok_and(|today| today == self) {
            return self;
        }
        let mut settings = whole.settings;
        settings.retain(|setting| dbms.contains(&(setting.dbm as i8)));
        Self { settings, ..self }
    }

    /// The built-in radio of this name. If there is none, the message begins with `lack`.
    pub(crate) fn named(name: &str, lack: &str) -> Result<Self, Fault> {
        let (chip, mode) = modes::split(name);
        let Some(radio) = BUILT_IN.iter().find(|radio| radio.name.eq_ignore_ascii_case(chip))
        else {
            let names: Vec<&str> = BUILT_IN.iter().map(|radio| radio.name.as_str()).collect();
            return Err(Fault::new(format!(
                "{lack}, and the built-in radios are {}",
                names.join(", ")
            )));
        };
        mode.map_or(Ok(radio.clone()), |mode| radio.in_mode(mode))
    }

    fn in_mode(&self, wanted: &str) -> Result<Self, Fault> {
        // Meshtastic writes a preset as LONG_FAST too.
        let wanted = wanted.replace(['_', '-'], "");
        let mut known = Vec::new();
        for modes in modes::of(&self.name) {
            for &(mode, sensitivity) in modes.sensitivities {
                if mode.eq_ignore_ascii_case(&wanted) {
                    let mut settings = self.settings.clone();
                    // Meshtastic takes 0 dBm for the highest power, and has none below it.
                    settings.retain(|setting| setting.dbm > 0.0 || !meshtastic::is_preset(mode));
                    return Ok(Self {
                        settings,
                        name: format!("{}:{mode}", self.name),
                        source: format!("{}. {mode} from {}", self.source, modes.source),
                        sensitivity: Some(sensitivity),
                        ..self.clone()
                    });
                }
                known.push(mode);
            }
        }
        let choice = match known.is_empty() {
            true => "has no modes".to_owned(),
            false => format!("has the modes {}", known.join(", ")),
        };
        Err(Fault::new(message!(
            "{} {choice}; for {}, give {}",
            self.name.clone(),
            quoted(&wanted),
            option("sensitivity")
        )))
    }

    pub(crate) fn read(path: &Path) -> Result<Self, Fault> {
        let bytes = text::load(path)?;
        let radio: Self =
            serde_json::from_str(&text::decode_unicode(&bytes)?).map_err(|error| {
                Fault::from_json(
                    &error,
                    "this is not a radio in JSON, as `mpb radios cc2420` prints",
                )
            })?;
        if radio.settings.windows(2).any(|pair| pair[0].price.is_some() != pair[1].price.is_some())
        {
            return Err(Fault::new("either every setting has a price, or none"));
        }
        Ok(radio)
    }

    pub(crate) fn checked(self) -> Result<Self, Fault> {
        let settings = self.settings.iter().map(|it| (POWER, "a setting", Some(it.dbm)));
        let figures = [
            (FREQUENCY, "its frequency", self.frequency),
            (SENSITIVITY, "its sensitivity", self.sensitivity),
        ];
        for (quantity, what, value) in settings.chain(figures) {
            let Some(value) = value else { continue };
            quantity.check(what, value).map_err(Fault::new)?;
        }
        Ok(self)
    }

    /// The text of a radio file.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("its keys are strings") + "\n"
    }

    /// Gives `options` the radio's settings and prices unless it has levels, and the frequency
    /// unless it has a loss at 1 m or the network has measured links and no `positions`.
    pub fn complete_options(&self, options: &mut Options, positions: bool) {
        if positions && options.reference_loss.is_none() {
            options.frequency = options.frequency.or(self.frequency);
        }
        if options.power_levels.is_none() && !self.settings.is_empty() {
            let own = self.transmitter();
            options.power_levels = own.power_levels;
            options.power_prices = own.power_prices;
            options.price_unit = own.price_unit;
        } else if options.power_prices.is_some() && options.price_unit.is_none() {
            options.price_unit.clone_from(&self.price_unit);
        }
    }

    /// The radio as one node's own.
    pub fn equipment(&self) -> Equipment {
        let mut equipment = Equipment::default().with_transmitter(self.transmitter());
        equipment.sensitivity = self.sensitivity;
        equipment
    }

    fn transmitter(&self) -> Transmitter {
        let mut own = Transmitter::default();
        own.name = Some(self.name.clone());
        own.frequency = self.frequency;
        if !self.settings.is_empty() {
            own.power_levels = Some(self.settings.iter().map(|it| milliwatts(it.dbm)).collect());
            own.power_prices = self.settings.iter().map(|setting| setting.price).collect();
            own.price_unit = self.price_unit.clone().filter(|_| own.power_prices.is_some());
        }
        own
    }
}

/// A few lines for a person.
impl fmt::Display for Radio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: {}", printable(&self.name), printable(&self.description))?;
        let figures = [
            self.frequency.map(|it| format!("{it} MHz")),
            self.sensitivity.map(|it| format!("sensitivity {it} dBm")),
        ];
        writeln!(f, "  {}", figures.into_iter().flatten().collect::<Vec<_>>().join(", "))?;
        let unit = self
            .price_unit
            .as_deref()
            .map(|unit| format!(" {}", printable(unit)))
            .unwrap_or_default();
        for Setting { dbm, price } in &self.settings {
            let price = price.map(|price| rounded(price, 6) + &unit).unwrap_or_default();
            writeln!(f, "  {:>6} dBm  {price}", hundredths(*dbm))?;
        }
        writeln!(f, "  Source: {}", printable(&self.source))?;
        for modes in modes::of(&self.name) {
            let each = modes.sensitivities.iter().map(|(mode, dbm)| format!("{mode} {dbm}"));
            writeln!(f, "  Modes, in dBm: {}", each.collect::<Vec<_>>().join(", "))?;
            writeln!(f, "    from {}", modes.source)?;
        }
        Ok(())
    }
}
