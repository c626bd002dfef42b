//! What a runs CSV and the files beside it hold, before a study takes them up.

use super::{Journal, Lock};
use crate::manifest::Manifest;
use crate::traces::Traces;
use crate::{BenchError, Run, runs_csv};
use mpb_core::{Message, message, option};
use std::collections::BTreeSet;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

/// No other process can write them while this is held.
pub(crate) struct Stored {
    pub(super) path: PathBuf,
    /// It is there if there are runs.
    pub(crate) manifest: Option<Manifest>,
    pub(crate) runs: Vec<Run>,
    pub(super) traces: Option<Traces>,
    pub(super) lock: Lock,
}

impl Stored {
    /// A file that is not there holds no runs.
    pub(crate) fn read(path: &Path) -> Result<Self, BenchError> {
        if path.exists() && !path.is_file() {
            let cause = "a study is written to an ordinary file, to resume from";
            return Err(BenchError::in_file(path, cause));
        }
        let lock = Lock::take(path)?;
        let runs = existing_runs(path)?;
        let manifest = match Manifest::read_beside(path) {
            Err(error) if !runs.is_empty() => return Err(refusal(error.into())),
            read => read.ok(),
        };
        let traces = Traces::read_beside(path)?;
        Ok(Self { path: path.to_owned(), manifest, runs, traces, lock })
    }

    /// The journal of the study of `manifest`, if the runs all belong to that.
    pub(crate) fn take_up(self, mut manifest: Manifest) -> Result<Journal, BenchError> {
        if let Some(earlier) = &self.manifest {
            manifest.succeed(earlier, &self.runs);
            if !self.runs.is_empty()
                && let Some(obstacle) = earlier.obstacle_to_growth(&manifest, &self.runs)
            {
                let file = self.path.display().to_string();
                return Err(refusal(message!("{file} was made with {}", obstacle)));
            }
        }
        Ok(Journal::new(self, manifest))
    }
}

fn refusal(cause: Message) -> BenchError {
    BenchError::bad(message!(
        "{}. A study can grow, but runs with different settings are not mixed: give them as it \
         has them, repeat a changed method's runs with {}, or write to another file",
        cause,
        option("redo")
    ))
}

fn existing_runs(path: &Path) -> Result<Vec<Run>, BenchError> {
    let bytes = match std::fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
        read => read.map_err(|error| BenchError::in_file(path, error))?,
    };
    if runs_csv::header(&BTreeSet::new()).starts_with(&bytes) {
        return Ok(Vec::new());
    }
    let runs = runs_csv::parse(path, &bytes)?;
    // Rewriting would drop any columns that somebody has added.
    if !runs_csv::has_own_columns(&bytes) {
        return Err(BenchError::in_file(path, "its columns are not those that a study writes"));
    }
    Ok(runs)
}
