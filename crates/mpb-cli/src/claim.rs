//! A solution and the network that it claims to solve, as `verify` and `plot` take them.

use crate::failure::Failure;
use crate::flags::{Flags, OfProblem};
use crate::{console, output, reading};
use mpb::{Message, SolutionFile, Solved, message};
use std::path::{Path, PathBuf};

pub(crate) const FLAGS_OF_A_CLAIM: &str = "For a table, the problem and reading flags say what it \
    solves. A JSON result says so itself, and must have been made with any that are given.";

#[derive(clap::Args)]
pub(crate) struct Claim {
    /// The network
    file: PathBuf,
    /// A JSON result, which holds the problem's options; or a table of id,power or id,power_dbm or
    /// id,parent, as text or JSON
    #[arg(value_name = "SOLUTION")]
    pub(crate) result: PathBuf,
    #[command(flatten)]
    flags: Flags<OfProblem>,
}

impl Claim {
    /// Reads both files, and checks all that needs no proof. The command also reads `input` and
    /// writes `output`, if there are any.
    pub(crate) fn check(
        &self,
        input: Option<&Path>,
        output: Option<&Path>,
    ) -> Result<Solved, Failure> {
        let given = self.flags.given()?;
        let inputs: Vec<&Path> =
            given.files().chain([&*self.file, &*self.result]).chain(input).collect();
        output::keep_apart(&inputs, &[output])?;
        let file = SolutionFile::read(&self.result)?;
        let reading = reading::read_network(&self.file, &given.input_for(&self.file, &file))?;
        let rejected = |cause| rejection(&self.result, cause);
        let instance = given.instance_for(reading, &file).map_err(|cause| match cause {
            mpb::Error::Rejected(_) => rejected(cause),
            _ => cause.into(),
        })?;
        output::keep_apart_from(&instance, &[output])?;
        console::tell_notes(instance.notes());
        let solved = Solved::from_file(instance, &file).map_err(rejected)?;
        console::tell_notes(solved.notes());
        Ok(solved)
    }
}

pub(crate) fn rejection(path: &Path, cause: impl Into<Message>) -> Failure {
    Failure::rejected(message!("{}: {}", path.display().to_string(), cause))
}
