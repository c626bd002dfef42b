//! Working on subproblems with the cut LP: bound one, prune it or branch, and dive into its
//! children.

use super::worker::Worker;
use super::{Handover, Shared};
use crate::bound::Bound;
use crate::branching::{Brancher, PseudoCosts};
use crate::cuts::Cutter;
use crate::first_entry::Master;
use crate::frontier::Start;
use crate::lp::{Basis, Lp, Simplex};
use crate::model::Point;
use crate::subproblem::Subproblem;
use mpb_core::SolveError;

struct Tuning {
    /// A dive passes on a child whose bound is this share of the gap above the least bound that
    /// waits.
    dive_share: f64,
    /// But a child within this share of the cutoff is soon closed, and keeps the LP that it has,
    /// which costs as much to set up again as to branch on.
    nearly_closed: f64,
    /// A dive ends after this many branchings, so that the least bound gets its turn.
    longest_dive: usize,
    /// An LP sheds its banned columns when only this share is left.
    columns_left: f64,
    /// It sheds the rows that its copies have added when there are this many for each node.
    most_rows_per_node: usize,
    /// It is set up afresh after this many pivots, which clears its rounding errors.
    pivots_per_setup: usize,
    /// The networks that this LP closes are easy for the heuristics too, so it earns them less.
    effort_divisor: u64,
}

const TUNING: Tuning = Tuning {
    dive_share: 0.05,
    nearly_closed: 0.06,
    longest_dive: 100,
    columns_left: 0.8,
    most_rows_per_node: 20,
    pivots_per_setup: 2_000,
    effort_divisor: 3,
};

/// A subproblem with its LP.
struct Held {
    subproblem: Subproblem,
    lp: Lp,
}

/// One thread's means of working with the cut LP.
pub(super) struct Diver<'s> {
    shared: &'s Shared<'s>,
    handover: Handover,
    cutter: Cutter<'s>,
    simplex: Simplex,
    brancher: Brancher<'s>,
}

impl<'s> Diver<'s> {
    pub(super) fn new(
        shared: &'s Shared,
        pseudo_costs: &'s PseudoCosts,
        handover: Handover,
    ) -> Self {
        Self {
            shared,
            handover,
            cutter: Cutter::new(shared.context()),
            simplex: Simplex::default(),
            brancher: Brancher::new(shared.model, shared.control, pseudo_costs),
        }
    }

    /// Works on `first`, and depth first on those of its descendants that are about as promising
    /// as any, or nearly closed.
    pub(super) fn dive(
        &mut self,
        worker: &mut Worker,
        first: Subproblem,
        basis: &Basis,
    ) -> Result<(), SolveError> {
        let shared = self.shared;
        let lp = Lp::new(shared.model, &first.allowed, basis, &mut self.simplex);
        let mut in_hand = vec![Held { subproblem: first, lp }];
        self.cutter.move_elsewhere();
        for _ in 0..TUNING.longest_dive {
            let Some(held) = in_hand.pop() else { break };
            let children = self.expand(worker, held)?;
            let least_held =
                in_hand.iter().chain(&children).map(|held| held.subproblem.bound).min();
            let least_waiting = least_held.and_then(|bound| worker.hold(bound));
            let target = shared.incumbent.target() as f64;
            let is_promising = |bound: i64| {
                least_waiting.is_none_or(|least| {
                    (bound - least) as f64 <= (target - least as f64) * TUNING.dive_share
                })
            };
            let count = children.len();
            for (place, child) in children.into_iter().enumerate() {
                let is_nearly_closed =
                    child.lp.objective() >= target * (1.0 - TUNING.nearly_closed);
                let is_best = place + 1 == count;
                if is_nearly_closed || (is_best && is_promising(child.subproblem.bound)) {
                    in_hand.push(child);
                } else {
                    self.put_aside(worker, child);
                }
            }
            if in_hand.len() > 1 && shared.open.is_starved() {
                self.put_aside(worker, in_hand.remove(0));
            }
            shared.report();
            if shared.is_stopped() {
                break;
            }
        }
        for held in in_hand {
            self.put_aside(worker, held);
        }
        let pivots = std::mem::take(&mut self.simplex.pivots);
        shared.monitor.count(|counts| counts.pivots += pivots);
        Ok(())
    }

