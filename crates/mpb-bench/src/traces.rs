//! The traces of a study's runs, in one CSV file beside them.

use crate::run::Key;
use crate::runs_csv::record;
use crate::{BenchError, Run};
use mpb::TracePoint;
use mpb_io::{AtomicFile, guard_csv_text, unguard_csv_text};
use std::collections::HashMap;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

const HEADER: &str = "network,method,seed,seconds,total_cost,lower_bound\n";

type Row = (String, String, u64, f64, f64, Option<f64>);

#[derive(Default)]
pub(crate) struct Traces(HashMap<Key, Vec<TracePoint>>);

impl Traces {
    /// `runs.traces.csv` for `runs.csv`.
    pub(crate) fn path_beside(runs: &Path) -> PathBuf {
        crate::manifest::beside(runs, "traces.csv")
    }

    /// None if there is no such file. A last line that was cut short is left out.
    pub(crate) fn read_beside(runs: &Path) -> Result<Option<Self>, BenchError> {
        let path = Self::path_beside(runs);
        let bytes = match std::fs::read(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            read => read.map_err(|error| BenchError::in_file(&path, error))?,
        };
        if !bytes.starts_with(HEADER.trim_end().as_bytes()) {
            return Err(BenchError::in_file(&path, "line 1: these are not the traces of a study"));
        }
        let whole_lines = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
        let mut traces = Self::default();
        let mut reader = csv::Reader::from_reader(&bytes[..whole_lines]);
        for (row, line) in reader.deserialize::<Row>().zip(2..) {
            let fault = |cause| BenchError::in_file(&path, format!("line {line}: {cause}"));
            let row = row.map_err(|error| fault(error.to_string()))?;
            traces.add_row(row).map_err(|cause| fault(cause.to_owned()))?;
        }
        Ok(Some(traces))
    }

    fn add_row(&mut self, row: Row) -> Result<(), &'static str> {
        let (network, method, seed, seconds, total, bound) = row;
        if ![seconds, total].iter().chain(&bound).all(|value| (0.0..=f64::MAX).contains(value)) {
            return Err("times and totals must be finite and 0 or more");
        }
        let key = (unguard_csv_text(&network).into(), unguard_csv_text(&method).into(), seed);
        let trace = self.0.entry(key).or_default();
        if trace.last().is_some_and(|last| seconds < last.seconds || total > last.total_cost) {
            return Err("the time has fallen or the total has risen since the run's last line");
        }
        trace.push(TracePoint::new(seconds, total, bound));
        Ok(())
    }

    pub(crate) fn of(&self, run: &Run) -> Option<&[TracePoint]> {
        self.0.get(&run.key()).map(Vec::as_slice)
    }

    pub(crate) fn replace(&mut self, run: &Run, trace: Option<Vec<TracePoint>>) {
        match trace {
            Some(trace) => self.0.insert(run.key(), trace),
            None => self.0.remove(&run.key()),
        };
    }

    /// Forgets the traces of all but these `runs`.
    pub(crate) fn keep_only(&mut self, runs: &[Run]) {
        self.0 = runs.iter().filter_map(|run| self.0.remove_entry(&run.key())).collect();
    }

    /// The lines of the trace of `run`, if it has one.
    pub(crate) fn lines_of(&self, run: &Run) -> Vec<u8> {
        let network = guard_csv_text(&run.network);
        let method = guard_csv_text(&run.method);
        let line = |point: &TracePoint| {
            record((
                &network,
                &method,
                run.seed,
                point.seconds,
                point.total_cost,
                point.lower_bound,
            ))
        };
        self.of(run).into_iter().flatten().flat_map(line).collect()
    }

    /// Writes the whole file that belongs to the runs CSV at `path`, for these `runs`.
    pub(crate) fn write_beside<'r>(
        &self,
        path: &Path,
        runs: impl Iterator<Item = &'r Run>,
    ) -> io::Result<()> {
        let mut file = AtomicFile::create(Self::path_beside(path))?;
        file.write_all(HEADER.as_bytes())?;
        for run in runs {
            file.write_all(&self.lines_of(run))?;
        }
        file.commit()
    }
}
