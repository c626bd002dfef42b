//! `mpb radios`.

use crate::{Failure, console};
use mpb::Radio;
use std::path::PathBuf;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Print this one as JSON, to edit and give to --radio as a file
    name: Option<PathBuf>,
}

pub(crate) fn run(Arguments { name }: &Arguments) -> Result<(), Failure> {
    let text = match name {
        Some(name) => Radio::find(name)?.to_json(),
        None => Radio::built_in().iter().map(Radio::to_string).collect::<Vec<_>>().join("\n"),
    };
    Ok(console::print(|out| out.write_all(text.as_bytes()))?)
}
