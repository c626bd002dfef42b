//! A runs CSV that is being written, and that survives being killed at any moment.
//!
//! Rows are appended, each in one write, and a row cut short is dropped on the next opening. Any
//! other change replaces the file atomically.
//! A run's trace is written before its row, and a trace with no row is dropped too.

mod lock;

use crate::manifest::Manifest;
use crate::reference::share_references;
use crate::traces::Traces;
use crate::{BenchError, Run, runs_csv};
use lock::Lock;
use mpb::TracePoint;
use mpb_core::{Message, message};
use mpb_io::AtomicFile;
use std::collections::BTreeSet;
use std::fs::OpenOptions;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

pub(crate) struct Journal {
    path: PathBuf,
    manifest: Manifest,
    pub(crate) runs: Vec<Run>,
    /// The figures that the file has columns for.
    figures: BTreeSet<String>,
    /// None if the study keeps none.
    traces: Option<Traces>,
    _lock: Lock,
}

impl Journal {
    /// Starts the file, or takes it up if its runs all belong to the study of `manifest`. Only the
    /// rows that `keeps` takes count, and the others are dropped.
    pub(crate) fn open(
        path: &Path,
        mut manifest: Manifest,
        keeps: impl Fn(&Run) -> bool,
    ) -> Result<Self, BenchError> {
        // Looked at before anything is created, so that a wrong name leaves no litter.
        if !existing_runs(path)?.is_empty() {
            Manifest::read_beside(path).map_err(|error| refusal(error.into()))?;
        }
        let lock = Lock::take(path)?;
        let mut runs = existing_runs(path)?;
        runs.retain(keeps);
        if !runs.is_empty() {
            let earlier = Manifest::read_beside(path)?;
            if let Some(obstacle) = earlier.obstacle_to_growth(&manifest, &runs) {
                return Err(refusal(message!(
                    "{} was made with {}",
                    path.display().to_string(),
                    obstacle
                )));
            }
            manifest.keep_fingerprints_of(&earlier, &runs);
        }
        manifest.describe(&mut runs);
        let mut traces = Traces::read_beside(path)?;
        if let Some(traces) = &mut traces {
            traces.keep_only(&runs);
        }
        let figures = BTreeSet::new();
        let mut journal = Self { path: path.into(), manifest, runs, figures, traces, _lock: lock };
        // The rows go first: those that are left are true of both the old settings and the new.
        journal.replace()?;
        if Manifest::read_beside(path).ok().as_ref() != Some(&journal.manifest) {
            write_manifest(path, &journal.manifest)?;
        }
        Ok(journal)
    }

    pub(crate) fn keeps_traces(&self) -> bool {
        self.traces.is_some()
    }

    /// Keeps traces from now on, also when the file is next opened.
    pub(crate) fn start_traces(&mut self) -> Result<(), BenchError> {
        self.traces.get_or_insert_default();
        Ok(self.replace()?)
    }

    /// Adds a run without writing it yet.
    pub(crate) fn add(&mut self, mut run: Run, trace: Option<Vec<TracePoint>>) {
        self.manifest.describe(std::slice::from_mut(&mut run));
        if let Some(trace) = trace {
            self.traces.get_or_insert_default().insert(&run, trace);
        }
        self.runs.push(run);
    }

    pub(crate) fn append(
        &mut self,
        run: Run,
        trace: Option<Vec<TracePoint>>,
    ) -> Result<(), BenchError> {
        let has_new_column = run.figures.keys().any(|name| !self.figures.contains(name));
        self.add(run, trace);
        let written =
            if has_new_column { self.replace().map_err(Into::into) } else { self.append_last() };
        if written.is_err() {
            self.runs.pop();
        }
        written
    }

    fn append_last(&self) -> Result<(), BenchError> {
        let run = self.runs.last().expect("a run has been added");
        if let Some(traces) = &self.traces {
            append_to(&Traces::path_beside(&self.path), &traces.lines_of(run))?;
        }
        append_to(&self.path, &runs_csv::line(run, &self.figures))
    }

    /// Writes the rows anew: in the study's order, each with all that is known of its optimum.
    pub(crate) fn rewrite(&mut self) -> Result<(), BenchError> {
        self.manifest.sort(&mut self.runs);
        share_references(&mut self.runs);
        Ok(self.replace()?)
    }

    fn replace(&mut self) -> io::Result<()> {
        self.figures = runs_csv::figure_names(&self.runs);
        self.write_rows(&self.path)
    }

    fn write_rows(&self, path: &Path) -> io::Result<()> {
        if let Some(traces) = &self.traces {
            write_whole(&Traces::path_beside(path), &traces.file(&self.runs))?;
        }
        let mut file = AtomicFile::create(path)?;
        file.write_all(&runs_csv::header(&self.figures))?;
        for run in &self.runs {
            file.write_all(&runs_csv::line(run, &self.figures))?;
        }
        file.commit()
    }

    /// Writes a copy of the rows, the traces and the settings under the name `path`.
    pub(crate) fn copy_to(&self, path: &Path) -> Result<(), BenchError> {
        write_manifest(path, &Manifest { is_copy: true, ..self.manifest.clone() })?;
        if self.traces.is_none() {
            // An earlier study of this name may have had some.
            _ = std::fs::remove_file(Traces::path_beside(path));
        }
        Ok(self.write_rows(path)?)
    }
}

fn refusal(cause: Message) -> BenchError {
    BenchError::bad(message!(
        "{}. A study can grow, but runs with different settings are not mixed: give all \
         that it has, as it has them, or write to another file",
        cause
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

fn write_manifest(runs: &Path, manifest: &Manifest) -> io::Result<()> {
    let text = serde_json::to_string_pretty(manifest)? + "\n";
    write_whole(&Manifest::path_beside(runs), text.as_bytes())
}

fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = AtomicFile::create(path)?;
    file.write_all(bytes)?;
    file.commit()
}

fn append_to(path: &Path, bytes: &[u8]) -> Result<(), BenchError> {
    let file = OpenOptions::new().append(true).open(path);
    file.and_then(|mut file| file.write_all(bytes))
        .map_err(|error| BenchError::writing(path, error))
}
