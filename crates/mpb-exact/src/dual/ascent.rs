//! Wong's dual ascent. Each destination keeps the set of nodes that reach it over links whose
//! reduced cost is 0, and the smallest such cut has its multiplier raised until it grows.

use super::classes::{CLASSES, Classes, Entries};
use super::{Chain, Dual};
use mpb_core::{Control, Node, Problem};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Cuts times nodes stay below this, so that the proof's one step is within the checker's limits.
const MOST_PAIRS: usize = 250_000_000;

struct Ascent<'p> {
    problem: &'p Problem,
    classes: &'p Classes,
    /// For each node and class, the least reduced cost of that class or a higher one.
    reduced: Vec<[f64; CLASSES]>,
    /// The destinations whose cuts hold neither the source nor another such destination.
    is_active: Vec<bool>,
}

/// A destination's cut as it grows.
struct Growing {
    chain: Chain,
    entries: Entries,
}

/// The multipliers that `control` leaves time for. Some cuts are listed with none.
pub(crate) fn ascend(problem: &Problem, classes: &Classes, control: &Control) -> Dual {
    let mut ascent = Ascent::new(problem, classes);
    let mut cuts: Vec<Option<Growing>> = problem.nodes().map(|_| None).collect();
    let mut queue: BinaryHeap<_> = problem.destinations().map(|node| Reverse((0, node))).collect();
    let mut dual = Dual::default();
    let mut listed = queue.len();
    while listed * problem.node_count() < MOST_PAIRS
        && control.stop_reason().is_none()
        && let Some(Reverse((size, terminal))) = queue.pop()
    {
        let cut = cuts[terminal].get_or_insert_with(|| ascent.start(terminal));
        let Some(slack) = ascent.grow(terminal, cut) else {
            dual.chains.extend(cuts[terminal].take().map(Growing::into_chain));
            continue;
        };
        // A cut that has grown waits for the smaller ones.
        let grown = cut.chain.members.len();
        if cut.chain.cuts.last().is_some_and(|last| last.0 < grown) {
            cut.chain.cuts.push((grown, 0.0));
            listed += 1;
        }
        if grown <= size.max(1) || queue.peek().is_none_or(|next| grown <= next.0.0) {
            ascent.raise(cut, slack);
            dual.value += slack;
        }
        queue.push(Reverse((grown, terminal)));
    }
    dual.chains.extend(cuts.into_iter().flatten().map(Growing::into_chain));
    dual
}

impl Growing {
    fn into_chain(mut self) -> Chain {
        self.chain.members.truncate(self.chain.cuts.last().map_or(0, |cut| cut.0));
        self.chain.members.shrink_to_fit();
        self.chain
    }
}

impl<'p> Ascent<'p> {
    fn new(problem: &'p Problem, classes: &'p Classes) -> Self {
        let is_active = problem.nodes().map(|node| problem.is_destination(node)).collect();
        Self { problem, classes, reduced: classes.costs.clone(), is_active }
    }

    fn start(&self, terminal: Node) -> Growing {
        let chain = Chain { members: Vec::new(), cuts: vec![(1, 0.0)] };
        let mut cut = Growing { chain, entries: self.classes.empty_set() };
        self.add(&mut cut, terminal);
        cut
    }

    fn add(&self, cut: &mut Growing, node: Node) {
        cut.chain.members.push(node);
        self.classes.add(&mut cut.entries, node);
    }

    /// Adds the nodes that enter `cut` for nothing, and gives the least reduced cost of entering it
    /// then. None once its `terminal` needs no cut of its own.
    fn grow(&mut self, terminal: Node, cut: &mut Growing) -> Option<f64> {
        loop {
            let mut least = f64::INFINITY;
            let size = cut.chain.members.len();
            for node in self.problem.nodes() {
                let reduced = self.reduced[node][usize::from(cut.entries.classes[node])];
                if reduced > 0.0 {
                    least = if reduced < least { reduced } else { least };
                } else if node == self.problem.source() || self.is_active[node] {
                    self.is_active[terminal] = false;
                    return None;
                } else {
                    self.add(cut, node);
                }
            }
            if cut.chain.members.len() == size {
                return Some(least).filter(|least| least.is_finite());
            }
        }
    }

    fn raise(&mut self, cut: &mut Growing, step: f64) {
        cut.chain.cuts.last_mut().expect("a cut is listed before it is raised").1 += step;
        for (reduced, &entry) in self.reduced.iter_mut().zip(&cut.entries.classes) {
            let (lower, higher) = reduced.split_at_mut(entry.into());
            higher.iter_mut().for_each(|cost| *cost -= step);
            let dearer = lower.iter_mut().rev().take_while(|cost| **cost > higher[0]);
            dearer.for_each(|cost| *cost = higher[0]);
        }
    }
}
