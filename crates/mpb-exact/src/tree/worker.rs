//! One thread's share of the search: bound a subproblem, then prune it or branch.

use crate::bound::Bound;
use crate::branching::Brancher;
use crate::cuts::Cutter;
use crate::lp::{Lp, Simplex};
use crate::model::{Model, Point, Terms};
use crate::primal::{Heuristics, Incumbent};
use crate::proof::Proof;
use crate::tree::{Next, OpenList, Subproblem};
use mpb_core::{Control, SolveError};
use std::sync::Arc;
use std::time::Duration;

/// How long a thread waits for a subproblem before it turns to searching.
const PATIENCE: Duration = Duration::from_millis(50);
/// A dive passes on a child whose bound is this share of the gap above the least bound that waits.
const DIVE_SHARE: f64 = 0.05;
/// But a child within this share of the cutoff is soon closed, and keeps the LP that it has, which
/// costs as much to set up again as to branch on.
const NEARLY_CLOSED: f64 = 0.06;
/// A dive ends after this many branchings, so that the least bound gets its turn.
const LONGEST_DIVE: usize = 100;
/// An LP sheds its banned columns when only this share is left, and the rows that its copies have
/// added when there are this many for each node.
const COLUMNS_LEFT: f64 = 0.8;
const MOST_ROWS_PER_NODE: usize = 20;
/// It is set up afresh after this many pivots, which clears its rounding errors.
const PIVOTS_PER_SETUP: usize = 2_000;

/// A subproblem with its LP.
type Held = (Subproblem, Lp);

pub(crate) struct Worker<'s, 'p, 'w> {
    number: usize,
    model: &'s Model<'s>,
    open: &'s OpenList,
    incumbent: &'s Incumbent<'s>,
    proof: &'s Proof<'w>,
    control: &'s Control,
    heuristics: Heuristics<'s, 'p>,
    cutter: Cutter<'s>,
    simplex: Simplex,
    brancher: Brancher<'s>,
    /// The subproblems that this thread keeps to itself, when the open list is full.
    stack: Vec<Subproblem>,
}

/// Wakes the other threads when this one ends, even by an error or a panic.
struct AbortGuard<'s>(&'s OpenList);

impl Drop for AbortGuard<'_> {
    fn drop(&mut self) {
        self.0.abandon();
    }
}

