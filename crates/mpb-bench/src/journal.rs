//! A runs CSV that is being written, and that survives being killed at any moment.
//!
//! Rows are appended, each in one write, and a row cut short is dropped on the next opening. Any
//! other change replaces the file atomically. The file is closed first, as Windows requires.

mod lock;

use crate::manifest::Manifest;
use crate::reference::share_references;
use crate::runs_csv::{self, HEADER};
use crate::{BenchError, Run};
use lock::Lock;
use mpb_io::AtomicFile;
use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

pub(crate) struct Journal {
    path: PathBuf,
    manifest: Manifest,
    pub(crate) runs: Vec<Run>,
    /// Opened when a row is appended.
    appender: Option<File>,
    _lock: Lock,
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
        let lock = Lock::take(path)?;
        let mut runs = existing_runs(path)?;
        runs.retain(keeps);
        let earlier = Manifest::read_beside(path);
        let is_same = earlier.as_ref().is_ok_and(|earlier| *earlier == manifest);
        if !runs.is_empty()
            && let Some(obstacle) = earlier?.obstacle_to_growth(&manifest, &runs)
        {
            return Err(refusal(format!("{} was made with {obstacle}", path.display())));
        }
        // The rows go first: those that are left are true of both the old settings and the new.
        replace(path, &runs)?;
        if !is_same {
            write_manifest(&Manifest::path_beside(path), &manifest)?;
        }
        Ok(Self { path: path.to_owned(), manifest, runs, appender: None, _lock: lock })
    }

    pub(crate) fn append(&mut self, run: Run) -> Result<(), BenchError> {
        let written = self.append_line(&runs_csv::line(&run));
        written.map_err(|error| BenchError::writing(&self.path, error))?;
        self.runs.push(run);
        Ok(())
    }

    fn append_line(&mut self, line: &[u8]) -> io::Result<()> {
        let file = match self.appender.take() {
            Some(file) => file,
            None => OpenOptions::new().append(true).open(&self.path)?,
        };
        self.appender.insert(file).write_all(line)
    }

    /// Writes the rows anew: in the study's order, each with all that is known of its optimum.
    pub(crate) fn rewrite(&mut self) -> Result<(), BenchError> {
        self.manifest.sort(&mut self.runs);
        share_references(&mut self.runs);
        self.appender = None;
        Ok(replace(&self.path, &self.runs)?)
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

fn write_manifest(path: &Path, manifest: &Manifest) -> io::Result<()> {
    let mut file = AtomicFile::create(path)?;
    file.write_all((serde_json::to_string_pretty(manifest)? + "\n").as_bytes())?;
    file.commit()
}

fn replace(path: &Path, runs: &[Run]) -> io::Result<()> {
    let mut file = AtomicFile::create(path)?;
    file.write_all(HEADER.as_bytes())?;
    for run in runs {
        file.write_all(&runs_csv::line(run))?;
    }
    file.commit()
}
