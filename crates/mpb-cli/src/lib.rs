//! The `mpb` command: arguments, signals, progress and printing. The libraries do the work.
//!
//! It is a library only so that the Python package can offer the same command.

mod bench;
mod checkpoint;
mod claim;
mod console;
mod export;
mod failure;
mod flags;
mod generate;
mod interrupt;
mod output;
mod plot;
mod progress;
mod radios;
mod reading;
mod solve;
mod solver_log;
mod verify;

use clap::{CommandFactory, Parser, Subcommand};
use failure::Failure;
use std::ffi::OsString;
use std::time::Instant;

/// Minimum Power Broadcast: the least total power at which one radio's message reaches all others
#[derive(Parser)]
#[command(name = "mpb", bin_name = "mpb", version, max_term_width = 100, after_help = after_help())]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
Try:  mpb generate --nodes 25 | mpb solve - --plot tree.png

Exit codes: 0 done, 1 `verify` said no or the program failed, 2 bad arguments or input,
3 infeasible, 130 interrupted (the best solution so far is still written).";

/// Ends by naming the features that this build lacks, which `scripts/mpb.sh` reads too.
fn after_help() -> String {
    let features = [("highs", cfg!(feature = "highs")), ("plot", cfg!(feature = "plot"))];
    let missing: Vec<&str> = features.iter().filter(|it| !it.1).map(|it| it.0).collect();
    match missing[..] {
        [] => AFTER_HELP.to_owned(),
        _ => format!("{AFTER_HELP}\n\nBuilt without: {}", missing.join(", ")),
    }
}

#[derive(Subcommand)]
enum Command {
    /// Find the powers and the broadcast tree for a network
    Solve(Box<solve::Arguments>),
    /// Check a result, and its proof, against the network
    Verify(Box<verify::Arguments>),
    /// List the radios that --radio knows
    Radios(radios::Arguments),
    /// Write a random network as an id,x,y table
    Generate(generate::Arguments),
    /// Write the paper's MIP for another solver, or the link costs for another proof checker
    Export(Box<export::Arguments>),
    /// Draw a saved result
    Plot(Box<plot::Arguments>),
    /// Look at a checkpoint of `exact`, or share its work among processes
    #[command(subcommand)]
    Checkpoint(checkpoint::Command),
    /// Compare methods with the optimum on many networks
    #[command(subcommand)]
    Bench(bench::Command),
    /// Write a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Runs the command with `arguments`, of which the first is its name, and gives its exit code. It
/// takes over the process's signals, so it is for a program that does nothing else.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let started = Instant::now();
    interrupt::survive_file_size_limit();
    let ending = match Arguments::parse_from(arguments).command {
        Command::Solve(arguments) => solve::run(&arguments, started),
        Command::Verify(arguments) => verify::run(&arguments),
        Command::Radios(arguments) => radios::run(&arguments),
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Export(arguments) => export::run(&arguments),
        Command::Plot(arguments) => plot::run(&arguments),
        Command::Checkpoint(command) => checkpoint::run(&command),
        Command::Bench(command) => bench::run(&command),
        Command::Completions { shell } => write_completions(shell),
    };
    ending.map_or_else(Failure::report, |()| 0)
}

fn write_completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    // The generator panics on a closed pipe, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "mpb", &mut script);
    Ok(console::print(|out| out.write_all(&script))?)
}
