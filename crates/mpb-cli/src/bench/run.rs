//! `mpb bench run`.

use super::session::SessionFlags;
use crate::Failure;
use crate::flags::{self, ReadFlags};
use crate::generate::LayoutName;
use crate::method_flags::MethodFlags;
use crate::problem_flags::ProblemFlags;
use clap::value_parser;
use mpb::{Method, Options};
use mpb_bench::Study;
use std::path::PathBuf;
use std::time::Duration;

/// The most networks of a size, and the most seeds.
pub(super) const MOST: u64 = 100_000;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Networks in any format that `mpb solve` reads
    #[arg(value_name = "FILE", required_unless_present = "nodes")]
    files: Vec<PathBuf>,
    /// The methods to run, as `mpb solve` names them
    #[arg(long, short, value_name = "M,M,..", value_delimiter = ',', required = true)]
    methods: Vec<Method>,
    /// A row for each run, written as it ends. If the file exists, the study resumes
    #[arg(long, short, value_name = "RUNS.csv")]
    out: PathBuf,
    /// Run each method with this many seeds
    #[arg(long, value_name = "COUNT", allow_negative_numbers = true, default_value_t = 1, value_parser = value_parser!(u64).range(1..=MOST))]
    seeds: u64,
    /// The first of those seeds
    #[arg(long, value_name = "N", allow_negative_numbers = true, default_value_t = mpb::DEFAULT_SEED)]
    seed: u64,
    /// The limit of each run [default: 10 for auto, else none]
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true, value_parser = flags::seconds)]
    time_limit: Option<Duration>,
    /// How long `exact` may take to prove each network's optimum; 0 skips it. Resuming with more
    /// tries the unproved again [default: 10]
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true, value_parser = flags::seconds)]
    optimum_limit: Option<Duration>,
    #[command(flatten)]
    generated: GeneratedFlags,
    #[command(flatten)]
    session: SessionFlags,
    #[command(flatten)]
    method_flags: MethodFlags,
    #[command(flatten)]
    problem: ProblemFlags,
    #[command(flatten)]
    reading: ReadFlags,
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
    #[arg(long, value_name = "COUNT", allow_negative_numbers = true, requires = "nodes", default_value_t = 50, value_parser = value_parser!(u64).range(1..=MOST))]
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
    /// How their nodes are spread
    #[arg(long, requires = "nodes", default_value = "uniform")]
    layout: LayoutName,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let mut study = Study::default();
    let settings = arguments.method_flags.settings(&arguments.methods)?;
    arguments.methods.iter().for_each(|method| study.add_method(method.clone(), &settings));
    study.seeds = counted_from(arguments.seed, arguments.seeds).collect();
    study.time_limit = arguments.time_limit;
    study.optimum_limit = arguments.optimum_limit.unwrap_or(study.optimum_limit);

    let input = arguments.problem.input(&arguments.reading);
    for path in &arguments.files {
        let network = flags::read_network(path, &input)?;
        let options = arguments.problem.options_for(&network)?;
        study.add_network(&path.display().to_string(), network, &options, &input);
    }
    let GeneratedFlags { ref nodes, networks, network_seed, side, layout } = arguments.generated;
    // Beside files, a sensitivity may be only for their links in dB.
    let is_modelled = |options: &Options| options.frequency.or(options.reference_loss).is_some();
    for &nodes in nodes {
        let options = arguments.problem.options(input.sensitivity.is_some(), true)?;
        study.sensitivity = input.sensitivity.filter(|_| is_modelled(&options));
        study.add_generated(
            layout.into(),
            nodes,
            side,
            counted_from(network_seed, networks),
            &options,
        );
    }
    let runs = arguments.session.run(study, &arguments.out)?;
    super::deliver(&mpb_bench::summarise(&runs), None)
}

fn counted_from(first: u64, count: u64) -> impl Iterator<Item = u64> {
    (0..count).map(move |step| first.wrapping_add(step))
}
