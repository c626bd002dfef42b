//! Reading a network: decoding the file, and telling how it was understood.
//!
//! Each of the [`formats`] knows one syntax. Those that hold tables hand their cells to [`table`].

mod angle;
mod context;
mod costs;
mod formats;
mod likeness;
mod number;
mod options;
mod point;
mod projection;
mod sites;
mod slips;
mod table;

pub(crate) use formats::solution;
pub use options::{Decimal, Edition, Format, ReadOptions, Repeats, Zeros};
pub use slips::check_slips;

use crate::error::{Fault, ReadError, quoted};
use crate::quantity::{DELIVERY, POWER, SENSITIVITY};
use crate::wording::{counted, printable};
use crate::{snapshot, text};
use context::Context;
use mpb_core::{Message, Network, PowerUnit, message, option};
use std::borrow::Cow;
use std::path::{Path, PathBuf};

/// A network, and how its file was understood.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// What the file describes.
    pub network: Network,
    /// What messages and results call the file.
    pub name: String,
    /// The options that it was read with.
    pub input: ReadOptions,
    /// One line: the file, its size in nodes, its format and the columns that were used.
    pub summary: String,
    /// What was skipped or taken for granted.
    pub notes: Vec<Message>,
    /// The files that went into it: its own, that of its links, and those of its radios.
    pub files: Vec<PathBuf>,
}

/// A network that came from no file.
impl From<Network> for Reading {
    fn from(network: Network) -> Self {
        Self {
            network,
            name: String::new(),
            input: ReadOptions::default(),
            summary: String::new(),
            notes: Vec::new(),
            files: Vec::new(),
        }
    }
}

