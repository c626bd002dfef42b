//! Running a program to its end or its limit, and leaving nothing of it behind.
//!
//! It writes to files and not to pipes, which a process that it has left running would hold open.

use super::group::Group;
use crate::stopwatch::Stopwatch;
use mpb_core::{Control, SolveError, StopReason};
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

/// How long a program has to print its solution once it is asked to stop.
const GRACE: Duration = Duration::from_millis(500);
/// It is looked at after a hundredth of its time so far, within these limits.
const SHORTEST_WAIT: Duration = Duration::from_micros(100);
const LONGEST_WAIT: Duration = Duration::from_millis(10);
/// A program that writes more than this is stopped before it fills the disk.
const MOST_OUTPUT: u64 = 16 << 20;
const MOST_OUTPUT_PER_NODE: u64 = 256;
const MOST_LOG: u64 = 256 << 20;
/// How much of the end of its standard error is searched for the cause of a failure.
const LOG_TAIL: u64 = 400;

/// What the program printed, and whether it ended by itself.
pub(super) fn run(
    program: &str,
    arguments: &[OsString],
    nodes: usize,
    stopwatch: &mut Stopwatch,
) -> Result<(Vec<u8>, StopReason), SolveError> {
    let mut output = tempfile::tempfile()?;
    let mut log = tempfile::tempfile()?;
    let mut command = Command::new(program);
    command
        .args(arguments)
        .stdin(Stdio::null())
        .stdout(output.try_clone()?)
        .stderr(log.try_clone()?);
    let most_output = MOST_OUTPUT + MOST_OUTPUT_PER_NODE * nodes as u64;
    let is_flooding =
        || Ok(output.metadata()?.len() > most_output || log.metadata()?.len() > MOST_LOG);
    let mut group = None;
    let (status, reason) = stopwatch.time(|control| {
        let started = Group::start(&mut command)
            .map_err(|error| SolveError::Failed(format!("cannot run {program}: {error}")))?;
        wait(group.insert(started), control, is_flooding)
    })?;
    // Ending what it has left running is no part of its time.
    drop(group);
    if reason == StopReason::Finished && !status.success() {
        return Err(SolveError::Failed(format!("it ended with {status}{}", last_words(&mut log)?)));
    }
    let mut printed = Vec::new();
    output.rewind()?;
    output.take(most_output).read_to_end(&mut printed)?;
    Ok((printed, reason))
}

fn last_words(log: &mut File) -> io::Result<String> {
    let mut tail = Vec::new();
    log.seek(SeekFrom::Start(log.metadata()?.len().saturating_sub(LOG_TAIL)))?;
    log.take(LOG_TAIL).read_to_end(&mut tail)?;
    let tail = String::from_utf8_lossy(&tail);
    Ok(tail.trim().lines().next_back().map(|line| format!("; {}", line.trim())).unwrap_or_default())
}

fn wait(
    group: &mut Group,
    control: &Control,
    is_flooding: impl Fn() -> io::Result<bool>,
) -> Result<(ExitStatus, StopReason), SolveError> {
    let started = Instant::now();
    let mut reason = StopReason::Finished;
    let mut asked_to_stop: Option<Instant> = None;
    loop {
        let status = group.try_wait()?;
        if is_flooding()? {
            let cause = "it printed far more than a solution, and was stopped";
            return Err(SolveError::Failed(cause.to_owned()));
        }
        if let Some(status) = status {
            return Ok((status, reason));
        }
        if let Some(since) = asked_to_stop {
            if since.elapsed() >= GRACE {
                group.kill();
            }
        } else if let Some(stop_reason) = control.stop_reason() {
            reason = stop_reason;
            asked_to_stop = Some(Instant::now());
            group.ask_to_stop();
        }
        std::thread::sleep((started.elapsed() / 100).clamp(SHORTEST_WAIT, LONGEST_WAIT));
    }
}
