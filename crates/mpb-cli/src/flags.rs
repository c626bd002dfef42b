//! The flags that say how to read a file.

use crate::{Failure, console};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use mpb::{Decimal, Format, ReadOptions, Reading, Repeats, Zeros};
use std::path::Path;
use std::str::FromStr;
use std::time::Duration;

#[derive(Args)]
#[command(
    next_help_heading = "Reading the file (recognised by content unless these say otherwise)"
)]
pub(crate) struct ReadFlags {
    /// The weakest signal that a receiver hears, for links in dB or with --frequency
    #[arg(long, value_name = "DBM", allow_negative_numbers = true)]
    sensitivity: Option<f64>,
    /// What the file holds
    #[arg(long, value_parser = one_of::<Format>(Format::NAMES))]
    format: Option<Format>,
    /// Columns by name or number, as in id=mac,x=3,y=4, or in order, as in id,_,x,y. The roles are
    /// id, x, y, z, lat, lon, from, to, cost, gain, loss, rssi, tx-power, max-power, max-range, cost-factor,
    /// battery, relay, antenna-gain, sensitivity, radio and min-power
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
    /// Leave out, and list, the nodes with no position: blank, or at the 0, 0 of a device with no fix
    #[arg(long)]
    skip_unplaced: bool,
    /// What to take of a link that is measured more than once
    #[arg(long, value_name = "RULE", value_parser = one_of::<Repeats>(Repeats::NAMES))]
    repeats: Option<Repeats>,
    /// The transmit power behind received signal strengths
    #[arg(long, value_name = "DBM", allow_negative_numbers = true)]
    measured_at: Option<f64>,
    /// The sheet of a workbook [default: the only one that holds a network]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// Measured or predicted links between the sites of the first file, in place of path loss
    #[arg(long, value_name = "FILE")]
    links: Option<String>,
}

impl ReadFlags {
    /// The files that the network at `path` is read from, as far as the flags tell.
    pub(crate) fn files_with<'f>(&'f self, path: &'f Path) -> Vec<&'f Path> {
        let links = self.links.iter().map(Path::new);
        [path].into_iter().chain(links).collect()
    }

    pub(crate) fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.sensitivity = self.sensitivity;
        options.format = self.format;
        options.columns = self.columns.clone();
        options.encoding = self.encoding.clone();
        options.delimiter = self.delimiter;
        options.decimal = self.decimal;
        options.zeros = self.zeros;
        options.undirected = self.undirected;
        options.skip_unplaced = self.skip_unplaced;
        options.sheet = self.sheet.clone();
        options.links = self.links.clone();
        options.repeats = self.repeats;
        options.measured_at = self.measured_at;
        options.skip_lines = self.skip_lines.unwrap_or(0);
        options
    }
}

/// Reads a network, and tells the user how its file was understood.
pub(crate) fn read_network(path: &Path, options: &ReadOptions) -> Result<Reading, Failure> {
    let reading = mpb::read_network(path, options)?;
    console::tell(&reading.summary);
    reading.notes.iter().for_each(|note| console::tell(format_args!("note: {note}")));
    Ok(reading)
}

pub(crate) fn one_of<Choice>(
    names: &'static [&'static str],
) -> impl TypedValueParser<Value = Choice>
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
