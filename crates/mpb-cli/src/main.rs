//! The `mpb` binary.

use std::process::ExitCode;

fn main() -> ExitCode {
    mpb_cli::run(std::env::args_os()).into()
}
