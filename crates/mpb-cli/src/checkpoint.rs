//! `mpb checkpoint`.

use crate::{Failure, console};
use clap::value_parser;
use mpb::CheckpointStatus;
use std::path::PathBuf;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Say how far the search has come; it may be running
    Status {
        /// A file of `mpb solve --checkpoint`
        checkpoint: PathBuf,
    },
    /// Deal the open cases out to parts, each for `mpb solve --checkpoint`, and print their names
    Split {
        /// A file of `mpb solve --checkpoint`, or a part of one
        checkpoint: PathBuf,
        /// How many parts; there are fewer if fewer cases are open
        #[arg(long, value_name = "COUNT", allow_negative_numbers = true)]
        #[arg(value_parser = value_parser!(u32).range(1..))]
        parts: u32,
        /// Where to write part-1, part-2 and so on
        #[arg(long, short, value_name = "FOLDER")]
        out: PathBuf,
    },
    /// Add the work of parts, finished or not, to the checkpoint that they were split from
    Join {
        /// The checkpoint that was split
        checkpoint: PathBuf,
        /// Some or all of its parts
        #[arg(value_name = "PART", required = true)]
        parts: Vec<PathBuf>,
    },
}

pub(crate) fn run(command: &Command) -> Result<(), Failure> {
    match command {
        Command::Status { checkpoint } => print_status(&mpb::checkpoint_status(checkpoint)?),
        Command::Join { checkpoint, parts } => {
            print_status(&mpb::join_checkpoint(checkpoint, parts)?)
        }
        Command::Split { checkpoint, parts, out } => {
            let paths = mpb::split_checkpoint(checkpoint, *parts as usize, out)?;
            if paths.len() < *parts as usize {
                console::tell(format!(
                    "note: too few cases are open for more parts than {}",
                    paths.len()
                ));
            }
            Ok(console::print(|out| {
                paths.iter().try_for_each(|path| writeln!(out, "{}", path.display()))
            })?)
        }
    }
}

fn print_status(status: &CheckpointStatus) -> Result<(), Failure> {
    let cases = match (status.open_cases, status.is_part) {
        (None, _) => "none yet: the branch-and-cut has not begun".to_owned(),
        (Some(count), true) => format!("{count} in this part"),
        (Some(count), false) => count.to_string(),
    };
    let total = status.total_cost.map_or("none yet".to_owned(), |total| total.to_string());
    Ok(console::print(|out| {
        writeln!(
            out,
            "Open cases   {cases}\nBest total   {total}\nLower bound  {}",
            status.lower_bound
        )
    })?)
}
