//! `mpb bench run`.

use super::session::SessionFlags;
use super::variant::Variant;
use crate::flags::{self, Flags, OfBoth, one_of};
use crate::{Failure, console, reading};
use clap::{Arg, value_parser};
use mpb::{Given, Layout, Method};
use mpb_bench::{BenchError, Program, Study};
use std::path::PathBuf;
use std::time::Duration;

/// The most networks of a size, and the most seeds.
pub(super) const MOST: u64 = 100_000;
const KAPPAS: &str = "The path-loss exponent, or several [default: 2]";
const AFTER_HELP: &str = "The flags of `mpb solve`, such as --max-hops and --sa-move, apply to the whole study. --help \
     lists them.";

/// The short help leaves out the flags that `mpb solve` has too, but for kappa, which takes a list.
fn as_in_a_study(flag: Arg) -> Arg {
    if flag.get_id() == "kappa" {
        let flag = flag.value_name("K,K,..").value_delimiter(',');
        return flag.help(KAPPAS).help_heading(None);
    }
    let is_shared = flags::definitions::<OfBoth>().any(|option| flag.get_id() == option.name);
    flag.hide_short_help(is_shared)
}

#[derive(clap::Args)]
#[command(mut_args(as_in_a_study), after_help = AFTER_HELP)]
pub(crate) struct Arguments {
    /// Networks in any format that `mpb solve` reads
    #[arg(value_name = "FILE", required_unless_present = "nodes")]
    files: Vec<PathBuf>,
    /// The methods to run, as `mpb solve` names them
    #[arg(
        long,
        short,
        value_name = "M,M,..",
        value_delimiter = ',',
        required_unless_present_any = ["programs", "variants"]
    )]
    methods: Vec<Method>,
    /// A method with flags of its own, as in 'hot=sa --sa-move any-level'
    ///
    /// It can also have its own --time-limit. Repeat the flag for more.
    #[arg(long = "variant", value_name = "LABEL=METHOD..")]
    variants: Vec<Variant>,
    /// Your own method, as in 'mine=python3 mine.py {network} {seed}'
    ///
    /// It prints a table of id,power or of id,parent. It can also be given {links}, {source},
    /// {sources}, {destinations}, {kappa}, {time_limit} and {trace}, and never passes through a
    /// shell. Repeat the flag for more.
    #[arg(long = "program", value_name = "[LABEL=]COMMAND", value_parser = labelled_program)]
    programs: Vec<(String, Program)>,
    /// A row for each run. If the file exists, the study resumes
    #[arg(long, short, value_name = "RUNS.csv")]
    out: PathBuf,
    /// Run each method with this many seeds
    #[arg(long, value_name = "COUNT", allow_negative_numbers = true, default_value_t = 1)]
    #[arg(value_parser = value_parser!(u64).range(1..=MOST))]
    seeds: u64,
    /// The first of those seeds
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[arg(default_value_t = mpb::DEFAULT_SEED)]
    seed: u64,
    /// The limit of each run [default: 10 for auto, else none]
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    #[arg(value_parser = flags::seconds)]
    time_limit: Option<Duration>,
    /// How long to seek each network's optimum [default: 10]
    ///
    /// 0 skips it. Resuming with more tries the unproved networks again.
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    #[arg(value_parser = flags::seconds)]
    optimum_limit: Option<Duration>,
    /// Numbers of random destinations, or `all`, for each network
    #[arg(long, value_name = "COUNT,..", allow_negative_numbers = true, value_delimiter = ',')]
    #[arg(conflicts_with = "destinations", value_parser = destination_count)]
    destination_counts: Vec<DestinationCount>,
    #[command(flatten)]
    generated: GeneratedFlags,
    #[command(flatten)]
    session: SessionFlags,
    #[command(flatten)]
    flags: Flags<OfBoth>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Generated networks")]
