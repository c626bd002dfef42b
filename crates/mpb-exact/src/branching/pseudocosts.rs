//! What strong branching has seen of each kind of clause, to say which are worth trying next.

use crate::model::Model;
use mpb_core::Node;
use std::sync::{Mutex, PoisonError};

/// Clauses of one node are alike if their thresholds are within a factor of the root of 2. So many
/// such steps below the cutoff are told apart.
const STEPS: usize = 1 << 5;
/// The mean over all clauses counts as this many observations of each.
const PRIOR: f64 = 1.0;
/// Each observation discounts the earlier ones by this factor.
const MEMORY: f64 = 0.9;

/// Clauses that share their pseudo-costs.
#[derive(Clone, Copy)]
pub(crate) struct Kind(usize);

impl Kind {
    /// For clauses about `node`, alone or with its neighbours, with a threshold of `weight`.
    pub(crate) fn new(model: &Model, node: Node, weight: u64, is_alone: bool) -> Self {
        let step = (u128::from(model.first_cutoff).pow(2) / u128::from(weight.max(1)).pow(2))
            .max(1)
            .ilog2() as usize;
        Self((2 * node.index() + usize::from(is_alone)) * STEPS + step.min(STEPS - 1))
    }
}

/// The gains of one side of a branching, as multiples of what a rule of thumb expected.
/// The threads share them.
pub(crate) struct PseudoCosts(Mutex<Observations>);

struct Observations {
    /// For each kind, the discounted sum of the multiples and their number.
    seen: Vec<(f64, f64)>,
    /// The same over all neighbourhoods, and over all single nodes.
    overall: [(f64, f64); 2],
}

impl PseudoCosts {
    pub(crate) fn new(model: &Model) -> Self {
        let seen = vec![(0.0, 0.0); 2 * model.nodes * STEPS];
        Self(Mutex::new(Observations { seen, overall: [(1.0, 1.0); 2] }))
    }

    pub(crate) fn multiple(&self, Kind(kind): Kind) -> f64 {
        let all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let (own, overall) = (all.seen[kind], all.overall[kind / STEPS % 2]);
        (own.0 + PRIOR * overall.0 / overall.1) / (own.1 + PRIOR)
    }

    pub(crate) fn observe(&self, Kind(kind): Kind, multiple: f64) {
        let all = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let (own, overall) = (&mut all.seen[kind], &mut all.overall[kind / STEPS % 2]);
        *own = (MEMORY * own.0 + multiple, MEMORY * own.1 + 1.0);
        *overall = (overall.0 + multiple, overall.1 + 1.0);
    }
}
