//! `mpb bench paper`.

use super::run::MOST;
use super::session::SessionFlags;
use crate::{Failure, flags};
use clap::value_parser;
use mpb_bench::{PaperExperiments, Shard};
use std::path::PathBuf;
use std::time::Duration;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Take 4 networks of each size and short limits: a few minutes
    #[arg(long)]
    quick: bool,
    /// Prove the optima again, and do not take them from the benchmark set
    #[arg(long, conflicts_with = "quick")]
    reprove: bool,
    /// The folder for runs.csv, the tables and the figures. If it has runs, the study resumes
    /// [default: paper-full, or paper-quick]
    #[arg(long, short, value_name = "FOLDER")]
    out: Option<PathBuf>,
    /// The sizes of the networks [default: 25,50,75,100,150,200]
    #[arg(
        long,
        short,
        value_name = "N,N,..",
        allow_negative_numbers = true,
        value_delimiter = ','
    )]
    nodes: Option<Vec<usize>>,
    /// How many of each size [default: 50]
    #[arg(long, value_name = "COUNT", allow_negative_numbers = true)]
    #[arg(value_parser = value_parser!(u64).range(1..=MOST))]
    networks: Option<u64>,
    /// On how many of the 25-node networks the MIPs are timed [default: 10]
    #[arg(long, value_name = "COUNT", allow_negative_numbers = true)]
    mip_networks: Option<u64>,
    /// How long `exact` may take on each network of more than 50 nodes that the benchmark set does
    /// not settle. Resuming with more tries the unproved again [default: 10 at 75 nodes, 3 above;
    /// 3600 with --reprove]
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    #[arg(value_parser = flags::seconds)]
    optimum_limit: Option<Duration>,
    /// Leave out the figures' titles
    #[arg(long)]
    no_title: bool,
    #[command(flatten)]
    session: SessionFlags,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let (mut experiments, folder) = match arguments.quick {
        true => (PaperExperiments::quick(), "paper-quick"),
        false => (PaperExperiments::full(), "paper-full"),
    };
    if arguments.reprove {
        experiments = experiments.reproving();
    }
    experiments.sizes = arguments.nodes.clone().unwrap_or(experiments.sizes);
    experiments.networks = arguments.networks.unwrap_or(experiments.networks);
    experiments.mip_networks = arguments.mip_networks.unwrap_or(experiments.mip_networks);
    if let Some(limit) = arguments.optimum_limit {
        experiments.medium_optimum_limit = limit;
        experiments.large_optimum_limit = limit;
    }
    let folder = arguments.out.clone().unwrap_or(folder.into());
    std::fs::create_dir_all(&folder)
        .map_err(|error| Failure::failed(format!("cannot write {}: {error}", folder.display())))?;
    let runs = arguments.session.run(experiments.study(), &folder.join("runs.csv"))?;
    // A shard's tables would pass for the study's.
    if arguments.session.shard != Shard::default() {
        return Ok(());
    }
    let report = experiments.report(&runs);
    super::deliver(
        &if arguments.no_title { report.without_titles() } else { report },
        Some(&folder),
    )
}
