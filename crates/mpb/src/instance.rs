//! A problem, and the file that it came from.

use crate::error::Error;
use crate::files_in_use::FilesInUse;
use mpb_core::{Message, Network, Options, Problem};
use mpb_io::{ReadOptions, Reading, Run, describe_unreachable, read_network};
use std::path::Path;
use std::sync::Arc;

/// A note names at most this many of the destinations that are skipped.
const UNREACHABLE_NAMED: usize = 10;

/// A problem with the name of its file and the way that was read, which a result records so that
/// it can be verified. Clones share their data.
#[derive(Clone, Debug)]
pub struct Instance {
    problem: Arc<Problem>,
    name: String,
    input: ReadOptions,
    notes: Vec<Message>,
    pub(crate) files: FilesInUse,
}

/// Reads a network in any format, as a broadcast from its source at kappa 2. [`Instance::read`]
/// takes options.
pub fn read(path: impl AsRef<Path>) -> Result<Instance, Error> {
    Instance::read(path, &ReadOptions::default(), &Options::default())
}

impl Instance {
    /// A problem that came from no file.
    pub fn new(problem: Problem) -> Self {
        let mut input = ReadOptions::default();
        input.sensitivity = problem.network().sensitivity();
        Self {
            problem: Arc::new(problem),
            name: String::new(),
            input,
            notes: Vec::new(),
            files: FilesInUse::default(),
        }
    }

    /// Reads the network at `path`, or on standard input if that is `-`, and applies `options`.
    pub fn read(
        path: impl AsRef<Path>,
        input: &ReadOptions,
        options: &Options,
    ) -> Result<Self, Error> {
        let mut reading = read_network(path, input)?;
        reading.notes.extend(options.notes(&reading.network));
        Self::of_reading(reading, |network| Ok(Problem::new(network, options)?))
    }

    /// The problem that `make` makes of the network of `reading`. No result, proof or checkpoint
    /// will replace a file that went into it.
    #[doc(hidden)]
    pub fn of_reading(
        reading: Reading,
        make: impl FnOnce(Network) -> Result<Problem, Error>,
    ) -> Result<Self, Error> {
        let Reading { network, name, input, mut notes, files: paths, .. } = reading;
        let mut files = FilesInUse::default();
        for path in paths {
            files.add_input(path);
        }
        let problem = make(network)?;
        notes.extend(describe_unreachable(&problem, UNREACHABLE_NAMED).map(Message::from));
        Ok(Self { problem: Arc::new(problem), name, input, notes, files })
    }

    /// Its network, with where that came from.
    #[doc(hidden)]
    pub fn reading(&self) -> Reading {
        let mut reading = Reading::from(self.problem.network().clone());
        reading.name.clone_from(&self.name);
        reading.input.clone_from(&self.input);
        reading.files.clone_from(&self.files.inputs);
        reading
    }

    /// Refuses to write to `path` if the problem was read from it.
    #[doc(hidden)]
    pub fn ensure_free(&self, path: impl AsRef<Path>) -> std::io::Result<()> {
        self.files.ensure_free(path)
    }

    /// What is to be solved.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// What the reader skipped or guessed, for the user to check.
    pub fn notes(&self) -> &[Message] {
        &self.notes
    }

    /// The record of a run, as far as the file goes.
    pub(crate) fn run(&self) -> Run {
        Run::default().with_network(&self.name).with_input(self.input.clone())
    }
}
