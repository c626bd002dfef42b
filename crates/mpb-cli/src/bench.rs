//! `mpb bench`.

mod paper;
mod reprove;
mod run;
mod session;
mod variant;
mod verify;

use crate::{Failure, console};
use mpb_bench::{BenchError, Report, SummaryParameters};
use std::path::{Path, PathBuf};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Run methods on many networks, and compare each run with the optimum
    Run(Box<run::Arguments>),
    /// Summarise a runs CSV
    Summary {
        /// The runs CSV, finished or not
        runs: PathBuf,
        /// Also write the tables as CSV, Markdown and LaTeX, and plots as SVG and PDF, into this
        /// folder
        #[arg(long, short, value_name = "FOLDER")]
        out: Option<PathBuf>,
        /// Show only the methods with these labels, in this order
        #[arg(long, short, value_name = "LABEL,..", value_delimiter = ',')]
        methods: Vec<String>,
        /// Leave out the plots' titles, for figures with captions of their own
        #[arg(long, requires = "out")]
        no_title: bool,
        /// In the plot of the time to target, the excess at which a run has reached it
        #[arg(long, value_name = "SHARE", allow_negative_numbers = true)]
        #[arg(default_value_t = SummaryParameters::default().target_excess)]
        target_excess: f64,
    },
    /// Check every tree and proof that a study has kept, and its runs against them
    Verify(verify::Arguments),
    /// Rerun the paper's experiments against true optima
    Paper(paper::Arguments),
    /// Regenerate rows of the benchmark set, check their trees, and prove them again
    Reprove(reprove::Arguments),
    /// Join the shards of a study, or studies of different methods on the same networks
    Merge {
        /// The runs CSVs, each with its .study.json beside it
        #[arg(required = true)]
        shards: Vec<PathBuf>,
        /// The runs CSV of the whole study
        #[arg(long, short, value_name = "RUNS.csv")]
        out: PathBuf,
        /// Merge although runs are missing; `bench run` can then make them
        #[arg(long)]
        partial: bool,
    },
}

pub(crate) fn run(command: &Command) -> Result<(), Failure> {
    match command {
        Command::Run(arguments) => run::run(arguments),
        Command::Summary { runs, out, methods, no_title, target_excess } => {
            let parameters = SummaryParameters::default().with_target_excess(*target_excess);
            let parameters = parameters.with_methods(methods.iter().map(|label| label.trim()));
            let report = mpb_bench::summarise_file(runs, &parameters)?;
            deliver(&if *no_title { report.without_titles() } else { report }, out.as_deref())
        }
        Command::Verify(arguments) => verify::run(arguments),
        Command::Paper(arguments) => paper::run(arguments),
        Command::Reprove(arguments) => reprove::run(arguments),
        Command::Merge { shards, out, partial } => {
            let runs = mpb_bench::merge(shards, out, *partial)?;
            console::tell(format!("{}: {} runs", out.display(), runs.len()));
            Ok(())
        }
    }
}

fn deliver(report: &Report, folder: Option<&Path>) -> Result<(), Failure> {
    if let Some(folder) = folder {
        report.write_to(folder)?;
        console::tell(format!("the tables and plots are in {}", folder.display()));
    }
    Ok(console::print(|out| write!(out, "{report}"))?)
}

impl From<BenchError> for Failure {
    fn from(error: BenchError) -> Self {
        match error {
            BenchError::BadInput(_) => Self::bad_input(error),
            _ => Self::failed(error),
        }
    }
}
