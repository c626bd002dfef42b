//! What one thread holds, whichever LP it is working with.

use super::{Handover, Shared};
use crate::bound::Bound;
use crate::first_entry::Master;
use crate::frontier::{Start, Waiting};
use crate::lp::Basis;
use crate::model::Terms;
use crate::primal::Heuristics;
use crate::subproblem::Subproblem;

/// What the two LPs' parts of a thread have in common.
pub(super) struct Worker<'s, 'p> {
    pub(super) number: usize,
    pub(super) shared: &'s Shared<'s>,
    pub(super) heuristics: Heuristics<'s, 'p>,
    /// The subproblems that this thread keeps to itself, and takes last in, first out.
    pub(super) stack: Vec<Waiting>,
    /// The number of the subproblem that it bounded last.
    last_bounded: Option<u64>,
}

impl<'s, 'p> Worker<'s, 'p> {
    pub(super) fn new(
        number: usize,
        shared: &'s Shared<'s>,
        heuristics: Heuristics<'s, 'p>,
    ) -> Self {
        Self { number, shared, heuristics, stack: Vec::new(), last_bounded: None }
    }

    /// Leaves `subproblem` for any thread, or keeps it if the open list is full.
    pub(super) fn put_aside(&mut self, subproblem: Subproblem, start: Start) {
        let waiting = Waiting { subproblem, start };
        if self.shared.open.is_full() {
            self.stack.push(waiting);
        } else {
            self.shared.open.push(waiting);
        }
    }

    /// Counts `subproblem` as bounded, unless it only goes on from a pause or from the other LP.
    pub(super) fn count(&mut self, subproblem: &Subproblem) {
        if self.last_bounded.replace(subproblem.number) != Some(subproblem.number) {
            self.shared.monitor.count(|counts| counts.tree_nodes += 1);
        }
    }

    /// Makes `subproblem` the next that this thread takes.
    pub(super) fn go_on_with(&mut self, subproblem: Subproblem, start: Start) {
        self.stack.push(Waiting { subproblem, start });
    }

    /// Notes that this thread holds nothing of less than `bound` besides its stack. Returns the
    /// least bound of the subproblems that wait, unless it is working depth first.
    pub(super) fn hold(&self, bound: i64) -> Option<i64> {
        if self.stack.is_empty() { self.shared.open.hold(self.number, bound) } else { None }
    }

    /// Goes on with a checkpoint's subproblem. If its `terms` fall well short of its bound without
    /// their losses, they are from the first-entry LP.
    pub(super) fn resume(&mut self, subproblem: Subproblem, terms: Terms, handover: Handover) {
        const SHORTFALL: f64 = 0.01;
        let model = self.shared.model;
        let plain = Bound::plain(model, &subproblem.allowed, terms);
        let needs_losses = (plain.scaled as f64) < (1.0 - SHORTFALL) * subproblem.bound as f64;
        let is_due = subproblem.number > 0 && handover.is_due(self.shared, &subproblem);
        let start = if (needs_losses || is_due) && model.problem.has_at_most_a_hop_limit() {
            Start::FirstEntry(Master::of_terms(model, plain.terms))
        } else {
            Start::Cut(Basis::of_slack(plain.terms.into_iter().map(|term| term.0)))
        };
        self.go_on_with(subproblem, start);
    }
}