/// Reads the network in the file at `path`, or on standard input if that is `-`.
pub fn read_network(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Reading, ReadError> {
    let path = path.as_ref();
    let name = text::display_name(path);
    let bytes = text::load(path).map_err(|fault| fault.in_file(&name))?;
    let mut reading = parse_network(&name, &bytes, options)?;
    reading.name = path.display().to_string();
    reading.files.push(path.to_owned());
    Ok(reading)
}

/// Reads the network in `bytes`, which messages call `name`. A radio's file that it names is looked
/// for beside the file of that name.
pub fn parse_network(
    name: &str,
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<Reading, ReadError> {
    let reading = match snapshot::text_of(bytes) {
        Some(text) => parse_snapshot(name, text, options)?,
        None => parse_users_files(name, bytes, options)?,
    };
    Ok(Reading { name: name.to_owned(), ..reading })
}

fn parse_users_files(
    name: &str,
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<Reading, ReadError> {
    let in_file = |fault: Fault| fault.in_file(name);
    let context = Context::new(options);
    check_figures(options).or_else(|cause| context.refuse(Fault::new(cause))).map_err(in_file)?;
    let mut reading = match &options.links {
        Some(links) => {
            let of_sites = sites::options_for_sites(options);
            let sites = parse_one_file(name, bytes, context.nested(&of_sites))?;
            sites::with_links(sites, Path::new(links), &context)?
        }
        None => parse_one_file(name, bytes, context.nested(options))?,
    };
    let mut ignored = options.ignore.iter().flatten();
    if let Some(column) = ignored.find(|column| !context.ignored.borrow().contains(column)) {
        let cause = message!("{} names {}, which is no column", option("ignore"), quoted(column));
        return Err(in_file(Fault::new(cause)));
    }
    check_slips(&reading.network, options).map_err(|cause| in_file(Fault::new(cause)))?;
    reading.input = context.settled.take();
    if options.edition == Edition::First && reading.input.edition == Edition::Amended {
        let note = "it is read by the rules of the release that made the result, which left out \
                    some of what the file says";
        reading.notes.push(note.into());
        reading.input.edition = Edition::First;
    }
    Ok(reading)
}

fn check_figures(options: &ReadOptions) -> Result<(), Message> {
    SENSITIVITY.check_option("sensitivity", options.sensitivity)?;
    POWER.check_option("measured_at", options.measured_at)?;
    DELIVERY.check_option("min_pdr", options.min_pdr)
}

/// A snapshot stands in for the file that a result was made from, so it passes over the options
/// that said how to read that one.
fn parse_snapshot(name: &str, text: &str, options: &ReadOptions) -> Result<Reading, ReadError> {
    let mut network = snapshot::parse(text).map_err(|fault| fault.in_file(name))?;
    if let Some(dbm) = options.sensitivity.filter(|_| network.costs_follow_distance()) {
        network = network.with_sensitivity(dbm);
    }
    let nodes = counted(network.node_count(), "node");
    let summary =
        format!("{name}: {nodes}; a network as `mpb` keeps one, which takes no reading flags");
    Ok(Reading { summary: printable(&summary), input: options.clone(), ..network.into() })
}

fn parse_one_file<'o>(
    name: &'o str,
    bytes: &[u8],
    mut context: Context<'o>,
) -> Result<Reading, ReadError> {
    context.folder = Path::new(name).parent().unwrap_or(context.folder);
    let network = parse(bytes, &mut context).and_then(|it| with_options(it, &mut context));
    let network = network.map_err(|fault| fault.in_file(name))?;
    // Readers add the outermost wrapping first, and the content matters most.
    context.traits.reverse();
    let nodes = counted(network.node_count(), "node");
    let summary = printable(&format!("{name}: {nodes}; {}", context.traits.join("; ")));
    Ok(Reading { summary, notes: context.notes, files: context.files, ..network.into() })
}

/// Reads a file with an id on each line. Blank lines are passed over, and some line must be left.
#[doc(hidden)]
pub fn read_ids(path: impl AsRef<Path>) -> Result<Vec<String>, ReadError> {
    let in_file = |fault: Fault| fault.in_file(&text::display_name(path.as_ref()));
    let bytes = text::load(path.as_ref()).map_err(in_file)?;
    let text = text::decode_unicode(&bytes).map_err(in_file)?;
    let ids: Vec<String> =
        text.lines().map(str::trim).filter(|id| !id.is_empty()).map(str::to_owned).collect();
    if ids.is_empty() { Err(in_file(Fault::new("it lists no id"))) } else { Ok(ids) }
}

/// Reads the `text` of a solution.
pub(crate) fn parse_solution(text: Cow<str>) -> Result<solution::Listing, Fault> {
    solution::parse(&without_skipped_lines(text, &mut Context::new(&ReadOptions::default())))
}

fn parse(bytes: &[u8], context: &mut Context) -> Result<Network, Fault> {
    let options = context.options;
    let network = if formats::packed::is_recognised(bytes) {
        formats::packed::read(bytes, context)?
    } else {
        let text = text::decode(bytes, options.encoding.as_deref())?;
        context.traits = text.traits;
        formats::read(&without_skipped_lines(text.content, context), context)?
    };
    if options.sheet.is_some() && !context.has_sheets {
        return Err(Fault::new(message!(
            "{} is for workbooks, and this is not one",
            option("sheet")
        )));
    }
    Ok(network.with_aliases(context.aliases.drain()))
}

/// Gives `network` the sensitivity, and refuses the options that are for another kind of network.
fn with_options(network: Network, context: &mut Context) -> Result<Network, Fault> {
    let options = context.options;
    let has_positions = network.positions().is_some();
    if has_positions && (options.undirected || options.zeros.is_some()) {
        return Err(Fault::new(message!(
            "{} and {} are for link costs, and this file has positions",
            option("undirected"),
            option("zeros")
        )));
    }
    if has_positions && (options.repeats.is_some() || options.measured_at.is_some()) {
        return Err(Fault::new(message!(
            "{} and {} are for links, and this file has positions",
            option("repeats"),
            option("measured_at")
        )));
    }
    if options.links.is_some() {
        if network.listed_links().next().is_some() {
            return Err(Fault::new(message!(
                "{} is for a file of sites, and this one has links",
                option("links")
            )));
        }
        return Ok(network);
    }
    match options.sensitivity {
        Some(dbm) if has_positions => Ok(network.with_sensitivity(dbm)),
        Some(_) if network.unit() != PowerUnit::Milliwatt => Err(Fault::new(
            "a sensitivity needs positions, or a link list with a column of gain or loss in dB",
        )),
        _ => Ok(network),
    }
}

/// Blanks the lines that `--skip-lines` names and any Markdown code fence, keeping line numbers.
fn without_skipped_lines<'t>(text: Cow<'t, str>, context: &mut Context) -> Cow<'t, str> {
    let skipped = context.options.skip_lines;
    if skipped > 0 {
        context.traits.push(format!("{} skipped", counted(skipped, "line")));
    } else if !text.trim_start().starts_with("```") {
        return text;
    }
    let lines = text.split_inclusive('\n').enumerate();
    lines
        .map(|(at, line)| if at < skipped || line.starts_with("```") { "\n" } else { line })
        .collect::<String>()
        .into()
}
