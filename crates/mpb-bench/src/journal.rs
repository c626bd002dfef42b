//! A runs CSV that is being written, and that survives being killed at any moment.
//!
//! Rows are appended, each in one write, and a row cut short is dropped on the next opening. Any
//! other change replaces the file atomically.
//! A run's trace is written before its row, and a trace with no row is dropped too.

mod lock;
mod stored;

pub(crate) use lock::Lock;
pub(crate) use stored::Stored;

use crate::manifest::{Index, Manifest};
use crate::reference::{Reference, share_references};
use crate::run::Key;
use crate::traces::Traces;
use crate::{BenchError, Run, runs_csv};
use mpb::TracePoint;
use mpb_io::AtomicFile;
use std::collections::{BTreeSet, HashMap};
use std::fs::OpenOptions;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

/// Changes to rows are held back, so that rewriting takes at most one part in this many of the
/// time. A kill then loses only work that the next opening does again.
const TIME_PER_REWRITE: u32 = 20;

pub(crate) struct Journal {
    path: PathBuf,
    pub(crate) manifest: Manifest,
    index: Index,
    pub(crate) runs: Vec<Run>,
    /// Where each of the rows is that it was opened with.
    places: HashMap<Key, usize>,
    /// The figures that the file has columns for.
    figures: BTreeSet<String>,
    /// None if the study keeps none.
    pub(crate) traces: Option<Traces>,
    /// By network, what its rows are yet to be told of its optimum.
    revisions: HashMap<String, Reference>,
    /// Whether the file lacks changes to its rows.
    is_behind: bool,
    next_rewrite: Instant,
    _lock: Lock,
}

impl Journal {
    /// Nothing is written until [`begin`](Self::begin).
    fn new(stored: Stored, manifest: Manifest) -> Self {
        let Stored { path, mut runs, mut traces, lock, .. } = stored;
        let index = Index::of(&manifest);
        for run in &mut runs {
            index.describe(run);
        }
        if let Some(traces) = &mut traces {
            traces.keep_only(&runs);
        }
        Self {
            path,
            manifest,
            index,
            places: runs.iter().map(Run::key).zip(0..).collect(),
            runs,
            figures: BTreeSet::new(),
            traces,
            revisions: HashMap::new(),
            is_behind: true,
            next_rewrite: Instant::now(),
            _lock: lock,
        }
    }

    /// Writes the rows that it was opened with, and its settings.
    pub(crate) fn begin(&mut self) -> io::Result<()> {
        // The rows go first: those that are left are true of both the old settings and the new.
        self.rewrite()?;
        self.manifest.write_beside(&self.path)
    }

    /// Adds a run without writing it yet, or puts it in the place of the row that it repeats.
    pub(crate) fn add(&mut self, mut run: Run, trace: Option<Vec<TracePoint>>) {
        self.index.describe(&mut run);
        if trace.is_some() || self.traces.is_some() {
            self.traces.get_or_insert_default().replace(&run, trace);
        }
        match self.places.get(&run.key()) {
            Some(&place) => self.runs[place] = run,
            None => self.runs.push(run),
        }
    }

    /// Adds a run, and writes it.
    pub(crate) fn record(
        &mut self,
        run: Run,
        trace: Option<Vec<TracePoint>>,
    ) -> Result<(), BenchError> {
        let has_new_column = run.figures.keys().any(|name| !self.figures.contains(name));
        let rows = self.runs.len();
        self.add(run, trace);
        if has_new_column {
            self.rewrite()?;
        } else if let Some(run) = self.runs.get(rows) {
            self.append(run)?;
        } else {
            self.is_behind = true;
        }
        Ok(self.catch_up()?)
    }

    /// Gives the rows of `network` another reference.
    pub(crate) fn revise(&mut self, network: &str, reference: Reference) -> io::Result<()> {
        self.revisions.insert(network.to_owned(), reference);
        self.is_behind = true;
        self.catch_up()
    }

    fn catch_up(&mut self) -> io::Result<()> {
        if self.is_behind && Instant::now() >= self.next_rewrite { self.rewrite() } else { Ok(()) }
    }

    fn append(&self, run: &Run) -> Result<(), BenchError> {
        if let Some(traces) = &self.traces {
            append_to(&Traces::path_beside(&self.path), &traces.lines_of(run))?;
        }
        append_to(&self.path, &runs_csv::line(run, &self.figures))
    }

    /// Writes the rows anew: in the study's order, each with all that is known of its optimum.
    pub(crate) fn finish(&mut self) -> io::Result<()> {
        self.apply_revisions();
        self.places.clear();
        self.index.sort(&mut self.runs);
        share_references(&mut self.runs);
        self.rewrite()
    }

    fn apply_revisions(&mut self) {
        for run in &mut self.runs {
            if let Some(reference) = self.revisions.get(&run.network) {
                reference.describe(run);
            }
        }
        self.revisions.clear();
    }

    fn rewrite(&mut self) -> io::Result<()> {
        let started = Instant::now();
        self.apply_revisions();
        self.figures = runs_csv::figure_names(&self.runs);
        self.write_rows(&self.path, |_| true)?;
        self.is_behind = false;
        self.next_rewrite = started + TIME_PER_REWRITE * started.elapsed();
        Ok(())
    }

    fn write_rows(&self, path: &Path, is_wanted: impl Fn(&Run) -> bool) -> io::Result<()> {
        let runs = || self.runs.iter().filter(|run| is_wanted(run));
        if let Some(traces) = &self.traces {
            traces.write_beside(path, runs())?;
        }
        let mut file = AtomicFile::create(path)?;
        file.write_all(&runs_csv::header(&self.figures))?;
        for run in runs() {
            file.write_all(&runs_csv::line(run, &self.figures))?;
        }
        file.commit()
    }

    /// Writes a copy of some rows, their traces and the settings under the name `path`.
    pub(crate) fn copy_to(&self, path: &Path, is_wanted: impl Fn(&Run) -> bool) -> io::Result<()> {
        Manifest { is_copy: true, ..self.manifest.clone() }.write_beside(path)?;
        if self.traces.is_none() {
            // The user may have deleted the study's own.
            _ = std::fs::remove_file(Traces::path_beside(path));
        }
        self.write_rows(path, is_wanted)
    }
}

fn append_to(path: &Path, bytes: &[u8]) -> Result<(), BenchError> {
    let file = OpenOptions::new().append(true).open(path);
    file.and_then(|mut file| file.write_all(bytes))
        .map_err(|error| BenchError::writing(path, error))
}
