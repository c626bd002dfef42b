//! Pricing: finding the feeders that lose the least.
//!
//! A level's charge is its plain charge plus its loss. A loss is never negative and only grows with
//! the level, so a search at one level often settles the next few too.
//!
//! Most rounds only *seek* columns, by searches that may miss a feeder and so prove nothing.

mod closure;
mod lanes;
mod loss;
mod rests;
mod route;
mod tables;

pub(super) use closure::closed_sets;
pub(super) use rests::Rests;
pub(crate) use tables::Hops;
pub(super) use tables::matrix;

use super::column::{Column, Feeder, Variable};
use super::crew::Crew;
use crate::bound::{Bound, Charge, by_node, least_charge};
use crate::model::{Model, Point, Terms, Threshold};
use loss::{Depth, Loss, LossSearch};
use mpb_core::{Control, Level, Node};
use rests::Rest;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use tables::Cuts;

/// An LP starts from the columns whose charge is below this share of their weight.
const FIRST_CHARGE: f64 = 0.1;
/// The LP has bought the highest level of a node at and above which it has this much.
const BOUGHT: f64 = 0.15;

/// It finds a good feeder, if there is any.
const FOR_ANY_FEEDER: Depth = Depth { labels: usize::MAX, labels_per_node: 1 };
const FOR_SEEKING: Depth = Depth { labels: usize::MAX, labels_per_node: 4 };
/// One wide level whose search is cut short can spoil a bound, so this is seldom reached.
const FOR_THE_BOUND: Depth = Depth { labels: 20_000, labels_per_node: usize::MAX };
const FOR_FIXING: Depth = Depth { labels: 500, labels_per_node: usize::MAX };

/// The means of pricing in one subproblem.
pub(super) struct Pricer<'s> {
    model: &'s Model<'s>,
    control: &'s Control,
    crew: &'s Crew,
    hops: &'s Hops,
    /// For each node, the level that feeders should keep to.
    bought: Vec<Threshold>,
    hops_tried: AtomicU64,
}

/// Multipliers, and about the bound that they give. It may well be less.
pub(super) struct Guess {
    pub(super) terms: Terms,
    pub(super) scaled: i64,
}

/// How the columns of a pass over the levels are sought.
#[derive(Clone, Copy)]
struct Pass {
    depth: Depth,
    /// They are wanted if their charge is below this share of their weight.
    share: f64,
}

impl<'s> Pricer<'s> {
    /// `point` is the LP's solution.
    pub(super) fn new(
        model: &'s Model,
        control: &'s Control,
        crew: &'s Crew,
        hops: &'s Hops,
        point: &Point,
    ) -> Self {
        let mut bought = vec![Threshold::SILENT; hops.width];
        for own in point.chunk_by(|a, b| a.node == b.node) {
            let mut sum = 0.0;
            for used in own.iter().rev() {
                sum += used.value;
                if sum >= BOUGHT {
                    bought[used.node] = Threshold::at(used.level);
                    break;
                }
            }
        }
        Self { model, control, crew, hops, bought, hops_tried: AtomicU64::new(0) }
    }

    /// Finds the bound of `terms`, and columns with negative charges.
    pub(super) fn price(&self, terms: Terms) -> (Bound, Vec<Column>) {
        self.make_pass(terms, Pass { depth: FOR_THE_BOUND, share: 0.0 }, None)
    }

    /// Finds most such columns in a fraction of the time, and fewer if some levels have `rests`.
    pub(super) fn seek(&self, terms: Terms, rests: Option<&mut Rests>) -> (Guess, Vec<Column>) {
        let (bound, columns) =
            self.make_pass(terms, Pass { depth: FOR_SEEKING, share: 0.0 }, rests);
        let Bound { terms, scaled, .. } = bound.best_multiple(self.model);
        (Guess { terms, scaled }, columns)
    }

    /// The columns for an LP that has none yet.
    pub(super) fn first_columns(&self, terms: Terms) -> Vec<Column> {
        self.make_pass(terms, Pass { depth: FOR_ANY_FEEDER, share: FIRST_CHARGE }, None).1
    }

    fn make_pass(
        &self,
        terms: Terms,
        pass: Pass,
        rests: Option<&mut Rests>,
    ) -> (Bound, Vec<Column>) {
        let Bound { terms, mut charges, .. } = Bound::plain(self.model, &self.hops.allowed, terms);
        let cuts = Cuts::new(self.hops, &terms);
        let mut rests = rests.into_iter().flat_map(|rests| &mut rests.0).enumerate();
        let nodes = charges.chunk_by_mut(|a, b| a.node == b.node).map(|own| {
            let rests = rests.find(|(node, _)| *node == own[0].node.index());
            (own, rests.map(|(_, rests)| &mut rests[..]))
        });
        let columns = self.search_for(nodes, |search, (own, rests)| {
            self.price_node(search, &cuts, own, pass, rests)
        });
        (Bound::of_charges(terms, charges), columns.into_iter().flatten().collect())
    }

    /// Does `work` with each of `tasks`, as far as there is time.
    fn search_for<T: Send, R: Send>(
        &self,
        tasks: impl Iterator<Item = T> + Send,
        work: impl Fn(&mut LossSearch, T) -> R + Sync,
    ) -> Vec<R> {
        let tasks = tasks.take_while(|_| self.control.stop_reason().is_none());
        self.crew.map(
            tasks,
            || LossSearch::new(self.model),
            |search, task| {
                let result = work(search, task);
                self.hops_tried
                    .fetch_add(std::mem::take(&mut search.hops_tried), Ordering::Relaxed);
                result
            },
        )
    }

