//! The trace that a program writes: lines of `seconds,total_cost`, perhaps under a header.

use mpb_core::{SolveError, StopReason, TracePoint, Tracer};
use std::fs::File;
use std::io::Read;
use std::path::Path;

const MOST_BYTES: u64 = 64 << 20;

/// Gives `tracer` the points in the file at `path`, if the program has written one.
pub(super) fn read(path: &Path, reason: StopReason, tracer: &Tracer) -> Result<(), SolveError> {
    let fault = |cause: String| SolveError::Failed(format!("its trace{cause}"));
    if !path.is_file() {
        return Ok(());
    }
    let mut text = String::new();
    let size = File::open(path).and_then(|file| file.take(MOST_BYTES).read_to_string(&mut text));
    if size.map_err(|error| fault(format!(": {error}")))? as u64 == MOST_BYTES {
        return Err(fault(format!(" is past the limit of {} MiB", MOST_BYTES >> 20)));
    }
    // A program that was stopped may have been in the middle of a line.
    if reason != StopReason::Finished {
        text.truncate(text.rfind('\n').unwrap_or(0));
    }
    for (line, number) in text.trim_start_matches('\u{feff}').lines().zip(1..) {
        let is_header = number == 1 && line.starts_with(char::is_alphabetic);
        if is_header || line.trim().is_empty() || line.starts_with('#') {
            continue;
        }
        let cause = || fault(format!(", line {number}: give the seconds and then the total"));
        tracer.record(point(line).ok_or_else(cause)?);
    }
    Ok(())
}

fn point(line: &str) -> Option<TracePoint> {
    let cells = line.split([',', ' ', '\t']).filter(|cell| !cell.is_empty());
    let mut numbers =
        cells.map(|cell| cell.parse().ok().filter(|it| (0.0..=f64::MAX).contains(it)));
    Some(TracePoint::new(numbers.next()??, numbers.next()??, None))
}
