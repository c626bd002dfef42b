//! A runs CSV that is being written, and that survives being killed at any moment.
//!
//! Rows are appended, each in one write, and a row cut short is dropped on the next opening. Any
//! other change replaces the file atomically. The lock is on the settings file, and on its
//! replacement too when the study grows; the system releases it when the process dies.

use crate::manifest::Manifest;
use crate::reference::share_references;
use crate::runs_csv::{self, HEADER};
use crate::{BenchError, Run};
use mpb_io::AtomicFile;
use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

pub(crate) struct Journal {
    path: PathBuf,
    manifest: Manifest,
    pub(crate) runs: Vec<Run>,
    appender: File,
    _locks: Vec<File>,
}

impl Journal {
    /// Starts the file, or takes it up if its runs all belong to the study of `manifest`. Only the
    /// rows that `keeps` takes count, and the others are dropped.
    pub(crate) fn open(
        path: &Path,
        manifest: Manifest,
        keeps: impl Fn(&Run) -> bool,
    ) -> Result<Self, BenchError> {
        // Looked at before anything is created, so that a wrong name leaves no litter.
        if !existing_runs(path)?.is_empty() {
            Manifest::read_beside(path).map_err(|error| refusal(error.to_string()))?;
        }
        let mut locks = vec![lock(path)?];
        let mut runs = existing_runs(path)?;
        runs.retain(keeps);
        let settings_path = Manifest::path_beside(path);
        let earlier = read_manifest(&mut locks[0], &settings_path);
        let is_same = earlier.as_ref().is_ok_and(|earlier| *earlier == manifest);
        if !runs.is_empty()
            && let Some(obstacle) = earlier?.obstacle_to_growth(&manifest, &runs)
        {
            return Err(refusal(format!("{} was made with {obstacle}", path.display())));
        }
        // The rows go first: those that are left are true of both the old settings and the new.
        let appender = replace(path, &runs)?;
        if !is_same {
            write_manifest(&settings_path, &manifest)?;
            locks.push(lock(path)?);
        }
        Ok(Self { path: path.to_owned(), manifest, runs, appender, _locks: locks })
    }

    pub(crate) fn append(&mut self, run: Run) -> Result<(), BenchError> {
        let written = self.appender.write_all(&runs_csv::line(&run));
        written.map_err(|error| BenchError::writing(&self.path, error))?;
        self.runs.push(run);
        Ok(())
    }

    /// Writes the rows anew: in the study's order, each with all that is known of its optimum.
    pub(crate) fn rewrite(&mut self) -> Result<(), BenchError> {
        self.manifest.sort(&mut self.runs);
        share_references(&mut self.runs);
        self.appender = replace(&self.path, &self.runs)?;
        Ok(())
    }
}

fn refusal(cause: String) -> BenchError {
    BenchError::BadInput(format!(
        "{cause}. A study can grow, but runs with different settings are not mixed: give all that it has, as it has them, or write to another file"
    ))
}

fn existing_runs(path: &Path) -> Result<Vec<Run>, BenchError> {
    if path.exists() && !path.is_file() {
        return Err(BenchError::in_file(
            path,
            "a study is written to an ordinary file, to resume from",
        ));
    }
    let bytes = match std::fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
        read => read.map_err(|error| BenchError::in_file(path, error))?,
    };
    if HEADER.as_bytes().starts_with(&bytes) {
        return Ok(Vec::new());
    }
    let runs = runs_csv::parse(path, &bytes)?;
    // Rewriting would drop any columns that somebody has added.
    if !runs_csv::has_own_columns(&bytes) {
        return Err(BenchError::in_file(path, "its columns are not those that a study writes"));
    }
    Ok(runs)
}

/// Locks the settings file of the runs at `path`, which is made if need be.
fn lock(path: &Path) -> Result<File, BenchError> {
    let settings_path = Manifest::path_beside(path);
    let file = OpenOptions::new().read(true).append(true).create(true).open(&settings_path);
    let file = file.map_err(|error| BenchError::writing(&settings_path, error))?;
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => {
            Err(BenchError::in_file(path, "another process is writing this study"))
        }
        // Some cluster file systems have no locks, which is no reason to refuse the work.
        _ => Ok(file),
    }
}

fn read_manifest(file: &mut File, path: &Path) -> Result<Manifest, BenchError> {
    let text = io::read_to_string(file).map_err(|error| BenchError::in_file(path, error))?;
    Manifest::parse(path, &text)
}

fn write_manifest(path: &Path, manifest: &Manifest) -> io::Result<()> {
    let mut file = AtomicFile::create(path)?;
    file.write_all((serde_json::to_string_pretty(manifest)? + "\n").as_bytes())?;
    file.commit()
}

/// Replaces the file with `runs`, and opens it for more.
fn replace(path: &Path, runs: &[Run]) -> Result<File, BenchError> {
    let mut file = AtomicFile::create(path)?;
    file.write_all(HEADER.as_bytes())?;
    runs.iter().try_for_each(|run| file.write_all(&runs_csv::line(run)))?;
    file.commit()?;
    OpenOptions::new().append(true).open(path).map_err(|error| BenchError::writing(path, error))
}
