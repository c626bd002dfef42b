//! `mpb bench reprove`.

use crate::{Failure, console, flags, interrupt};
use mpb::{Benchmark, Control, Status};
use std::path::PathBuf;
use std::time::Duration;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The rows, by their names in data/benchmark.csv, such as uniform-75-3
    #[arg(required = true, value_name = "NETWORK", value_parser = row)]
    rows: Vec<&'static Benchmark>,
    /// The limit for each row [default: none]
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    #[arg(value_parser = flags::seconds)]
    time_limit: Option<Duration>,
    /// Use at most this many threads [default: one for each core]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    threads: Option<usize>,
    /// Keep NETWORK.csv, NETWORK.json and NETWORK.proof in this folder, for `mpb verify`
    #[arg(long, value_name = "FOLDER")]
    keep: Option<PathBuf>,
}

fn row(name: &str) -> Result<&'static Benchmark, String> {
    Benchmark::all().iter().find(|row| row.name() == name).ok_or_else(|| {
        "the rows are uniform-NODES-SEED, with 25, 50, 75, 100, 150 or 200 nodes and seeds 1 to 50"
            .to_owned()
    })
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let control = Control::default().with_interrupt(interrupt::install());
    let control = control.with_threads(arguments.threads.unwrap_or(0));
    let mut unproved = Vec::new();
    for row in &arguments.rows {
        let limited =
            arguments.time_limit.into_iter().fold(control.clone(), Control::with_time_limit);
        let solved = row.reprove(&limited, arguments.keep.as_deref())?;
        let name = row.name();
        let outcome = solved.outcome();
        let listed = row.total_power();
        let total = outcome.total_cost();
        let bound = outcome.lower_bound().unwrap_or(0.0);
        let is_optimal = outcome.status() == Status::Optimal;
        let finding = match is_optimal {
            true => format!("the optimum is {total}"),
            false => format!("the optimum is from {bound} to {total}"),
        };
        console::print(|out| {
            writeln!(out, "{name}: {finding}, by a checked proof; listed: {listed}")
        })?;
        if control.stop_reason().is_some() {
            return Err(Failure::interrupted(format!("stopped at {name}")));
        }
        if !is_optimal {
            unproved.push(name);
        }
    }
    match unproved.is_empty() {
        true => Ok(()),
        false => Err(Failure::failed(format!("not proved in the time: {}", unproved.join(", ")))),
    }
}
