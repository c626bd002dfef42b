//! `mpb export`.

use crate::Failure;
use crate::flags::ReadFlags;
use crate::output;
use crate::problem_flags::ProblemFlags;
use mpb::{ModelFormat, SolveError};
use std::io;
use std::path::PathBuf;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The network, in any format that `mpb solve` reads
    file: PathBuf,
    /// The model, as .mps or .lp, or the exact link costs, as .costs; - writes LP to standard output
    #[arg(long, short, value_name = "MODEL")]
    out: PathBuf,
    /// Leave out the valid inequalities (10)
    #[arg(long)]
    no_cuts: bool,
    #[command(flatten)]
    problem: ProblemFlags,
    #[command(flatten)]
    reading: ReadFlags,
}

pub(crate) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments { file, out, no_cuts, .. } = arguments;
    output::keep_apart(&[file], &[Some(out)])?;
    let format =
        if output::is_standard(out) { Some(ModelFormat::Lp) } else { ModelFormat::of_path(out) };
    if format.is_none()
        && out.extension().is_none_or(|ending| !ending.eq_ignore_ascii_case("costs"))
    {
        let cause = format!("--out {} must end in .mps or .lp, or in .costs", out.display());
        return Err(Failure::bad_input(cause));
    }
    let problem = arguments.problem.read(file, &arguments.problem.input(&arguments.reading))?;
    output::write_only(out, |writer| {
        let written = match format {
            Some(format) => mpb::export(&problem, format, !no_cuts, writer),
            None => mpb::write_costs(&problem, writer),
        };
        match written {
            Err(SolveError::Io(error)) => Err(error),
            other => other.map_err(io::Error::other),
        }
    })
}
