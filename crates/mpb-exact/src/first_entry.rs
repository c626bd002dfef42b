//! The first-entry bound, by column and cut generation.
//!
//! The cut LP credits a transmission for every cut that it enters. Yet the message has to come to
//! the sender first, along a *feeder*, and on its way it has entered some of those cuts already.
//! Here a column is a transmission with its feeder, and meets only the cuts that it is the first to
//! enter.
//!
//! Each *round* improves the solution of the master LP a little, prices, and separates. The LP is
//! never solved exactly, and need not be: any multipliers give a bound once their losses are known.

mod column;
mod master;
mod matrix;
mod pdhg;
mod pricing;
mod rounds;
mod separation;
#[cfg(test)]
mod tests;
mod trials;

pub(crate) use master::Master;
pub(crate) use rounds::Rounds;

use crate::bound::Bound;
use crate::context::Context;
use crate::model::Terms;
use fixedbitset::FixedBitSet;
use pricing::{Hops, Priced, Pricer};

/// After this many rounds it pauses, to report the bound so far and fix levels by it.
const ROUNDS_PER_PAUSE: usize = 20;
/// The work of a label of pricing, with its share of the separation, in the simplex's units.
const EFFORT_PER_LABEL_AND_NODE: u64 = 10;

/// One thread's means of working on first-entry LPs.
pub(crate) struct FirstEntry<'s> {
    context: Context<'s>,
    pricer: Pricer<'s>,
    /// Counts the work done, in the units of the simplex's effort.
    pub(crate) effort: u64,
}

impl<'s> FirstEntry<'s> {
    pub(crate) fn new(context: Context<'s>) -> Self {
        Self { context, pricer: Pricer::new(context.model, context.control), effort: 0 }
    }

    /// Takes from `master` the columns whose levels are not `allowed`, and finds new feeders for
    /// those with such a hop. Closes its cuts for the hops that are left, and returns those.
    pub(crate) fn restrict(&mut self, allowed: &FixedBitSet, master: &mut Master) -> Hops {
        let model = self.context.model;
        let hops = Hops::new(model, allowed);
        master.close_cuts(model, &hops);
        let is_new = master.column_count() == 0;
        let terms = master.terms(model);
        let unfed = master.take_unfed(model, allowed);
        master.add_columns(self.pricer.feed(&hops, &terms, &unfed));
        if is_new {
            master.add_unused_columns(self.pricer.first_columns(&hops, terms));
        }
        hops
    }

    /// Makes rounds until they are enough or it is time to pause, and returns the best bound of
    /// them.
    pub(crate) fn bound(
        &mut self,
        allowed: &FixedBitSet,
        master: &mut Master,
        rounds: &mut Rounds,
    ) -> Bound {
        let Context { model, control, incumbent, monitor } = self.context;
        let hops = self.restrict(allowed, master);
        let destinations = model.problem.destinations().count();
        let mut best = Bound::plain(model, allowed, Terms::new());
        for _ in 0..ROUNDS_PER_PAUSE {
            debug_assert!(master.are_cuts_closed(model, &hops));
            let iterations = master.improve(model, &hops);
            let Priced { bound, columns } = self.pricer.price(&hops, master.terms(model));
            monitor.count(|counts| {
                counts.iterations += iterations as u64;
                counts.columns += columns.len() as u64;
            });
            self.effort += (iterations * master.entries()) as u64;
            self.effort +=
                self.pricer.take_labels_made() * EFFORT_PER_LABEL_AND_NODE * model.nodes as u64;
            let target = incumbent.target();
            if bound.scaled >= target {
                return bound;
            }
            master.add_unused_columns(columns);
            rounds.note(bound.scaled as f64, master.estimate(), target as f64);
            if bound.scaled > best.scaled {
                best = bound;
            }
            if rounds.are_enough() || control.stop_reason().is_some() {
                break;
            }
            let cuts = if rounds.want_cuts() { separation::add_cuts(model, master) } else { 0 };
            if cuts > 0 {
                master.close_cuts(model, &hops);
            }
            rounds.note_cuts(cuts as f64 / destinations as f64);
            monitor.count(|counts| counts.cuts += cuts as u64);
        }
        self.pricer.add_losses_for_fixing(&hops, &mut best, master.variables(), incumbent.target());
        best
    }
}
