//! `mpb plot`.

use crate::Failure;
use crate::claim::{Claim, FLAGS_OF_A_CLAIM};
use crate::output;
use std::path::PathBuf;

pub(crate) const EXTENSIONS: &[&str] = &["svg", "png", "pdf"];

#[derive(clap::Args)]
#[command(after_help = FLAGS_OF_A_CLAIM)]
pub(crate) struct Arguments {
    /// The picture, as .svg, .png or .pdf
    #[arg(long, short, value_name = "FILE")]
    out: PathBuf,
    /// Leave out the title, for a figure with a caption of its own
    #[arg(long)]
    no_title: bool,
    #[command(flatten)]
    claim: Claim,
}

pub(crate) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments { claim, out, no_title } = arguments;
    let format = output::result_format("--out", out, EXTENSIONS)?;
    let solved = claim.check(None, Some(out))?;
    output::write_only(out, |writer| match no_title {
        true => solved.write_untitled(writer, format),
        false => solved.write_to(writer, format),
    })
}
