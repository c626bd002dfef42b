//! Writing the steps of the search as it goes, to a proof and to a checkpoint.

use crate::bound::LevelRange;
use crate::checkpoint::{Line, Saver, Scale};
use crate::dominance::Dominated;
use crate::incumbent::Incumbent;
use crate::lock::lock;
use crate::model::{Clause, Model, Terms};
use crate::proof::{END, Header, Step, TermText};
use crate::subproblem::Subproblem;
use std::fmt::Display;
use std::io::{self, Write};
use std::sync::Mutex;

/// Takes the steps of the search, from any thread. With nowhere to write it does nothing.
pub(crate) struct Proof<'w> {
    writer: Option<Box<dyn SharedWriter + 'w>>,
    checkpoint: Option<&'w Saver<'w>>,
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

impl<'w> Proof<'w> {
    pub(crate) fn new(
        writer: Option<&'w mut (dyn Write + Send + '_)>,
        checkpoint: Option<&'w Saver<'w>>,
    ) -> Self {
        Self { writer: writer.map(|writer| Box::new(Mutex::new(writer)) as _), checkpoint }
    }

    /// Writes the header, and the scale from which a checkpoint can make one.
    pub(crate) fn begin(&self, model: &Model) -> io::Result<()> {
        if let Some(checkpoint) = self.checkpoint {
            checkpoint.append(&Line::Model(Scale::of(model)));
        }
        self.write_line(&Header::of_search(model.problem, model.unit))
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

    /// `case` is as it was before it lost the `ranges`.
    pub(crate) fn fix(
        &self,
        model: &Model,
        case: &Subproblem,
        weight: u64,
        ranges: &[LevelRange],
        terms: &Terms,
    ) -> io::Result<()> {
        self.step(|| Step::Fix {
            case: case.number,
            weight,
            ranges: ranges.to_vec(),
            terms: TermText::of(model, &case.allowed, terms),
        })
    }

    pub(crate) fn drop(&self, case: u64, (range, substitute): &Dominated) -> io::Result<()> {
        self.step(|| Step::Drop { case, range: *range, substitute: substitute.clone() })
    }

    pub(crate) fn leaf(
        &self,
        model: &Model,
        case: &Subproblem,
        weight: u64,
        terms: &Terms,
    ) -> io::Result<()> {
        self.step(|| Step::Leaf {
            case: case.number,
            weight,
            terms: TermText::of(model, &case.allowed, terms),
        })
    }

    /// Tells the checkpoint what the steps so far have shown of a subproblem, scaled.
    pub(crate) fn note_bound(&self, case: u64, bound: i64) {
        if let Some(checkpoint) = self.checkpoint {
            checkpoint.append(&Line::Bound { case, bound });
        }
    }

    pub(crate) fn save_if_due(&self, incumbent: &Incumbent) {
        if let Some(checkpoint) = self.checkpoint {
            checkpoint.save_if_due(|| tree_line(incumbent));
        }
    }

    /// Saves the checkpoint with the `open` subproblems still open, and closes them in the proof,
    /// at a `weight` that all have been shown to reach.
    pub(crate) fn finish(
        &self,
        incumbent: &Incumbent,
        open: &[Subproblem],
        weight: u64,
    ) -> io::Result<()> {
        if let Some(checkpoint) = self.checkpoint {
            checkpoint.finish(&tree_line(incumbent));
        }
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

    fn write_line(&self, line: &dyn Display) -> io::Result<()> {
        match &self.writer {
            Some(writer) => writer.write_line(line),
            None => Ok(()),
        }
    }

    /// Writes a step, which is made only if there is somewhere to write it.
    fn step<'t>(&self, make: impl FnOnce() -> Step<'t>) -> io::Result<()> {
        if self.writer.is_none() && self.checkpoint.is_none() {
            return Ok(());
        }
        let line = Line::Step(make());
        if let Some(checkpoint) = self.checkpoint {
            checkpoint.append(&line);
        }
        self.write_line(&line)
    }
}

fn tree_line(incumbent: &Incumbent) -> Line<'static> {
    let (cutoff, costs) = incumbent.record();
    Line::Tree { cutoff, costs }
}