struct GeneratedFlags {
    /// Generate networks of these sizes
    #[arg(
        long,
        short,
        value_name = "N,N,..",
        allow_negative_numbers = true,
        value_delimiter = ','
    )]
    nodes: Vec<usize>,
    /// How many of each size
    #[arg(long, value_name = "COUNT", allow_negative_numbers = true, requires = "nodes")]
    #[arg(default_value_t = 50, value_parser = value_parser!(u64).range(1..=MOST))]
    networks: u64,
    /// The seed of the first, as `mpb generate` takes it
    #[arg(
        long,
        value_name = "N",
        allow_negative_numbers = true,
        requires = "nodes",
        default_value_t = 1
    )]
    network_seed: u64,
    /// The side of their square
    #[arg(
        long,
        value_name = "LENGTH",
        allow_negative_numbers = true,
        requires = "nodes",
        default_value_t = 5.0
    )]
    side: f64,
    /// Give their nodes whole coordinates, as `mpb generate --integer` does
    #[arg(long, requires = "nodes")]
    integer: bool,
    /// How their nodes are spread, in one way or several
    #[arg(long, value_name = "LAYOUT,..", requires = "nodes", default_value = "uniform")]
    #[arg(value_delimiter = ',', value_parser = one_of::<Layout>())]
    layout: Vec<Layout>,
}

/// None is a broadcast.
type DestinationCount = Option<usize>;

fn destination_count(text: &str) -> Result<DestinationCount, &'static str> {
    match text.trim() {
        "all" => Ok(None),
        count => count.parse().map(Some).map_err(|_| "give a number of nodes, or `all`"),
    }
}

fn labelled_program(text: &str) -> Result<(String, Program), BenchError> {
    let is_label = |it: &str| !it.is_empty() && !it.contains([' ', '/', '\\', '\'', '"']);
    match text.split_once('=').filter(|(label, _)| is_label(label)) {
        Some((label, command)) => Ok((label.to_owned(), command.parse()?)),
        None => text.parse().map(|program: Program| (program.label(), program)),
    }
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let mut study = Study::default();
    let of_variants = arguments.variants.iter().map(Variant::method);
    let methods: Vec<Method> = arguments.methods.iter().chain(of_variants).cloned().collect();
    let mut words = arguments.flags.words.clone();
    for word in words.get("kappa").into_iter().flatten() {
        let kappa = word.trim().parse();
        study.kappas.push(
            kappa.map_err(|_| Failure::bad_input(format!("--kappa: {word:?} is not a number")))?,
        );
    }
    words.entry("kappa".to_owned()).and_modify(|kappas| kappas.truncate(1));
    let given = Given::parse(words)?;
    let settings = given.settings(&Given::default(), &methods)?;
    for method in &arguments.methods {
        study.add_method(method.clone(), &settings);
    }
    for variant in &arguments.variants {
        variant.add_to(&mut study, &given)?;
    }
    for (label, program) in &arguments.programs {
        study.add_program(label, program.clone());
    }
    study.destination_counts.clone_from(&arguments.destination_counts);
    study.seeds = counted_from(arguments.seed, arguments.seeds).collect();
    study.time_limit = arguments.time_limit;
    study.optimum_limit = arguments.optimum_limit.unwrap_or(study.optimum_limit);

    let mut told = Vec::new();
    for path in &arguments.files {
        let mut reading = reading::read_network(path, given.input())?;
        let options = given.options_for(&mut reading)?;
        // A note on the options may hold for every network.
        reading.notes.retain(|note| !told.contains(note));
        console::tell_notes(&reading.notes);
        told.extend(reading.notes);
        study.add_network(&reading.name, reading.network, &options, &reading.input);
    }
    let GeneratedFlags { ref nodes, networks, network_seed, side, integer, ref layout } =
        arguments.generated;
    study.has_whole_coordinates = integer;
    for &layout in layout {
        for &nodes in nodes {
            let seeds = counted_from(network_seed, networks);
            study.add_generated_with(layout, nodes, side, seeds, &given)?;
        }
    }
    let runs = arguments.session.run(study, &arguments.out)?;
    super::deliver(&mpb_bench::summarise(&runs), None)
}

fn counted_from(first: u64, count: u64) -> impl Iterator<Item = u64> {
    (0..count).map(move |step| first.wrapping_add(step))
}
