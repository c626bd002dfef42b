//! Pricing: finding the feeders that lose the least.
//!
//! A level's charge is its plain charge plus its loss. A loss is never negative and only grows with
//! the level, so a search at one level often settles the next few too.

mod closure;
mod lanes;
mod loss;
mod route;
mod tables;

pub(super) use closure::closed_sets;
pub(crate) use tables::Hops;
pub(super) use tables::rows_met;

use super::column::{Column, Feeder, Variable};
use crate::bound::{Bound, Charge, by_node, least_charge};
use crate::model::{Model, Point, Terms};
use loss::LossSearch;
use mpb_core::{Control, Node};
use std::sync::Arc;
use tables::Cuts;

struct Tuning {
    /// An LP starts from the columns whose charge is below this share of their weight.
    first_charge: f64,
    /// A feeder that gives a column with a negative charge also gives those below this share.
    near_charge: f64,
    /// The most labels for the loss of a level that may have its node's least charge.
    labels_for_bound: usize,
    /// The same for a level that may be fixed.
    labels_for_fixing: usize,
    /// Such a search is made only if the level needs at most this share of the least loss that the
    /// known feeders have. The last of a loss is by far the most work to show.
    share_for_fixing: f64,
}

const TUNING: Tuning = Tuning {
    first_charge: 0.1,
    near_charge: 0.01,
    labels_for_bound: 300,
    labels_for_fixing: 60,
    share_for_fixing: 0.9,
};

/// One thread's means of pricing.
pub(super) struct Pricer<'s> {
    model: &'s Model<'s>,
    control: &'s Control,
    search: LossSearch,
}

/// What pricing found.
pub(super) struct Priced {
    pub(super) bound: Bound,
    pub(super) columns: Vec<Column>,
}

impl<'s> Pricer<'s> {
    pub(super) fn new(model: &'s Model, control: &'s Control) -> Self {
        Self { model, control, search: LossSearch::new(model) }
    }

    /// Finds the bound of `terms`, and columns with negative charges.
    pub(super) fn price(&mut self, hops: &Hops, terms: Terms) -> Priced {
        self.price_with(hops, terms, None)
    }

    /// The columns for an LP that has none yet.
    pub(super) fn first_columns(&mut self, hops: &Hops, terms: Terms) -> Vec<Column> {
        self.price_with(hops, terms, Some(TUNING.first_charge)).columns
    }

    /// Seeks each node's least charge; or, if some share is `wanted`, every level whose charge is
    /// below that share of its weight.
    fn price_with(&mut self, hops: &Hops, terms: Terms, wanted: Option<f64>) -> Priced {
        let model = self.model;
        let Bound { terms, mut charges, .. } = Bound::plain(model, &hops.allowed, terms);
        let cuts = Cuts::new(hops, &terms);
        let mut columns = Vec::new();
        for own in charges.chunk_by_mut(|a, b| a.node == b.node) {
            if self.control.stop_reason().is_some() {
                break;
            }
            self.price_node(&cuts, own, wanted, &mut columns);
        }
        Priced { bound: Bound::of_charges(terms, charges), columns }
    }

    /// Adds their losses to one node's plain `charges`, as far as they matter, and its new columns
    /// to `columns`.
    fn price_node(
        &mut self,
        cuts: &Cuts,
        charges: &mut [Charge],
        wanted: Option<f64>,
        columns: &mut Vec<Column>,
    ) {
        let model = self.model;
        let node = charges[0].node;
        let share_of = |share: f64, charge: &Charge| {
            (share * (model.weight(node, charge.level) as i64 * model.unit.denominator) as f64)
                as i64
        };
        let plain = charges.to_vec();
        // For each level, its least charge with any of the feeders so far.
        let mut best = vec![i64::MAX; plain.len()];
        let mut least = 0;
        let mut loss = 0;
        for (at, charge) in plain.iter().enumerate() {
            let goal = wanted.map_or(least, |share| share_of(share, charge).min(best[at]));
            let cap = goal - charge.scaled;
            if loss < cap {
                let found = self.search.run(cuts, node, charge.level, cap, TUNING.labels_for_bound);
                loss = loss.max(found.at_least);
                if found.has_feeder {
                    let feeder = self.best_feeder(cuts, node);
                    let lost = cuts.touched_by(&feeder);
                    for (other, best) in plain.iter().zip(&mut best) {
                        let fed = other.scaled + cuts.loss(node, other.level, &lost);
                        let limit = share_of(wanted.unwrap_or(TUNING.near_charge), other);
                        if fed < limit.min(*best) {
                            columns.push(Column {
                                node,
                                level: other.level,
                                feeder: feeder.clone(),
                            });
                        }
                        *best = fed.min(*best);
                        least = least.min(fed);
                    }
                }
            }
            charges[at].scaled += loss;
        }
    }

