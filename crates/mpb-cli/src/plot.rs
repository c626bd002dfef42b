//! `mpb plot`.

use crate::Failure;
use crate::flags::ReadFlags;
use crate::output;
use crate::problem_flags::ProblemFlags;
use crate::verify::{Claim, FLAGS_OF_A_CLAIM};
use std::path::PathBuf;

pub(crate) const EXTENSIONS: &[&str] = &["svg", "png", "pdf"];

#[derive(clap::Args)]
#[command(after_help = FLAGS_OF_A_CLAIM)]
pub(crate) struct Arguments {
    #[command(flatten)]
    claim: Claim,
    /// The picture, as .svg, .png or .pdf
    #[arg(long, short, value_name = "FILE")]
    out: PathBuf,
    /// Leave out the title, for a figure with a caption of its own
    #[arg(long)]
    no_title: bool,
    #[command(flatten)]
    problem: ProblemFlags,
    #[command(flatten)]
    reading: ReadFlags,
}

pub(crate) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments { claim, out, no_title, problem, reading } = arguments;
    let mut inputs = problem.files_with(&claim.file);
    inputs.push(&claim.result);
    output::keep_apart(&inputs, &[Some(out)])?;
    let format = output::result_format("--out", out, EXTENSIONS)?;
    let solved = claim.check(problem, reading)?;
    output::write_only(out, |writer| match no_title {
        true => solved.write_untitled(writer, format),
        false => solved.write_to(writer, format),
    })
}
