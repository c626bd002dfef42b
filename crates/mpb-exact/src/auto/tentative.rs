//! `auto` on a large network with few links or few levels, where the LP is only worth a try.
//!
//! It proves many such networks at once. On the others it may take longer than there is to pass the
//! quick bounds, and the tree gains most from one long search.

use crate::closing::{before_closing, close};
use crate::dual::best::{best_dual, conclude, path_dual};
use crate::exact::{first_search_moves, prove};
use crate::parameters::ExactParameters;
use crate::tree::BranchAndCut;
use mpb_core::{Control, Outcome, SolveError, StopReason};
use mpb_heuristics::Searcher;
use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

struct Tuning {
    /// The share of the time for the first search, and then that in which the quick bounds are
    /// sought. They use about half of it.
    search_share: f64,
    bound_share: f64,
    /// The share of the time that is kept for a search, in case there is no proof by then.
    closing_share: f64,
    /// The same if the quick bound is already this share of the first total.
    hopeful_closing_share: f64,
    hopeful_bound: f64,
}

const TUNING: Tuning = Tuning {
    search_share: 0.1,
    bound_share: 0.3,
    closing_share: 0.55,
    hopeful_closing_share: 0.25,
    hopeful_bound: 0.97,
};

/// Takes the better of the quick bound and that of the branch-and-cut.
pub(super) fn solve(
    searcher: &Searcher,
    parameters: &ExactParameters,
    mut proof: Option<&mut (dyn Write + Send)>,
    control: &Control,
) -> Result<Outcome, SolveError> {
    let problem = searcher.problem();
    let searching = control.with_share_of_time(TUNING.search_share);
    let first_search = parameters.for_search().with_work_budget(first_search_moves(problem));
    let first = searcher.search(&first_search, &searching)?.solution().clone();
    let bounding = &control.with_share_of_time(TUNING.bound_share);
    let quick = best_dual(searcher, &first, path_dual(searcher, bounding), bounding);
    quick.announce(&first, control);
    if quick.proves(&first) {
        return conclude(problem, first, &quick, StopReason::Finished, proof);
    }

    let is_hopeful = quick.value >= TUNING.hopeful_bound * first.total_cost();
    let share = if is_hopeful { TUNING.hopeful_closing_share } else { TUNING.closing_share };
    let floor = quick.safe_value();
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
        outcome = conclude(problem, tree, &quick, outcome.stop_reason(), proof)?;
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