impl<'s, 'p, 'w> Worker<'s, 'p, 'w> {
    pub(crate) fn new(
        number: usize,
        model: &'s Model,
        open: &'s OpenList,
        incumbent: &'s Incumbent,
        proof: &'s Proof<'w>,
        control: &'s Control,
        (heuristics, brancher): (Heuristics<'s, 'p>, Brancher<'s>),
    ) -> Self {
        Self {
            number,
            model,
            open,
            incumbent,
            proof,
            control,
            heuristics,
            cutter: Cutter::new(model, incumbent, control),
            simplex: Simplex::default(),
            brancher,
            stack: Vec::new(),
        }
    }

    pub(crate) fn run(mut self) -> Result<(), SolveError> {
        let _guard = AbortGuard(self.open);
        while self.control.stop_reason().is_none() {
            let own = self.stack.pop().map(Next::Subproblem);
            match own.unwrap_or_else(|| self.open.next(self.number, PATIENCE)) {
                Next::Subproblem(subproblem) => self.dive(subproblem)?,
                Next::Wait => self.heuristics.fill_idle_time()?,
                Next::Done => break,
            }
            self.report();
        }
        self.stack.into_iter().for_each(|subproblem| self.open.push(subproblem));
        self.open.release(self.number);
        Ok(())
    }

    fn report(&self) {
        let unit = self.model.unit;
        let weight = self.open.weight(unit, self.incumbent.cutoff());
        self.control.report(self.incumbent.total_power(), Some(unit.power_of(weight)));
    }

    /// Works on `first`, and depth first on those of its descendants that are about as promising
    /// as any, or nearly closed.
    fn dive(&mut self, first: Subproblem) -> Result<(), SolveError> {
        let cutoff = self.incumbent.cutoff();
        if self.model.unit.round_up(first.bound) >= cutoff {
            return Ok(self.proof.leaf(first.number, cutoff, &Terms::new())?);
        }
        let lp = Lp::new(self.model, &first.allowed, &first.basis, &mut self.simplex);
        let mut in_hand = vec![(first, lp)];
        self.cutter.move_elsewhere();
        for _ in 0..LONGEST_DIVE {
            let Some((subproblem, lp)) = in_hand.pop() else { break };
            let mut children = self.expand(subproblem, lp)?;
            let held = in_hand.iter().chain(&children).map(|held| held.0.bound).min();
            let waiting = held.filter(|_| self.stack.is_empty());
            let waiting = waiting.and_then(|bound| self.open.hold(self.number, bound));
            let (best, target) = (children.pop(), self.incumbent.target() as f64);
            let is_nearly_closed = |lp: &Lp| lp.objective() >= target * (1.0 - NEARLY_CLOSED);
            let is_promising = |bound: i64| {
                waiting.is_none_or(|least| {
                    (bound - least) as f64 <= (target - least as f64) * DIVE_SHARE
                })
            };
            match children.pop() {
                Some(other) if is_nearly_closed(&other.1) => in_hand.push(other),
                Some((other, lp)) => self.keep(other, lp),
                None => {}
            }
            match best {
                Some(best) if is_nearly_closed(&best.1) || is_promising(best.0.bound) => {
                    in_hand.push(best);
                }
                Some((best, lp)) => self.keep(best, lp),
                None => {}
            }
            if in_hand.len() > 1 && self.open.is_starved() {
                let (oldest, lp) = in_hand.remove(0);
                self.keep(oldest, lp);
            }
            self.report();
            if self.control.stop_reason().is_some() {
                break;
            }
        }
        in_hand.into_iter().for_each(|(subproblem, lp)| self.keep(subproblem, lp));
        Ok(())
    }

    /// Bounds `subproblem`, and returns what is left open of it, with the least bound last.
    fn expand(&mut self, mut subproblem: Subproblem, mut lp: Lp) -> Result<Vec<Held>, SolveError> {
        let model = self.model;
        let (point, is_cut_enough) = self.cutter.cut(&subproblem, &mut lp, &mut self.simplex);
        self.heuristics.earn(std::mem::take(&mut self.simplex.effort), &point)?;
        let Some(bound) = self.prune_or_bound(&subproblem, &lp)? else {
            self.brancher.recycle(lp);
            return Ok(Vec::new());
        };
        let cutoff = self.incumbent.cutoff();
        let fixed = bound.fix(model, &mut subproblem.allowed, model.unit.parts_showing(cutoff));
        self.proof.fix(subproblem.number, cutoff, &fixed, &bound.terms)?;
        subproblem.bound = subproblem.bound.max(bound.parts);
        self.proof.note_bound(subproblem.number, subproblem.bound)?;
        self.proof.save_if_due(self.incumbent)?;

        let (allowed, (columns, rows)) = (&subproblem.allowed, lp.matrix_size());
        // An LP that reached the target, where its duals fall short, has lost its accuracy too.
        if lp.pivots() > PIVOTS_PER_SETUP || lp.objective() >= self.incumbent.target() as f64 {
            lp = Lp::new(model, allowed, &lp.basis(), &mut self.simplex);
        } else if (allowed.count_ones(..) as f64) < COLUMNS_LEFT * columns as f64
            || rows > MOST_ROWS_PER_NODE * model.nodes
        {
            lp.narrow(model, allowed);
        }
        lp.restrict(model, allowed);
        if self.control.stop_reason().is_some() || !is_cut_enough {
            return Ok(vec![(subproblem, lp)]);
        }
        self.branch(subproblem, lp, &point)
    }

    /// Prunes `subproblem` if the duals of `lp` allow it, and otherwise returns what they show.
    fn prune_or_bound(
        &self,
        subproblem: &Subproblem,
        lp: &Lp,
    ) -> Result<Option<Bound>, SolveError> {
        let cutoff = self.incumbent.cutoff();
        let bound = Bound::new(self.model, &subproblem.allowed, lp.terms());
        if self.model.unit.round_up(bound.parts) < cutoff {
            return Ok(Some(bound));
        }
        self.proof.leaf(subproblem.number, cutoff, &bound.terms)?;
        Ok(None)
    }

    /// Branches on `subproblem`, and returns the children that stay open, with the least bound last.
    fn branch(
        &mut self,
        subproblem: Subproblem,
        lp: Lp,
        point: &Point,
    ) -> Result<Vec<Held>, SolveError> {
        let (model, target) = (self.model, self.incumbent.target());
        let chosen = self.brancher.choose(&subproblem, (&lp, point), &mut self.simplex, target);
        self.brancher.recycle(lp);
        let chosen = chosen.ok_or_else(|| {
            SolveError::Failed("the LP failed on a subproblem with no choice left".to_owned())
        })?;

        let parent = subproblem.number;
        let assuming = Subproblem {
            number: self.open.new_number(),
            assumptions: subproblem.assumptions + 1,
            ..subproblem.clone()
        };
        let mut denying = Subproblem { number: self.open.new_number(), ..subproblem };
        for &(node, level) in &chosen.clause {
            denying.allowed.remove_range(model.columns_from(node, level));
        }
        self.proof.branch(parent, assuming.number, denying.number, &chosen.clause)?;

        let mut open = Vec::new();
        for (subproblem, lp) in [(assuming, chosen.assuming), (denying, chosen.denying)] {
            if lp.objective() < self.incumbent.target() as f64
                || self.prune_or_bound(&subproblem, &lp)?.is_some()
            {
                open.push((subproblem, lp));
            } else {
                self.brancher.recycle(lp);
            }
        }
        open.sort_by(|a, b| b.1.objective().total_cmp(&a.1.objective()));
        Ok(open)
    }

    fn keep(&mut self, mut subproblem: Subproblem, lp: Lp) {
        subproblem.basis = Arc::new(lp.basis());
        self.brancher.recycle(lp);
        if self.open.is_full() { self.stack.push(subproblem) } else { self.open.push(subproblem) }
    }
}
