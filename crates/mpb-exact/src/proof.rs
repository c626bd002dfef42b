//! Writing the steps of the search as it goes, to a proof and to a checkpoint.

mod step;
mod words;

pub(crate) use step::{END, Header, Step};
pub(crate) use words::{Hexadecimal, Pair, TermText, Words};

use crate::bound::LevelRange;
use crate::checkpoint::{Line, Log, Scale};
use crate::dominance::Dominated;
use crate::lock::lock;
use crate::model::{Clause, Model, Terms};
use crate::primal::Incumbent;
use crate::tree::Subproblem;
use std::fmt::Display;
use std::io::{self, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// A checkpoint is saved soon after a run starts, and then ever less often, up to this interval.
const FIRST_SAVE: Duration = Duration::from_millis(500);
const SAVE_INTERVAL: Duration = Duration::from_secs(30);

/// Takes the steps of the search, from any thread. With nowhere to write it does nothing.
pub(crate) struct Proof<'w> {
    writer: Option<Box<dyn SharedWriter + 'w>>,
    checkpoint: Option<Mutex<Checkpoint>>,
}

/// A writer that threads take turns at.
trait SharedWriter: Sync {
    fn write_line(&self, line: &dyn Display) -> io::Result<()>;

    fn flush(&self) -> io::Result<()>;
}

impl<W: Write + Send> SharedWriter for Mutex<W> {
    fn write_line(&self, line: &dyn Display) -> io::Result<()> {
        let text = format!("{line}\n");
        lock(self).write_all(text.as_bytes())
    }

    fn flush(&self) -> io::Result<()> {
        lock(self).flush()
    }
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
            writer: writer.map(|writer| Box::new(Mutex::new(writer)) as _),
            checkpoint: log.map(checkpoint),
        }
    }

    /// Writes the header, and the scale from which a checkpoint can make one.
    pub(crate) fn begin(&self, model: &Model) -> io::Result<()> {
        self.in_log(|log| log.append(&Line::Model(Scale::of(model))))?;
        let header = Header { format: Header::NEWEST, nodes: model.nodes, unit: model.unit };
        self.writer.as_ref().map_or(Ok(()), |writer| writer.write_line(&header))
    }

    pub(crate) fn branch(
        &self,
        case: u64,
        assuming: u64,
        denying: u64,
        clause: &Clause,
    ) -> io::Result<()> {
        self.step(|| Step::Branch { case, assuming, denying, clause: clause.clone() })
    }

    pub(crate) fn fix(
        &self,
        case: u64,
        weight: u64,
        ranges: &[LevelRange],
        terms: &Terms,
    ) -> io::Result<()> {
        self.step(|| Step::Fix {
            case,
            weight,
            ranges: ranges.to_vec(),
            terms: TermText::of(terms),
        })
    }

    pub(crate) fn drop(&self, case: u64, (range, substitute): &Dominated) -> io::Result<()> {
        self.step(|| Step::Drop { case, range: *range, substitute: substitute.clone() })
    }

    pub(crate) fn leaf(&self, case: u64, weight: u64, terms: &Terms) -> io::Result<()> {
        self.step(|| Step::Leaf { case, weight, terms: TermText::of(terms) })
    }

    /// Tells the checkpoint what the steps so far have shown of a subproblem, scaled.
    pub(crate) fn note_bound(&self, case: u64, bound: i64) -> io::Result<()> {
        self.in_log(|log| log.append(&Line::Bound { case, bound }))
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
        &self,
        incumbent: &Incumbent,
        open: &[Subproblem],
        weight: u64,
    ) -> io::Result<()> {
        self.in_log(|log| save(log, incumbent, false))?;
        if let Some(writer) = &self.writer {
            for subproblem in open {
                let terms = TermText::default();
                writer.write_line(&Step::Leaf { case: subproblem.number, weight, terms })?;
            }
            writer.write_line(&END)?;
            writer.flush()?;
        }
        Ok(())
    }

    fn in_log(&self, write: impl FnOnce(&mut Log) -> io::Result<()>) -> io::Result<()> {
        self.checkpoint.as_ref().map_or(Ok(()), |checkpoint| write(&mut lock(checkpoint).log))
    }

    /// Writes a step, which is made only if there is somewhere to write it.
    fn step<'t>(&self, make: impl FnOnce() -> Step<'t>) -> io::Result<()> {
        if self.writer.is_none() && self.checkpoint.is_none() {
            return Ok(());
        }
        let line = Line::Step(make());
        self.in_log(|log| log.append(&line))?;
        self.writer.as_ref().map_or(Ok(()), |writer| writer.write_line(&line))
    }
}

/// The incumbent is read while `log` is held, so that it warrants every step that is saved.
fn save(log: &mut Log, incumbent: &Incumbent, is_running: bool) -> io::Result<()> {
    let (cutoff, costs) = incumbent.record();
    log.append(&Line::Tree { cutoff, costs })?;
    log.save(is_running)
}