    /// Bounds a subproblem, and returns what is left open of it, with the least bound last.
    fn expand(&mut self, worker: &mut Worker, held: Held) -> Result<Vec<Held>, SolveError> {
        let Held { mut subproblem, mut lp } = held;
        let shared = self.shared;
        worker.count(&subproblem);
        let (point, is_cut_enough) = self.cutter.cut(&subproblem, &mut lp, &mut self.simplex);
        let effort = std::mem::take(&mut self.simplex.effort);
        worker.heuristics.earn(effort / TUNING.effort_divisor, &point)?;
        let bound = Bound::plain(shared.model, &subproblem.allowed, lp.terms());
        if shared.prune_or_fix(&mut subproblem, &bound)? {
            self.brancher.recycle(lp);
            return Ok(Vec::new());
        }
        let is_root_done = subproblem.number == 0 && is_cut_enough && !shared.is_stopped();
        if is_root_done && self.handover.is_due(shared, &subproblem) {
            // If the root comes back, it stays.
            self.handover = Handover::NEVER;
            let unit = shared.model.unit;
            let reached =
                unit.cost_of(unit.round_up(subproblem.bound)) + shared.control.fixed_cost();
            log::info!("the cut LP gives the bound {reached}, and the first-entry LP takes over");
            let master = Master::of_terms(shared.model, bound.terms).with_hint(point);
            worker.hold(subproblem.bound);
            worker.go_on_with(subproblem, Start::FirstEntryOnTrial(master));
            return Ok(Vec::new());
        }
        self.tidy(&subproblem, &mut lp);
        if shared.is_stopped() || !is_cut_enough {
            return Ok(vec![Held { subproblem, lp }]);
        }
        self.branch(subproblem, lp, &point)
    }

    /// Bans from `lp` the levels that `subproblem` has lost, and sheds what slows it.
    fn tidy(&mut self, subproblem: &Subproblem, lp: &mut Lp) {
        let model = self.shared.model;
        let allowed = &subproblem.allowed;
        let (columns, rows) = lp.matrix_size();
        // An LP that reached the target, where its duals fall short, has lost its accuracy too.
        let is_inaccurate = lp.pivots() > TUNING.pivots_per_setup
            || lp.objective() >= self.shared.incumbent.target() as f64;
        let is_wasteful = (allowed.count_ones(..) as f64) < TUNING.columns_left * columns as f64
            || rows > TUNING.most_rows_per_node * model.nodes;
        if is_inaccurate {
            *lp = Lp::new(model, allowed, &lp.basis(), &mut self.simplex);
        } else if is_wasteful {
            lp.narrow(model, allowed);
        } else {
            lp.restrict(model, allowed);
        }
    }

    /// Branches on `subproblem`, and returns the children that stay open, with the least bound
    /// last.
    fn branch(
        &mut self,
        subproblem: Subproblem,
        lp: Lp,
        point: &Point,
    ) -> Result<Vec<Held>, SolveError> {
        let shared = self.shared;
        let target = shared.incumbent.target();
        let chosen = self.brancher.choose(&subproblem, &lp, point, &mut self.simplex, target);
        self.brancher.recycle(lp);
        let chosen = chosen.ok_or_else(|| {
            SolveError::Failed("the LP failed on a subproblem with no choice left".to_owned())
        })?;

        let children = shared.branch(subproblem, &chosen.clause)?;
        let mut open = Vec::new();
        for (subproblem, lp) in children.into_iter().zip([chosen.assuming, chosen.denying]) {
            if lp.objective() >= shared.incumbent.target() as f64 {
                let bound = Bound::plain(shared.model, &subproblem.allowed, lp.terms());
                if shared.prune(&subproblem, bound.scaled, &bound.terms)? {
                    self.brancher.recycle(lp);
                    continue;
                }
            }
            open.push(Held { subproblem, lp });
        }
        open.sort_by(|a, b| b.lp.objective().total_cmp(&a.lp.objective()));
        Ok(open)
    }

    fn put_aside(&mut self, worker: &mut Worker, Held { subproblem, lp }: Held) {
        worker.put_aside(subproblem, Start::Cut(lp.basis()));
        self.brancher.recycle(lp);
    }
}
