//! How the nodes' own equipment and the options go together.

use crate::{Message, Network, Options, PowerUnit, message, option};

/// Frequencies within this ratio are taken to be of one band, as 868 and 915 MHz are.
const ONE_BAND: f64 = 1.1;

/// The network without any equipment that it cannot use, and the options with what its radios add.
pub(super) fn settled(
    mut network: Network,
    options: &Options,
) -> Result<(Network, Options), Message> {
    let mut options = options.clone();
    if !network.inventory.has_decibels() {
        return Ok((network, options));
    }
    if !options.is_in_milliwatts(&network) {
        network.inventory = network.inventory.without_decibels();
        return Ok((network, options));
    }
    if network.costs_follow_distance() && !options.has_reference_loss() {
        options.frequency = one_frequency(&network)?;
    }
    options.price_unit = one_price_unit(&network, &options)?;
    Ok((network.with_unit(PowerUnit::Milliwatt), options))
}

/// The lowest and the highest frequency of the nodes' radios.
fn frequencies(network: &Network) -> Option<(f64, f64)> {
    let each = || network.inventory.transmitters().filter_map(|own| own.frequency);
    Some((each().reduce(f64::min)?, each().reduce(f64::max)?))
}

/// The highest frequency of the nodes' radios, which loses most, if they are all of one band.
fn one_frequency(network: &Network) -> Result<Option<f64>, Message> {
    let Some((low, high)) = frequencies(network) else { return Ok(None) };
    if high > ONE_BAND * low {
        return Err(message!(
            "the nodes have radios for {low} MHz and for {high} MHz, which cannot hear each \
             other; if they all work at one, give it as {}",
            option("frequency")
        ));
    }
    Ok(Some(high))
}

fn one_price_unit(network: &Network, options: &Options) -> Result<Option<String>, Message> {
    let own = network.inventory.transmitters().filter_map(|own| own.price_unit.as_ref());
    let common = options.price_unit.as_ref().filter(|_| !all_have_settings(network));
    let mut units = own.chain(common);
    let Some(unit) = units.next() else { return Ok(None) };
    match units.find(|&other| other != unit) {
        Some(other) => Err(message!(
            "the nodes' radios have prices in {unit:?} and in {other:?}, which cannot be added"
        )),
        None => Ok(Some(unit.clone())),
    }
}

fn all_have_settings(network: &Network) -> bool {
    let having = network.inventory.transmitters().filter(|own| own.power_levels.is_some());
    having.count() == network.node_count()
}

impl Options {
    /// Whether these options make the powers of `network` milliwatts, or it has them so already.
    #[doc(hidden)]
    pub fn is_in_milliwatts(&self, network: &Network) -> bool {
        let has_own_budget = network.costs_follow_distance()
            && network.inventory.has_sensitivities
            && self.has_reference_loss();
        network.unit() == PowerUnit::Milliwatt || has_own_budget
    }

    fn has_reference_loss(&self) -> bool {
        self.frequency.is_some() || self.reference_loss.is_some()
    }

    /// What may surprise whoever applies these options to `network`.
    #[doc(hidden)]
    pub fn notes(&self, network: &Network) -> Vec<Message> {
        let inventory = &network.inventory;
        if !self.is_in_milliwatts(network) {
            let note = message!(
                "the nodes' antenna gains, sensitivities and radios are not used: they need links \
                 in dB or mW, or positions with {} and a sensitivity",
                option("frequency")
            );
            return if inventory.has_decibels() { vec![note] } else { Vec::new() };
        }
        let mut notes = Vec::new();
        if network.costs_follow_distance() {
            let all_have_one = inventory.each.iter().all(|own| own.sensitivity.is_some());
            if network.has_equipment() && all_have_one && network.sensitivity().is_some() {
                notes.push("every node has its own sensitivity, so no other is used".into());
            }
        } else if inventory.has_gains || self.antenna_gain.is_some() {
            notes.push(Message::from(if network.has_path_losses() {
                "the antennas' gains are taken off the path losses; give links that were measured \
                 with these antennas as `rssi` or `gain`, which include them"
            } else {
                "the links include the antennas, so their gains count only towards EIRP"
            }));
        }
        if self.power_levels.is_some() && all_have_settings(network) {
            notes.push("every node has its own radio, so no other settings are used".into());
        }
        if self.max_eirp.is_some() && self.antenna_gain.is_none() && !inventory.has_gains {
            let note = message!(
                "no antenna gain is given, so {} takes it to be 0 dBi",
                option("max_eirp")
            );
            notes.push(note);
        }
        notes
    }
}
