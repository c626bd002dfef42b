//! The radio that the options give to every site, and whether the sites' own radios go with it.

use super::{BUILT_IN, Radio, modes};
use crate::error::quoted;
use mpb_core::{Equipment, LengthUnit, Message, Network, Node, Options, message};
use serde::{Deserialize, Serialize};

/// Frequencies within this ratio are of one band. 868 and 915 MHz are not.
const ONE_BAND: f64 = 1.04;
/// A built-in radio can be tuned to any band on its own side of this many MHz.
const TUNING_LIMIT: f64 = 1000.0;

/// What reading a file must know of a problem's options.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Setup {
    /// With any mode, as in `sx1262:LongFast`.
    pub(crate) radio: Option<String>,
    /// In MHz.
    pub(crate) frequency: Option<f64>,
    /// The radio's highest setting.
    pub(crate) most_dbm: Option<f64>,
    pub(crate) length_unit: Option<LengthUnit>,
}

impl Setup {
    /// None unless there is a `radio`, or the `options` ask for path loss.
    pub fn of(radio: Option<&Radio>, options: &Options) -> Option<Self> {
        if radio.is_none() && options.frequency.or(options.reference_loss).is_none() {
            return None;
        }
        let settings = radio.iter().flat_map(|radio| &radio.settings);
        Some(Self {
            radio: radio.map(|radio| radio.name.clone()),
            frequency: options.frequency.or(radio.and_then(|radio| radio.frequency)),
            most_dbm: settings.map(|setting| setting.dbm).reduce(f64::max),
            length_unit: options.length_unit,
        })
    }

    pub(crate) fn mode(&self) -> Option<&str> {
        modes::in_use(self.radio.as_deref()?)
    }

    pub(crate) fn is_of_one_band(megahertz: f64, other: f64) -> bool {
        megahertz.max(other) <= ONE_BAND * megahertz.min(other)
    }

    /// The built-in LoRa chip `name` in the mode of the common radio, unless it names its own.
    pub(crate) fn in_its_mode(&self, name: &str) -> Option<Result<Radio, Message>> {
        let mode = modes::split(self.radio.as_deref()?).1?;
        modes::of(name).next()?;
        Some(Radio::named(&format!("{name}:{mode}"), "").map_err(Message::from))
    }

    /// Puts the chips of a `network` that came from no file in the mode of the common radio.
    pub fn tune(&self, network: &Network) -> Result<Network, Message> {
        if !network.has_equipment() {
            return Ok(network.clone());
        }
        let mut tuned = network.nodes().map(|it| network.equipment(it).clone()).collect::<Vec<_>>();
        let mut known: Vec<(String, Equipment, Equipment)> = Vec::new();
        for chip in BUILT_IN.iter() {
            let is_used = tuned.iter().any(|own| name_of(own) == Some(&chip.name));
            if is_used && let Some(radio) = self.in_its_mode(&chip.name) {
                known.push((chip.name.clone(), chip.equipment(), radio?.equipment()));
            }
        }
        for own in &mut tuned {
            let found = known.iter().find(|(name, ..)| name_of(own) == Some(name));
            let Some((_, plain, in_mode)) = found else { continue };
            own.transmitter.clone_from(&in_mode.transmitter);
            if own.sensitivity == plain.sensitivity {
                own.sensitivity = in_mode.sensitivity;
            }
        }
        network.clone().with_equipment(tuned).map_err(|error| error.to_string().into())
    }

    /// Refuses a `network` with radios on two bands or in two modes.
    pub(crate) fn check(&self, network: &Network) -> Result<(), Message> {
        let mut first_band: Option<(Node, f64)> = None;
        let mut first_mode: Option<(Node, &str)> = None;
        let refusal = |[node, other]: [Node; 2], [own, others]: [String; 2]| {
            let [node, other] = [node, other].map(|node| quoted(network.id(node)));
            message!(
                "the radio of {node} is on {own} and that of {other} on {others}, so they do not \
                 hear each other; plan each band and mode apart"
            )
        };
        for node in network.nodes() {
            let own = network.equipment(node);
            let mut band = self.frequency;
            let mut mode = self.mode();
            if let Some(transmitter) = &own.transmitter {
                let name = name_of(own).unwrap_or_default();
                let is_built_in = BUILT_IN.iter().any(|radio| radio.name == modes::split(name).0);
                let is_tuned = band.zip(transmitter.frequency).is_some_and(|(common, nominal)| {
                    is_built_in && (common < TUNING_LIMIT) == (nominal < TUNING_LIMIT)
                });
                band = transmitter.frequency.filter(|_| !is_tuned).or(band);
                mode = modes::in_use(name);
            }
            if let Some(band) = band
                && let (other, others) = *first_band.get_or_insert((node, band))
                && !Self::is_of_one_band(band, others)
            {
                return Err(refusal([node, other], [band, others].map(|it| format!("{it} MHz"))));
            }
            if let Some(mode) = mode
                && let (other, others) = *first_mode.get_or_insert((node, mode))
                && mode != others
            {
                return Err(refusal([node, other], [mode, others].map(str::to_owned)));
            }
        }
        match first_band.zip(self.frequency) {
            Some(((_, own), used)) if !Self::is_of_one_band(own, used) => {
                Err(message!("the sites' radios are on {own} MHz, and the options say {used} MHz"))
            }
            _ => Ok(()),
        }
    }
}

/// The name of a node's own radio.
pub(crate) fn name_of(own: &Equipment) -> Option<&str> {
    own.transmitter.as_ref()?.name.as_deref()
}