    /// The feeder that the last search found for `node`.
    fn best_feeder(&self, cuts: &Cuts, node: Node) -> Arc<Feeder> {
        let source = self.model.problem.source();
        let hops = route::shortest(cuts.hops, self.search.best_blocked(), source, node);
        Arc::new(Feeder::new(self.model, hops))
    }

    /// Gives each transmission of `point` a good feeder under `terms`, if it has any.
    pub(super) fn feed(&mut self, hops: &Hops, terms: &Terms, point: &Point) -> Vec<(Column, f32)> {
        let cuts = Cuts::new(hops, terms);
        let mut columns = Vec::with_capacity(point.len());
        for used in point {
            let cap = cuts.worth(cuts.entered(used.node, used.level)) + 1;
            let found = self.search.run(&cuts, used.node, used.level, cap, TUNING.labels_for_bound);
            if found.has_feeder {
                let feeder = self.best_feeder(&cuts, used.node);
                let column = Column { node: used.node, level: used.level, feeder };
                columns.push((column, used.value as f32));
            }
        }
        columns
    }

    /// Works out the other losses of `bound`, as far as they let levels be fixed at `target`. The
    /// feeders of the LP's `variables` show where that is hopeless.
    pub(super) fn add_losses_for_fixing(
        &mut self,
        hops: &Hops,
        bound: &mut Bound,
        variables: &[Variable],
        target: i64,
    ) {
        let plain = Bound::plain(self.model, &hops.allowed, bound.terms.clone()).charges;
        let cuts = Cuts::new(hops, &bound.terms);
        let mut feeders = vec![Vec::new(); self.model.nodes];
        for same in variables.chunk_by(|a, b| Arc::ptr_eq(&a.column.feeder, &b.column.feeder)) {
            let Column { node, feeder, .. } = &same[0].column;
            feeders[*node].push(cuts.touched_by(feeder));
        }
        let nodes = bound.charges.chunk_by_mut(|a, b| a.node == b.node);
        for (own, plain) in nodes.zip(by_node(&plain)) {
            if self.control.stop_reason().is_some() {
                break;
            }
            let goal = target - (bound.scaled - least_charge(own));
            let feeders = &mut feeders[own[0].node];
            let mut loss = 0;
            for (charge, &Charge { node, level, scaled: plain }) in own.iter_mut().zip(plain) {
                loss = loss.max(charge.scaled - plain);
                let cap = goal - plain;
                let is_within = |most: i64| cap as f64 <= TUNING.share_for_fixing * most as f64;
                if loss < cap
                    && is_within(cuts.worth(cuts.entered(node, level)))
                    && feeders
                        .iter()
                        .rev()
                        .all(|touched| is_within(cuts.loss(node, level, touched)))
                {
                    let found = self.search.run(&cuts, node, level, cap, TUNING.labels_for_fixing);
                    loss = loss.max(found.at_least);
                    if found.has_feeder {
                        feeders.push(cuts.touched_by(&self.best_feeder(&cuts, node)));
                    }
                }
                charge.scaled = plain + loss;
            }
        }
        bound.add_up();
    }

    /// The labels of all searches since this was last asked.
    pub(super) fn take_labels_made(&mut self) -> u64 {
        std::mem::take(&mut self.search.labels_made)
    }
}
