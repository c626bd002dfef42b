//! The flags that say what problem to make of a network.

use crate::flags::{self, ReadFlags, one_of};
use crate::{Failure, console};
use clap::Args;
use mpb::{
    Instance, LengthUnit, Network, Objective, Options, PowerSetting, Problem, Radio, ReadError,
    ReadOptions, Reading, StatedPower, Traffic,
};
use std::path::{Path, PathBuf};
use std::str::FromStr;

const RADIOS: &str = "Real radios";
const REQUIREMENTS: &str = "Requirements, for auto, exact and search";

#[derive(Args)]
#[command(next_help_heading = "Problem")]
pub(crate) struct ProblemFlags {
    /// The node that has the message [default: the file's source, or its first node]
    #[arg(long, value_name = "ID", allow_negative_numbers = true)]
    source: Option<String>,
    /// The path-loss exponent: reaching distance d takes power d^K [default: 2]
    #[arg(long, value_name = "K", allow_negative_numbers = true, action = clap::ArgAction::Set, num_args = 1)]
    pub(crate) kappa: Vec<f64>,
    /// No node transmits above this power; for links in dB, in mW or as in 0dBm
    #[arg(long, value_name = "P", allow_hyphen_values = true, value_parser = StatedPower::from_str)]
    max_power: Option<StatedPower>,
    /// No node transmits beyond this distance
    #[arg(long, value_name = "R", allow_negative_numbers = true, conflicts_with = "max_power")]
    max_range: Option<f64>,
    /// The only powers that the radios have, perhaps each with a price to minimise, such as its
    /// supply current: -25dBm:8.5,0dBm:17.4
    #[arg(long, value_name = "P,P,..", allow_hyphen_values = true, value_delimiter = ',', value_parser = PowerSetting::from_str)]
    power_levels: Option<Vec<PowerSetting>>,
    /// Reach only these nodes; others may still relay
    #[arg(long, value_name = "ID,ID,..", allow_negative_numbers = true, value_delimiter = ',')]
    destinations: Option<Vec<String>>,
    /// The same, from a file with an id on each line
    #[arg(long, value_name = "FILE", conflicts_with = "destinations", value_parser = IdFile::read)]
    destinations_file: Option<IdFile>,
    /// Take the frequency, sensitivity, settings and currents from one that `mpb radios` lists, or
    /// from a file; other flags override it. A mode may follow the name, as in sx1262:LongFast
    #[arg(long, value_name = "NAME|FILE", help_heading = RADIOS, value_parser = NamedRadio::find)]
    radio: Option<NamedRadio>,
    /// With --sensitivity, turns positions into dBm: free-space loss at 1 m, then 10 x kappa dB a
    /// decade
    #[arg(long, value_name = "MHZ", allow_negative_numbers = true, help_heading = RADIOS)]
    frequency: Option<f64>,
    /// The loss at 1 m, in place of --frequency
    #[arg(long, value_name = "DB", allow_negative_numbers = true, help_heading = RADIOS)]
    reference_loss: Option<f64>,
    /// Of each node that has none in an antenna_gain column
    #[arg(long, value_name = "DBI", allow_negative_numbers = true, help_heading = RADIOS)]
    antenna_gain: Option<f64>,
    /// No node's power plus its antenna's gain is above this; 16 for LoRaWAN in Europe
    #[arg(long, value_name = "DBM", allow_hyphen_values = true, help_heading = RADIOS, value_parser = dbm)]
    max_eirp: Option<f64>,
    /// How far above the sensitivity each signal must arrive; also for links given in dB
    #[arg(long, value_name = "DB", allow_negative_numbers = true, help_heading = RADIOS)]
    margin: Option<f64>,
    /// Of planar coordinates [default: the header's, or m]
    #[arg(long, value_name = "UNIT", help_heading = RADIOS, value_parser = one_of::<LengthUnit>(LengthUnit::NAMES))]
    length_unit: Option<LengthUnit>,
    /// What to optimise [default: total]
    #[arg(long, help_heading = RADIOS)]
    objective: Option<ObjectiveName>,
    /// Use a link only if its receiver's highest power could answer it
    #[arg(long, help_heading = RADIOS)]
    two_way: bool,
    /// Every destination hears within N transmissions; Meshtastic's default hop limit of 3 is 4 here
    #[arg(long, value_name = "N", allow_negative_numbers = true, help_heading = REQUIREMENTS)]
    max_hops: Option<usize>,
    /// All of these have the message at the start, as gateways joined by wire do
    #[arg(long, value_name = "ID,ID,..", allow_negative_numbers = true, value_delimiter = ',', help_heading = REQUIREMENTS)]
    sources: Option<Vec<String>>,
    /// With round-trip every destination also has a way back to a source. With symmetric a link
    /// counts only if it works both ways at the planned powers [default: broadcast]
    #[arg(long, help_heading = REQUIREMENTS, value_parser = one_of::<Traffic>(Traffic::NAMES))]
    traffic: Option<Traffic>,
    /// The plan must still work after the loss of any one node
    #[arg(long, help_heading = REQUIREMENTS)]
    survive: bool,
}

/// A radio, and the name or the file that it was given by.
#[derive(Clone)]
struct NamedRadio {
    name: PathBuf,
    radio: Radio,
}

impl NamedRadio {
    fn find(name: &str) -> Result<Self, ReadError> {
        Ok(Self { name: name.into(), radio: Radio::find(name)? })
    }
}