    /// Adds their losses to one node's plain `charges`, as far as they matter, and returns its new
    /// columns.
    fn price_node(
        &self,
        search: &mut LossSearch,
        cuts: &Cuts,
        charges: &mut [Charge],
        pass: Pass,
        mut rests: Option<&mut [Rest]>,
    ) -> Vec<Column> {
        let node = charges[0].node;
        let wanted =
            |level: Level| (pass.share * self.model.scaled_weight(node, level) as f64) as i64;
        let plain = charges.to_vec();
        let mut columns = Vec::new();
        // For each level, the charge that a new column must be below.
        let mut goals: Vec<i64> = plain.iter().map(|charge| wanted(charge.level)).collect();
        let mut loss = 0;
        for (at, charge) in plain.iter().enumerate() {
            let cap = goals[at] - charge.scaled;
            let mut rest = rests.as_mut().map(|rests| &mut rests[charge.level.index()]);
            if loss < cap && rest.as_mut().is_some_and(|rest| rest.passes()) {
                charges[at].scaled = goals[at];
                continue;
            }
            if loss < cap {
                let Loss { at_least, blocked } =
                    search.run(cuts, node, charge.level, cap, pass.depth);
                loss = loss.max(at_least);
                if let Some(rest) = rest {
                    rest.note(blocked.is_some());
                }
                if let Some(blocked) = blocked {
                    offer(cuts, &self.feeder(node, &blocked), &plain, &mut goals, &mut columns);
                }
            }
            charges[at].scaled += loss;
        }
        columns
    }

    /// A feeder of `node` whose hops are below their senders' `blocked` levels.
    fn feeder(&self, node: Node, blocked: &[Threshold]) -> Arc<Feeder> {
        let source = self.model.problem.source();
        let hops = route::shortest(self.hops, blocked, &self.bought, source, node);
        Arc::new(Feeder::new(self.model, hops))
    }

    /// Gives each transmission of `point` a good feeder under `terms`, if it has any.
    pub(super) fn feed(&self, terms: &Terms, point: &Point) -> Vec<(Column, f32)> {
        let cuts = Cuts::new(self.hops, terms);
        let columns = self.search_for(point.iter(), |search, used| {
            let cap = cuts.worth(cuts.entered(used.node, used.level)) + 1;
            let blocked = search.run(&cuts, used.node, used.level, cap, FOR_ANY_FEEDER).blocked?;
            let feeder = self.feeder(used.node, &blocked);
            Some((Column { node: used.node, level: used.level, feeder }, used.value as f32))
        });
        columns.into_iter().flatten().collect()
    }

    /// Works out the other losses of `bound`, as far as they let levels be fixed at `target`. The
    /// feeders of the LP's `variables` show where that is hopeless.
    pub(super) fn add_losses_for_fixing(
        &self,
        bound: &mut Bound,
        variables: &[Variable],
        target: i64,
    ) {
        let plain = Bound::plain(self.model, &self.hops.allowed, bound.terms.clone()).charges;
        let cuts = Cuts::new(self.hops, &bound.terms);
        let gap = target - bound.scaled;
        let nodes = bound.charges.chunk_by_mut(|a, b| a.node == b.node).zip(by_node(&plain));
        self.search_for(nodes, |search, (own, plain)| {
            let node = own[0].node;
            let first = variables.partition_point(|it| it.column.node < node);
            let known = &variables[first..variables.partition_point(|it| it.column.node <= node)];
            let known = known.chunk_by(|a, b| Arc::ptr_eq(&a.column.feeder, &b.column.feeder));
            let mut feeders: Vec<_> =
                known.map(|same| cuts.touched_by(&same[0].column.feeder)).collect();
            let goal = gap + least_charge(own);
            let mut loss = 0;
            for (charge, &Charge { level, scaled: plain, .. }) in own.iter_mut().zip(plain) {
                loss = loss.max(charge.scaled - plain);
                let cap = goal - plain;
                let may_lose_enough = |touched: &Vec<u64>| cap <= cuts.loss(node, level, touched);
                if loss < cap
                    && cap <= cuts.worth(cuts.entered(node, level))
                    && feeders.iter().rev().all(may_lose_enough)
                {
                    let found = search.run(&cuts, node, level, cap, FOR_FIXING);
                    loss = loss.max(found.at_least);
                    feeders
                        .extend(found.blocked.map(|it| cuts.touched_by(&self.feeder(node, &it))));
                }
                charge.scaled = plain + loss;
            }
        });
        bound.add_up();
    }

    /// How many hops its searches have looked at.
    pub(super) fn hops_tried(&self) -> u64 {
        self.hops_tried.load(Ordering::Relaxed)
    }
}

/// Adds a column with `feeder` for each level that it brings below its goal, and lowers that goal.
fn offer(
    cuts: &Cuts,
    feeder: &Arc<Feeder>,
    plain: &[Charge],
    goals: &mut [i64],
    columns: &mut Vec<Column>,
) {
    let touched = cuts.touched_by(feeder);
    for (&Charge { node, level, scaled }, goal) in plain.iter().zip(goals) {
        if scaled < *goal {
            let charge = scaled + cuts.loss(node, level, &touched);
            if charge < *goal {
                *goal = charge;
                columns.push(Column { node, level, feeder: feeder.clone() });
            }
        }
    }
}
