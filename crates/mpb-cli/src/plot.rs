//! `mpb plot`.

use crate::Failure;
use crate::output;
use crate::verify::Claim;
use std::path::PathBuf;

pub(crate) const EXTENSIONS: &[&str] = &["svg", "png"];

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    claim: Claim,
    /// The picture, as .svg or .png
    #[arg(long, short, value_name = "FILE")]
    out: PathBuf,
}

pub(crate) fn run(Arguments { claim, out }: &Arguments) -> Result<(), Failure> {
    output::keep_apart(&[&claim.file, &claim.result], &[Some(out)])?;
    let format = output::result_format("--out", out, EXTENSIONS)?;
    let solved = claim.check()?;
    output::write_only(out, |writer| solved.write_to(writer, format))
}
