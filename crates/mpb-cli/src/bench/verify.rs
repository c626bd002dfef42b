//! `mpb bench verify`.

use crate::{Failure, console, interrupt, progress};
use mpb::Control;
use std::path::PathBuf;

/// More faults than this are only counted.
const FAULTS_NAMED: usize = 50;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// What a study has kept with --keep
    folder: PathBuf,
    /// Check these runs against it [default: the copy in the folder]
    #[arg(value_name = "RUNS.csv")]
    runs: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let control = Control::default().with_interrupt(interrupt::install());
    let (_, bar) = progress::show(Control::default(), "checking".to_owned(), None, "");
    let check = mpb_bench::verify_archive(&arguments.folder, arguments.runs.as_deref(), &control)?;
    drop(bar);
    if control.stop_reason().is_some() {
        return Err(Failure::interrupted("the check is not finished"));
    }
    console::print(|out| write!(out, "{check}"))?;
    for fault in check.faults.iter().take(FAULTS_NAMED) {
        console::tell(&**fault);
    }
    match check.faults.len() {
        0 => Ok(()),
        1 => Err(Failure::rejected("1 fault was found")),
        count => Err(Failure::rejected(format!("{count} faults were found"))),
    }
}
