//! What the threads of a search share, and the steps that they take together with its proof.

use super::{OpenList, Proof};
use crate::bound::Bound;
use crate::context::Context;
use crate::first_entry::Crew;
use crate::incumbent::Incumbent;
use crate::model::{Clause, Model, Terms};
use crate::monitor::Monitor;
use crate::subproblem::Subproblem;
use mpb_core::{Control, StopReason};
use std::io;

pub(crate) struct Shared<'s> {
    pub(crate) model: &'s Model<'s>,
    pub(crate) control: &'s Control,
    pub(crate) incumbent: Incumbent<'s>,
    pub(crate) open: OpenList,
    pub(crate) proof: Proof<'s>,
    pub(crate) monitor: Monitor,
    pub(crate) crew: Crew,
    /// Whether the search ends once the root has branched.
    pub(crate) is_root_only: bool,
}

impl Shared<'_> {
    pub(super) fn context(&self) -> Context<'_> {
        let Self { model, control, incumbent, monitor, crew, .. } = self;
        Context { model, control, incumbent, monitor, crew }
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.control.stop_reason().is_some()
    }

    /// Closes `subproblem` if `terms`, which show the bound `scaled`, allow that.
    pub(super) fn prune(
        &self,
        subproblem: &Subproblem,
        scaled: i64,
        terms: &Terms,
    ) -> io::Result<bool> {
        let cutoff = self.incumbent.cutoff();
        let is_closed = self.model.unit.round_up(scaled) >= cutoff;
        if is_closed {
            self.proof.leaf(self.model, subproblem, cutoff, terms)?;
        }
        Ok(is_closed)
    }

    /// Closes `subproblem` if `bound` allows that, and says so. Otherwise it takes the bound, and
    /// loses the levels that the bound rules out.
    pub(super) fn prune_or_fix(
        &self,
        subproblem: &mut Subproblem,
        bound: &Bound,
    ) -> io::Result<bool> {
        if self.prune(subproblem, bound.scaled, &bound.terms)? {
            return Ok(true);
        }
        let cutoff = self.incumbent.cutoff();
        let target = self.model.unit.least_showing(cutoff);
        let mut allowed = subproblem.allowed.clone();
        let fixed = bound.fix(self.model, &mut allowed, target);
        if !fixed.is_empty() || bound.scaled > subproblem.bound {
            self.proof.fix(self.model, subproblem, cutoff, &fixed, &bound.terms)?;
            subproblem.allowed = allowed;
            subproblem.bound = subproblem.bound.max(bound.scaled);
            self.proof.note_bound(subproblem.number, subproblem.bound);
        }
        self.proof.save_if_due(&self.incumbent);
        Ok(false)
    }

    /// Splits `parent` into the child that assumes `clause` and the child that denies it.
    pub(super) fn branch(
        &self,
        parent: Subproblem,
        clause: &Clause,
    ) -> io::Result<[Subproblem; 2]> {
        let number = parent.number;
        if number == 0 {
            self.monitor.note_root_bound(parent.bound);
        }
        if self.is_root_only {
            self.control.stop(StopReason::WorkLimit);
        }
        let assuming = Subproblem {
            number: self.open.new_number(),
            assumptions: parent.assumptions + 1,
            ..parent.clone()
        };
        let mut denying = Subproblem { number: self.open.new_number(), ..parent };
        for &(node, level) in clause {
            denying.allowed.remove_range(self.model.columns_from(node, level));
        }
        self.proof.branch(number, assuming.number, denying.number, clause)?;
        Ok([assuming, denying])
    }

    /// The total that every solution has been shown to reach.
    pub(crate) fn lower_bound(&self) -> f64 {
        let unit = self.model.unit;
        unit.cost_of(self.open.weight(unit, self.incumbent.cutoff()))
    }

    /// Tells the listener and the log how far the search has come.
    pub(super) fn report(&self) {
        let total = self.incumbent.total_cost();
        let bound = self.lower_bound();
        self.control.report(total, Some(bound));
        self.monitor.log_if_due(total, bound, || self.open.count());
    }
}
