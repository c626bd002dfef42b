//! A problem, and the file that it came from.

use crate::error::Error;
use crate::files_in_use::FilesInUse;
use mpb_core::{Options, Problem};
use mpb_io::{ReadOptions, Run, read_network};
use std::path::Path;
use std::sync::Arc;

/// A problem with the name of its file and the way that was read, which a result records so that
/// it can be verified. Clones share their data.
#[derive(Clone, Debug)]
pub struct Instance {
    problem: Arc<Problem>,
    name: String,
    input: ReadOptions,
    notes: Vec<String>,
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
        Self {
            problem: Arc::new(problem),
            name: String::new(),
            input: ReadOptions::default(),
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
        let reading = read_network(&path, input)?;
        let mut notes = reading.notes;
        notes.extend(options.notes(&reading.network));
        let instance = Self::new(Problem::new(reading.network, options)?);
        let name = path.as_ref().display().to_string();
        let instance =
            reading.files.iter().fold(instance.with_input_file(path), Self::with_input_file);
        Ok(Self { name, input: input.clone(), notes, ..instance })
    }

    /// Records that the network was read from the file `name` with `input`.
    #[must_use]
    pub fn with_file(self, name: impl Into<String>, input: ReadOptions) -> Self {
        let name = name.into();
        let instance = self.with_input_file(&name);
        Self { name, input, ..instance }
    }

    /// Notes another file that went into the problem, such as a radio's. Like the network's file,
    /// it is then never replaced by a result, a proof or a checkpoint.
    #[must_use]
    pub fn with_input_file(mut self, path: impl AsRef<Path>) -> Self {
        self.files.add_input(path);
        self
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
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The record of a run, as far as the file goes.
    pub(crate) fn run(&self) -> Run {
        Run::default().with_network(&self.name).with_input(self.input.clone())
    }
}
