//! `auto` on a large weighted connected cover that is within reach of the LP.
//!
//! The LP proves many such covers at once. On the others it may take longer than there is to pass
//! the local bound, and the tree gains most from one long search.

use crate::closing::{before_closing, close};
use crate::dual::best::conclude;
use crate::dual::local::local_dual;
use crate::exact::{first_search_moves, prove};
use crate::parameters::ExactParameters;
use crate::tree::BranchAndCut;
use mpb_core::{Control, Outcome, SolveError, StopReason};
use mpb_heuristics::{Searcher, TransmissionGraph};
use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

struct Tuning {
    /// The first search and then the local bound may each take this share of the time.
    first_share: f64,
    /// The share of the time that is kept for a search, in case there is no proof by then.
    closing_share: f64,
    /// The same if the local bound is already this share of the first total.
    hopeful_closing_share: f64,
    hopeful_bound: f64,
}

const TUNING: Tuning = Tuning {
    first_share: 0.1,
    closing_share: 0.55,
    hopeful_closing_share: 0.25,
    hopeful_bound: 0.97,
};

/// Takes the better of the local bound and that of the branch-and-cut.
pub(super) fn solve(
    searcher: &Searcher,
    graph: &TransmissionGraph,
    parameters: &ExactParameters,
    mut proof: Option<&mut (dyn Write + Send)>,
    control: &Control,
) -> Result<Outcome, SolveError> {
    let problem = searcher.problem();
    let briefly = || control.with_share_of_time(TUNING.first_share);
    let first_search = parameters.for_search().with_work_budget(first_search_moves(problem));
    let first = searcher.search(&first_search, &briefly())?.solution().clone();
    let local = local_dual(graph, first.total_cost(), proof.is_some(), &briefly());
    local.announce(&first, control);
    if local.proves(&first) {
        return conclude(problem, first, &local, StopReason::Finished, proof);
    }

    let is_hopeful = local.value >= TUNING.hopeful_bound * first.total_cost();
    let share = if is_hopeful { TUNING.hopeful_closing_share } else { TUNING.closing_share };
    let floor = local.safe_value();
    let has_passed = Arc::new(AtomicBool::new(false));
    let proving = above_floor(floor, has_passed.clone(), before_closing(problem, share, control));
    let solver = BranchAndCut::new(searcher, parameters, &proving);
    let hold = |writer| HeldProof { writer, text: Vec::new(), has_passed: &has_passed };
    let mut held = proof.as_deref_mut().map(hold);
    let mut outcome = prove(problem, &solver, &first, held.as_mut().map(|it| it as _), None)?;
    let is_better = outcome.lower_bound().is_some_and(|bound| bound > floor);
    if is_better || has_passed.load(Ordering::Relaxed) {
        held.map_or(Ok(()), |mut held| held.release())?;
    } else {
        let tree = outcome.solution().clone();
        outcome = conclude(problem, tree, &local, outcome.stop_reason(), proof)?;
    }
    close(searcher, parameters, outcome, control)
}

/// `control` for a run whose bounds count as at least `floor`. It notes when one has passed that.
fn above_floor(floor: f64, has_passed: Arc<AtomicBool>, control: Control) -> Control {
    control.clone().with_listener(move |progress| {
        let bound = progress.lower_bound.unwrap_or(0.0);
        has_passed.fetch_or(bound > floor, Ordering::Relaxed);
        control.report(progress.total_cost, Some(bound.max(floor)));
    })
}

/// Keeps a proof in memory until its bound has passed another's, and from then on writes it.
struct HeldProof<'a, W> {
    writer: W,
    text: Vec<u8>,
    has_passed: &'a AtomicBool,
}

impl<W: Write> HeldProof<'_, W> {
    fn release(&mut self) -> io::Result<()> {
        self.writer.write_all(&std::mem::take(&mut self.text))?;
        self.writer.flush()
    }
}

impl<W: Write> Write for HeldProof<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.text.extend(bytes);
        if self.has_passed.load(Ordering::Relaxed) {
            self.writer.write_all(&self.text)?;
            self.text.clear();
        }
        Ok(bytes.len())
    }

    /// Only [`release`](Self::release) flushes.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
