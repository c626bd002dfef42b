//! The first-entry bound, by column and cut generation.
//!
//! The cut LP credits a transmission for every row that it meets. Yet the message has to come to
//! the sender first, along a *feeder*, and on its way it has met some of those rows already. Here a
//! column is a transmission with its feeder, and meets only the rows that it is the first to meet.
//!
//! Each *round* improves the solution of the master LP a little, seeks columns, and separates. Only
//! after a *stretch* of rounds are the losses found in full. The LP is never solved exactly, and need
//! not be: any multipliers give a bound once their losses are known.

mod column;
mod crew;
mod master;
mod matrix;
mod pdhg;
mod pricing;
mod row_order;
mod separation;
#[cfg(test)]
mod tests;
mod trials;

pub(crate) use crew::Crew;
pub(crate) use master::Master;

use crate::bound::Bound;
use crate::context::Context;
use crate::model::Terms;
use column::Column;
use fixedbitset::FixedBitSet;
use pricing::{Guess, Hops, Pricer, Rests};
use row_order::RowOrder;
use separation::Separator;
use std::time::{Duration, Instant};

struct Tuning {
    /// A stretch has a round for so many nodes, within these limits.
    nodes_per_round: usize,
    fewest_rounds: usize,
    most_rounds: usize,
    /// With its estimate within this share of the target, a round seeks columns at every level.
    near_target: f64,
    /// Within this share no more rows are sought, so that the bound can catch up.
    at_target: f64,
    /// The work of a hop that pricing tries, and of a piece of the matrix in an iteration, in the
    /// simplex's units.
    effort_per_hop: u64,
    effort_per_piece: u64,
}

const TUNING: Tuning = Tuning {
    nodes_per_round: 20,
    fewest_rounds: 7,
    most_rounds: 10,
    near_target: 0.002,
    at_target: 0.0003,
    effort_per_hop: 20,
    effort_per_piece: 1,
};

/// One thread's means of working on first-entry LPs.
pub(crate) struct FirstEntry<'s> {
    context: Context<'s>,
    order: RowOrder,
    rests: Rests,
    separator: Separator<'s>,
    /// How long the last stretch took to find its bound.
    pricing_time: Duration,
    /// Counts the work done, in the units of the simplex's effort.
    pub(crate) effort: u64,
}

impl<'s> FirstEntry<'s> {
    pub(crate) fn new(context: Context<'s>) -> Self {
        Self {
            context,
            order: RowOrder::new(context.model),
            rests: Rests::new(context.model),
            separator: Separator::new(context),
            pricing_time: Duration::ZERO,
            effort: 0,
        }
    }

    /// Takes from `master` the columns whose levels are not `allowed`, and finds new feeders for
    /// those with such a hop. Closes its cuts for the hops that are left, and returns those.
    pub(crate) fn restrict(&mut self, allowed: &FixedBitSet, master: &mut Master) -> Hops {
        let model = self.context.model;
        let hops = Hops::new(model, allowed);
        master.close_cuts(model, &hops, 0);
        let is_new = master.column_count() == 0;
        let terms = master.terms(model);
        let pricer = pricer(self.context, &hops, master);
        let unfed = master.take_unfed(model, allowed);
        master.add_columns(pricer.feed(&terms, &unfed));
        if is_new {
            master.add_unused_columns(pricer.first_columns(terms));
        }
        hops
    }

    /// Makes a stretch of rounds, and returns the bound that they give.
    pub(crate) fn bound(&mut self, allowed: &FixedBitSet, master: &mut Master) -> Bound {
        let Context { model, control, incumbent, .. } = self.context;
        let hops = self.restrict(allowed, master);
        let rounds =
            (model.nodes / TUNING.nodes_per_round).clamp(TUNING.fewest_rounds, TUNING.most_rounds);
        let mut best = Guess { terms: Terms::new(), scaled: i64::MIN };
        let mut has_cut = false;
        for _ in 0..rounds {
            let started = Instant::now();
            let guess = self.improve(&hops, master);
            let target = incumbent.target();
            if guess.scaled >= target {
                let bound = self.price(&hops, master, guess.terms);
                if bound.scaled >= target {
                    return bound;
                }
                best = std::cmp::max_by_key(
                    best,
                    Guess { terms: bound.terms, scaled: bound.scaled },
                    |it| it.scaled,
                );
            } else if guess.scaled > best.scaled {
                best = guess;
            }
            if !is_within(master, target, TUNING.at_target) && control.stop_reason().is_none() {
                has_cut |= self.separate(&hops, master);
            }
            // The rounds are lost unless there is time to find their bound.
            let needed = 2 * (self.pricing_time + started.elapsed());
            if control.stop_reason().is_some()
                || control.time_left().is_some_and(|left| left < needed)
            {
                break;
            }
        }
        let started = Instant::now();
        let terms = if has_cut { master.mean_terms(model) } else { best.terms };
        let mut bound = self.price(&hops, master, terms);
        self.pricing_time = started.elapsed();
        let pricer = pricer(self.context, &hops, master);
        pricer.add_losses_for_fixing(&mut bound, master.variables(), incumbent.target());
        self.take(&pricer, master, Vec::new());
        bound
    }

    /// Improves the LP's solution, and seeks columns for its duals.
    fn improve(&mut self, hops: &Hops, master: &mut Master) -> Guess {
        let Context { model, incumbent, monitor, .. } = self.context;
        debug_assert!(master.are_cuts_closed(model, hops));
        let iterations = master.improve(model, hops, &self.order) as u64;
        monitor.count(|counts| counts.iterations += iterations);
        self.effort += iterations * master.size() as u64 * TUNING.effort_per_piece;
        let is_near_target = is_within(master, incumbent.target(), TUNING.near_target);
        master.shed(model, is_near_target);
        let pricer = pricer(self.context, hops, master);
        let rests = (!is_near_target).then_some(&mut self.rests);
        let (guess, columns) = pricer.seek(master.terms(model), rests);
        self.take(&pricer, master, columns);
        guess
    }

    /// The bound of `terms`, or of a multiple. The LP gets the columns that this finds.
    fn price(&mut self, hops: &Hops, master: &mut Master, terms: Terms) -> Bound {
        let pricer = pricer(self.context, hops, master);
        let (bound, columns) = pricer.price(terms);
        self.take(&pricer, master, columns);
        bound.best_multiple(self.context.model)
    }

    /// Adds the `columns` that `pricer` has found, and counts its work.
    fn take(&mut self, pricer: &Pricer, master: &mut Master, columns: Vec<Column>) {
        self.effort += pricer.hops_tried() * TUNING.effort_per_hop;
        self.context.monitor.count(|counts| counts.columns += columns.len() as u64);
        master.add_unused_columns(columns);
    }

    /// Adds violated rows, and says whether there were any.
    fn separate(&mut self, hops: &Hops, master: &mut Master) -> bool {
        let Context { model, monitor, .. } = self.context;
        let first_new = master.row_count();
        let cuts = self.separator.add_cuts(master);
        if cuts > 0 {
            master.close_cuts(model, hops, first_new);
        }
        monitor.count(|counts| counts.cuts += cuts as u64);
        cuts > 0
    }
}

fn pricer<'p>(context: Context<'p>, hops: &'p Hops, master: &Master) -> Pricer<'p> {
    Pricer::new(context.model, context.control, context.crew, hops, &master.point())
}

/// Whether the LP's estimate is at most this `share` below the `target`.
fn is_within(master: &Master, target: i64, share: f64) -> bool {
    master.estimate() >= (1.0 - share) * target as f64
}
