//! The flags that say how to read a file and what problem to make of it.

use crate::{Failure, console};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use mpb::{Decimal, Format, Network, Options, PowerUnit, Problem, ReadOptions, Zeros};
use std::path::Path;
use std::str::FromStr;
use std::time::Duration;

#[derive(Args)]
#[command(next_help_heading = "Problem")]
pub(crate) struct ProblemFlags {
    /// The node that has the message [default: the file's source, or its first node]
    #[arg(long, value_name = "ID", allow_negative_numbers = true)]
    source: Option<String>,
    /// The path-loss exponent: reaching distance d takes power d^K [default: 2]
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    kappa: Option<f64>,
    /// No node transmits above this power; for links in dB, in mW or as in 0dBm
    #[arg(long, value_name = "P", allow_hyphen_values = true, value_parser = Power::from_str)]
    max_power: Option<Power>,
    /// No node transmits beyond this distance
    #[arg(long, value_name = "R", allow_negative_numbers = true, conflicts_with = "max_power")]
    max_range: Option<f64>,
    /// The only powers that the radios have
    #[arg(long, value_name = "P,P,..", allow_hyphen_values = true, value_delimiter = ',', value_parser = Power::from_str)]
    power_levels: Option<Vec<Power>>,
    /// Reach only these nodes; others may still relay
    #[arg(long, value_name = "ID,ID,..", allow_negative_numbers = true, value_delimiter = ',')]
    destinations: Option<Vec<String>>,
}

impl ProblemFlags {
    pub(crate) fn problem(&self, network: Network) -> Result<Problem, Failure> {
        let options = self.options(network.unit())?;
        Ok(Problem::new(network, &options)?)
    }

    /// The options for a network whose powers are in `unit`.
    pub(crate) fn options(&self, unit: PowerUnit) -> Result<Options, Failure> {
        let is_in_milliwatts = unit == PowerUnit::Milliwatt;
        let value = |power: &Power| match *power {
            Power::Plain(value) => Ok(value),
            Power::Dbm(dbm) if is_in_milliwatts => Ok(mpb::milliwatts(dbm)),
            Power::Dbm(_) => Err(Failure::bad_input("a power in dBm needs links in dB or mW")),
        };
        let mut options = Options::default();
        (options.source, options.kappa) = (self.source.clone(), self.kappa);
        (options.max_power, options.max_range) =
            (self.max_power.as_ref().map(value).transpose()?, self.max_range);
        options.power_levels = self
            .power_levels
            .as_ref()
            .map(|levels| levels.iter().map(value).collect())
            .transpose()?;
        options.destinations = self
            .destinations
            .as_ref()
            .map(|ids| ids.iter().map(|id| id.trim().to_owned()).collect());
        Ok(options)
    }
}

#[derive(Clone, Copy)]
enum Power {
    Plain(f64),
    Dbm(f64),
}

impl FromStr for Power {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let power = match text.trim().to_lowercase().strip_suffix("dbm") {
            Some(number) => number.trim().parse().map(Self::Dbm),
            None => text.trim().parse().map(Self::Plain),
        };
        power.map_err(|_| "a power is a number, such as 2.5 or -10dBm")
    }
}

#[derive(Args)]
#[command(
    next_help_heading = "Reading the file (recognised by content unless these say otherwise)"
)]
pub(crate) struct ReadFlags {
    /// The weakest signal that a receiver hears, for links given as gain or loss in dB
    #[arg(long, value_name = "DBM", allow_negative_numbers = true)]
    sensitivity: Option<f64>,
    /// What the file holds
    #[arg(long, value_parser = one_of::<Format>(Format::NAMES))]
    format: Option<Format>,
    /// Columns by name or number, as in id=mac,x=3,y=4, or in order, as in id,_,x,y. The roles are
    /// id, x, y, z, lat, lon, from, to, cost, gain, loss, max-power and max-range
    #[arg(long, value_name = "ROLE=COLUMN,..", allow_hyphen_values = true)]
    columns: Option<String>,
    /// What separates cells: one character, or comma, semicolon, tab or space
    #[arg(long, value_name = "CHAR", value_parser = delimiter)]
    delimiter: Option<char>,
    /// The decimal mark
    #[arg(long, value_name = "MARK", value_parser = one_of::<Decimal>(Decimal::NAMES))]
    decimal: Option<Decimal>,
    /// The text encoding, such as windows-1252
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Ignore this many lines at the top
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    skip_lines: Option<usize>,
    /// What a link cost of 0 means
    #[arg(long, value_name = "MEANING", value_parser = one_of::<Zeros>(Zeros::NAMES))]
    zeros: Option<Zeros>,
    /// Each link also works backwards
    #[arg(long)]
    undirected: bool,
}

impl ReadFlags {
    pub(crate) fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        (options.sensitivity, options.format) = (self.sensitivity, self.format);
        (options.columns, options.encoding) = (self.columns.clone(), self.encoding.clone());
        (options.delimiter, options.decimal) = (self.delimiter, self.decimal);
        (options.zeros, options.undirected) = (self.zeros, self.undirected);
        options.skip_lines = self.skip_lines.unwrap_or(0);
        options
    }
}

/// Reads a network, and tells the user how its file was understood.
pub(crate) fn read_network(path: &Path, options: &ReadOptions) -> Result<Network, Failure> {
    let reading = mpb::read_network(path, options)?;
    console::tell(&reading.summary);
    reading.notes.iter().for_each(|note| console::tell(format_args!("note: {note}")));
    Ok(reading.network)
}

fn one_of<Choice>(names: &'static [&'static str]) -> impl TypedValueParser<Value = Choice>
where
    Choice: FromStr<Err = String> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}

fn delimiter(text: &str) -> Result<char, &'static str> {
    match text {
        "comma" => Ok(','),
        "semicolon" => Ok(';'),
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        _ => text.parse().map_err(|_| "give one character, or comma, semicolon, tab or space"),
    }
}

/// Parses a time limit.
pub(crate) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds: &f64| *seconds >= 0.0);
    // A limit too long to count is no limit.
    let duration = |seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
    seconds.map(duration).ok_or("a time limit is a number of seconds, 0 or more")
}
