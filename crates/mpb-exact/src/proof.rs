//! Writing the steps of the search as it goes, to a proof and to a checkpoint.

pub(crate) mod notation;

use crate::bound::LevelRange;
use crate::checkpoint::Log;
use crate::dominance::Dominated;
use crate::model::{Clause, Model, Terms};
use crate::primal::Incumbent;
use crate::tree::Subproblem;
use notation::{header, tree_line, write_pairs, write_terms};
use std::fmt::{self, Write as _};
use std::io::{self, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// A checkpoint is saved soon after a run starts, and then ever less often, up to this interval.
const FIRST_SAVE: Duration = Duration::from_millis(500);
const SAVE_INTERVAL: Duration = Duration::from_secs(30);

/// Takes the steps of the search, from any thread. With nowhere to write it does nothing.
pub(crate) struct Proof<'w> {
    writer: Option<Mutex<&'w mut (dyn Write + Send + 'w)>>,
    checkpoint: Option<Mutex<Checkpoint>>,
}

struct Checkpoint {
    log: Log,
    saved: Instant,
    interval: Duration,
}

impl<'w> Proof<'w> {
    pub(crate) fn new(writer: Option<&'w mut (dyn Write + Send + '_)>, log: Option<Log>) -> Self {
        let checkpoint =
            |log| Mutex::new(Checkpoint { log, saved: Instant::now(), interval: FIRST_SAVE });
        Self {
            writer: writer.map(|writer| Mutex::new(writer as _)),
            checkpoint: log.map(checkpoint),
        }
    }

    /// Writes the header. Only a proof that `drops` levels needs format 2.
    pub(crate) fn begin(&self, model: &Model, drops: bool) -> io::Result<()> {
        self.in_log(|log| log.append_model(model))?;
        let header = header(1 + u32::from(drops), model.nodes, model.unit.power, model.unit.parts);
        self.line(|line| line.write_str(&header))
    }

    pub(crate) fn branch(
        &self,
        subproblem: u64,
        assuming: u64,
        denying: u64,
        clause: &Clause,
    ) -> io::Result<()> {
        self.line(|line| {
            write!(line, "branch {subproblem} {assuming} {denying}")?;
            write_pairs(line, clause)
        })
    }

    pub(crate) fn fix(
        &self,
        subproblem: u64,
        weight: u64,
        ranges: &[LevelRange],
        terms: &Terms,
    ) -> io::Result<()> {
        self.line(|line| {
            write!(line, "fix {subproblem} {weight}")?;
            ranges.iter().try_for_each(|range| write!(line, " {range}"))?;
            line.push_str(" by");
            write_terms(line, terms)
        })
    }

    pub(crate) fn drop(&self, subproblem: u64, (range, substitute): &Dominated) -> io::Result<()> {
        self.line(|line| {
            write!(line, "drop {subproblem} {range} for")?;
            write_pairs(line, substitute)
        })
    }

    pub(crate) fn leaf(&self, subproblem: u64, weight: u64, terms: &Terms) -> io::Result<()> {
        self.line(|line| {
            write!(line, "leaf {subproblem} {weight}")?;
            write_terms(line, terms)
        })
    }

    /// Tells the checkpoint what the steps so far have shown of a subproblem, in parts.
    pub(crate) fn note_bound(&self, subproblem: u64, parts: i64) -> io::Result<()> {
        self.in_log(|log| log.append(&format!("bound {subproblem} {parts}")))
    }

    pub(crate) fn save_if_due(&self, incumbent: &Incumbent) -> io::Result<()> {
        let Some(mut checkpoint) = self.checkpoint.as_ref().map(lock) else { return Ok(()) };
        if checkpoint.saved.elapsed() >= checkpoint.interval {
            save(&mut checkpoint.log, incumbent, true)?;
            checkpoint.saved = Instant::now();
            checkpoint.interval = SAVE_INTERVAL.min(2 * checkpoint.interval);
        }
        Ok(())
    }

    /// Saves the checkpoint with the `open` subproblems still open, and closes them in the proof,
    /// at a `weight` that all have been shown to reach.
    pub(crate) fn finish(
        mut self,
        incumbent: &Incumbent,
        open: &[Subproblem],
        weight: u64,
    ) -> io::Result<()> {
        self.in_log(|log| save(log, incumbent, false))?;
        self.checkpoint = None;
        open.iter()
            .try_for_each(|subproblem| self.leaf(subproblem.number, weight, &Terms::new()))?;
        self.line(|line| line.write_str("end"))?;
        self.writer.map_or(Ok(()), |writer| lock(&writer).flush())
    }

    fn in_log(&self, write: impl FnOnce(&mut Log) -> io::Result<()>) -> io::Result<()> {
        self.checkpoint.as_ref().map_or(Ok(()), |checkpoint| write(&mut lock(checkpoint).log))
    }

    fn line(&self, compose: impl FnOnce(&mut String) -> fmt::Result) -> io::Result<()> {
        if self.writer.is_none() && self.checkpoint.is_none() {
            return Ok(());
        }
        let mut line = String::new();
        compose(&mut line).map_err(io::Error::other)?;
        self.in_log(|log| log.append(&line))?;
        line.push('\n');
        self.writer.as_ref().map_or(Ok(()), |writer| lock(writer).write_all(line.as_bytes()))
    }
}

/// The incumbent is read while `log` is held, so that it warrants every step that is saved.
fn save(log: &mut Log, incumbent: &Incumbent, is_running: bool) -> io::Result<()> {
    let (cutoff, powers) = incumbent.record();
    log.append(&tree_line(cutoff, &powers))?;
    log.save(is_running)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