/// A file of ids, and what it lists.
#[derive(Clone)]
struct IdFile {
    path: PathBuf,
    ids: Vec<String>,
}

impl IdFile {
    fn read(path: &str) -> Result<Self, ReadError> {
        Ok(Self { path: path.into(), ids: mpb::read_ids(path)? })
    }
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum ObjectiveName {
    /// The least total power, or total price
    Total,
    /// The longest time until a transmitter's `battery` runs out, and then the least total
    Lifetime,
}

impl ProblemFlags {
    /// How to read a file, with the radio's sensitivity if no other is given.
    pub(crate) fn input(&self, reading: &ReadFlags) -> ReadOptions {
        let mut input = reading.options();
        if let Some(named) = &self.radio {
            named.radio.complete_input(&mut input);
        }
        input
    }

    /// Reads the network at `path`, and makes its problem.
    pub(crate) fn read(&self, path: &Path, input: &ReadOptions) -> Result<Instance, Failure> {
        let Reading { network, files, .. } = flags::read_network(path, input)?;
        let options = self.options_for(&network)?;
        let is_unit_assumed = options.length_unit.or(network.length_unit()).is_none();
        if network.costs_follow_distance() && options.is_in_milliwatts(&network) && is_unit_assumed
        {
            console::tell(
                "note: coordinates are taken as metres; --length-unit names another unit",
            );
        }
        tell_notes(&options, &network);
        let instance = Instance::new(Problem::new(network, &options)?);
        Ok(self.with_files(instance.with_file(path.display().to_string(), input.clone()), &files))
    }

    /// `instance`, with the files that these flags name and `others` among its inputs.
    pub(crate) fn with_files(&self, instance: Instance, others: &[PathBuf]) -> Instance {
        let radio = self.radio.iter().map(|named| &named.name);
        let destinations = self.destinations_file.iter().map(|file| &file.path);
        radio.chain(destinations).chain(others).fold(instance, Instance::with_input_file)
    }

    pub(crate) fn options_for(&self, network: &Network) -> Result<Options, Failure> {
        let mut path_loss = Options::default();
        path_loss.frequency = self.frequency;
        path_loss.reference_loss = self.reference_loss;
        self.options(path_loss.is_in_milliwatts(network), network.costs_follow_distance())
    }

    pub(crate) fn options(
        &self,
        is_in_milliwatts: bool,
        costs_follow_distance: bool,
    ) -> Result<Options, Failure> {
        let mut options = Options::default();
        options.source = self.source.clone();
        options.kappa = self.kappa.first().copied();
        options.max_range = self.max_range;
        options.max_power =
            self.max_power.map(|power| power.value(is_in_milliwatts)).transpose()?;
        if let Some(settings) = &self.power_levels {
            PowerSetting::apply(settings, &mut options, is_in_milliwatts)?;
        }
        let mut powers =
            self.power_levels.iter().flatten().map(|setting| setting.power()).chain(self.max_power);
        if is_in_milliwatts && powers.any(|power| !power.has_unit()) {
            console::tell_once(
                "note: a power with no unit is taken as milliwatts; for dBm, write it as in 5dBm",
            );
        }
        if self.radio.is_some() && self.power_levels.is_some() && options.power_prices.is_none() {
            console::tell_once(
                "note: --power-levels replaces the radio's settings and gives no prices, so power is minimised",
            );
        }
        let trimmed = |ids: &Vec<String>| ids.iter().map(|id| id.trim().to_owned()).collect();
        options.destinations = self.destinations.as_ref().map(trimmed);
        if let Some(file) = &self.destinations_file {
            options.destinations = Some(file.ids.clone());
        }
        options.sources = self.sources.as_ref().map(trimmed);
        options.max_hops = self.max_hops;
        options.traffic = self.traffic.unwrap_or_default();
        options.survive = self.survive;
        options.frequency = self.frequency;
        options.reference_loss = self.reference_loss;
        options.antenna_gain = self.antenna_gain;
        options.max_eirp = self.max_eirp;
        options.margin = self.margin;
        options.length_unit = self.length_unit;
        options.two_way = self.two_way;
        if self.objective == Some(ObjectiveName::Lifetime) {
            options.objective = Objective::Lifetime;
        }
        if let Some(named) = &self.radio {
            named.radio.complete_options(&mut options, costs_follow_distance);
        }
        Ok(options)
    }

    /// The flag that asks for a default which a result's `options` do not have. An option at its
    /// default cannot say so.
    pub(crate) fn ruling_out(&self, options: &Options) -> Option<&'static str> {
        if self.objective == Some(ObjectiveName::Total) && options.objective != Objective::Total {
            return Some("--objective total");
        }
        if self.traffic == Some(Traffic::Broadcast) && options.traffic != Traffic::Broadcast {
            return Some("--traffic broadcast");
        }
        None
    }
}

pub(crate) fn tell_notes(options: &Options, network: &Network) {
    for note in options.notes(network) {
        console::tell_once(&format!("note: {note}"));
    }
}

/// Parses `16` or `16dBm`.
fn dbm(text: &str) -> Result<f64, &'static str> {
    let text = text.to_lowercase().replace('−', "-");
    let number = text.trim().trim_end_matches("dbm").trim_end();
    number.parse().map_err(|_| "give a number of dBm, such as 16")
}
