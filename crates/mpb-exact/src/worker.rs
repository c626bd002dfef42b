//! One thread's share of the search: bound a subproblem, then prune it or branch.

use crate::bound::Bound;
use crate::heuristics::Heuristics;
use crate::incumbent::Incumbent;
use crate::lp::Lp;
use crate::model::Model;
use crate::open_list::{Next, OpenList};
use crate::point::Point;
use crate::proof::Proof;
use crate::row::Terms;
use crate::subproblem::Subproblem;
use crate::{branching, cutting};
use mpb_core::{Control, SolveError};
use std::sync::Arc;
use std::time::Duration;

/// How long a thread waits for a subproblem before it turns to searching.
const PATIENCE: Duration = Duration::from_millis(50);
/// A dive ends when its bound is this share of the gap above the least bound that waits.
const DIVE_SHARE: f64 = 0.3;
/// An LP is set up afresh when only this share of its columns is left, and after this many
/// branchings, which clears its rounding errors.
const COLUMNS_LEFT: f64 = 0.6;
const BRANCHINGS_PER_SETUP: usize = 16;

pub(crate) struct Worker<'s, 'p, 'w> {
    number: usize,
    model: &'s Model<'s>,
    open: &'s OpenList,
    incumbent: &'s Incumbent<'s>,
    proof: &'s Proof<'s, 'w>,
    control: &'s Control,
    heuristics: Heuristics<'s, 'p>,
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
        proof: &'s Proof<'s, 'w>,
        control: &'s Control,
        heuristics: Heuristics<'s, 'p>,
    ) -> Self {
        Self { number, model, open, incumbent, proof, control, heuristics, stack: Vec::new() }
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
        Ok(())
    }

    fn report(&self) {
        let (unit, cutoff) = (self.model.unit, self.incumbent.cutoff());
        let weight = self.open.bound().map_or(cutoff, |parts| unit.round_up(parts).min(cutoff));
        self.control.report(self.incumbent.total_power(), Some(unit.power_of(weight)));
    }

    /// Works on `subproblem`, and on down into its children while they are about as promising as any.
    fn dive(&mut self, mut subproblem: Subproblem) -> Result<(), SolveError> {
        let model = self.model;
        let cutoff = self.incumbent.cutoff();
        if model.unit.round_up(subproblem.bound) >= cutoff {
            return Ok(self.proof.leaf(subproblem.number, cutoff, &Terms::new())?);
        }
        let mut lp = Lp::new(model, &subproblem.allowed, &subproblem.basis);
        let mut average = Point::new();
        for depth in 1.. {
            let (point, is_cut_enough) = cutting::cut(
                model,
                &subproblem,
                &mut lp,
                &mut average,
                self.incumbent,
                self.control,
            );
            self.heuristics.earn(std::mem::take(&mut lp.effort), &point)?;
            let Some(bound) = self.prune_or_bound(&subproblem, &lp)? else { return Ok(()) };
            let cutoff = self.incumbent.cutoff();
            let fixed = bound.fix(model, &mut subproblem.allowed, model.unit.parts_showing(cutoff));
            self.proof.fix(subproblem.number, cutoff, &fixed, &bound.terms)?;
            subproblem.bound = subproblem.bound.max(bound.parts);
            if self.control.stop_reason().is_some() || !is_cut_enough {
                break;
            }
            if lp.restrict(&subproblem.allowed) < COLUMNS_LEFT || depth % BRANCHINGS_PER_SETUP == 0
            {
                lp = Lp::new(model, &subproblem.allowed, &lp.basis());
            }
            let Some(child) = self.branch(subproblem, lp, &point)? else { return Ok(()) };
            (subproblem, lp) = child;
            self.report();
            if self.stack.is_empty()
                && let Some(waiting) = self.open.hold(self.number, subproblem.bound)
                && subproblem.bound - waiting
                    > ((self.incumbent.target() - waiting) as f64 * DIVE_SHARE) as i64
            {
                break;
            }
        }
        self.keep(subproblem, &lp);
        Ok(())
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

    /// Branches on `subproblem`, and returns the child to go on with, if one is left open.
    fn branch(
        &mut self,
        subproblem: Subproblem,
        mut lp: Lp,
        point: &Point,
    ) -> Result<Option<(Subproblem, Lp)>, SolveError> {
        let model = self.model;
        let chosen = branching::choose(
            model,
            &subproblem,
            &mut lp,
            point,
            self.incumbent.target(),
            self.control,
        );
        let chosen = chosen.ok_or_else(|| {
            SolveError::Failed("the LP failed on a subproblem with no choice left".to_owned())
        })?;
        self.heuristics.earn(lp.effort, point)?;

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
            }
        }
        open.sort_by(|a, b| b.1.objective().total_cmp(&a.1.objective()));
        let next = open.pop();
        open.into_iter().for_each(|(subproblem, lp)| self.keep(subproblem, &lp));
        Ok(next)
    }

    fn keep(&mut self, mut subproblem: Subproblem, lp: &Lp) {
        subproblem.basis = Arc::new(lp.basis());
        if self.open.is_full() { self.stack.push(subproblem) } else { self.open.push(subproblem) }
    }
}
