//! A solution and the network that it claims to solve, as `verify` and `plot` take them.

use crate::flags::{self, ReadFlags};
use crate::problem_flags::ProblemFlags;
use crate::{Failure, console};
use mpb::{Instance, Network, Problem, ReadOptions, SavedResult, SolutionFile, Solved};
use std::path::{Path, PathBuf};

pub(crate) const FLAGS_OF_A_CLAIM: &str = "For a table, the problem and reading flags say what it \
    solves. A JSON result says so itself, and must have been made with any that are given.";

#[derive(clap::Args)]
pub(crate) struct Claim {
    /// The network
    file: PathBuf,
    /// A JSON result, which holds the problem's options; or a table of id,power or of id,parent,
    /// as text or JSON
    #[arg(value_name = "SOLUTION")]
    pub(crate) result: PathBuf,
    #[command(flatten)]
    problem: ProblemFlags,
    #[command(flatten)]
    reading: ReadFlags,
}

impl Claim {
    /// The files that the flags name.
    pub(crate) fn files(&self) -> Vec<&Path> {
        let mut files = self.reading.files_with(&self.file);
        files.push(&self.result);
        files
    }

    /// Reads both files, and checks all that needs no proof. The flags make the problem, unless
    /// the solution is a whole result, which must then agree with them.
    pub(crate) fn check(&self) -> Result<Solved, Failure> {
        let file = SolutionFile::read(&self.result)?;
        let input = self.problem.input(&self.reading);
        let instance = match file.result() {
            Some(saved) => self.instance_of(saved, &input)?,
            None => self.problem.read(&self.file, &input)?,
        };
        let rejected = |cause| rejection(&self.result, cause);
        let solved = Solved::from_file(instance, &file).map_err(rejected)?;
        for note in solved.notes() {
            console::tell(format_args!("note: {note}"));
        }
        if let Some(flag) = self.problem.ruling_out(solved.problem().options()) {
            return Err(rejection(&self.result, format!("the result was not made with {flag}")));
        }
        let options = self.problem.options_for(solved.problem().network())?;
        solved.ensure_made_with(&options, &input).map_err(rejected)?;
        Ok(solved)
    }

    /// What `saved` says that it solves. `given` may say where its links are now.
    fn instance_of(&self, saved: &SavedResult, given: &ReadOptions) -> Result<Instance, Failure> {
        let mut input = saved.input_for(&self.file);
        if input.links.is_some() && given.links.is_some() {
            input.links.clone_from(&given.links);
        }
        let reading = flags::read_network(&self.file, &input)?;
        let problem = saved.problem(reading.network.clone());
        let problem = problem.map_err(|cause| rejection(&self.result, cause))?;
        note_what_an_older_format_ignores(&reading.network, &problem);
        let instance = Instance::new(problem).with_file(self.file.display().to_string(), input);
        Ok(self.problem.with_files(instance, &reading.files))
    }
}

fn note_what_an_older_format_ignores(as_read: &Network, problem: &Problem) {
    let note = |formats, ignored| {
        console::tell(format_args!(
            "note: the result has format {formats}, so it takes no account of the file's {ignored}"
        ));
    };
    if as_read.has_cost_factors() && !problem.network().has_cost_factors() {
        note("1", "cost factors");
    }
    let is_barred = |node| as_read.never_relays(node) && !problem.is_source(node);
    if problem.nodes().any(|node| is_barred(node) && problem.may_relay(node)) {
        note("1 or 2", "relay column");
    }
    if as_read.has_equipment() && !problem.network().has_equipment() {
        note("1 or 2", "radios, antennas, sensitivities and least powers");
    }
}

pub(crate) fn rejection(path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::rejected(format!("{}: {cause}", path.display()))
}
