//! What strong branching has seen of each kind of clause, to say which are worth trying next.

use crate::lock::lock;
use crate::model::Model;
use mpb_core::Node;
use std::sync::Mutex;

/// Clauses of one node are alike if their thresholds are within a factor of the root of 2. So many
/// such steps below the cutoff are told apart.
const STEPS: usize = 1 << 5;
/// The mean over all clauses counts as this many observations of each.
const PRIOR: f64 = 1.0;
/// Each observation discounts the earlier ones by this factor.
const MEMORY: f64 = 0.9;

/// Clauses that share their pseudo-costs.
#[derive(Clone, Copy)]
pub(super) struct Kind(usize);

impl Kind {
    /// For clauses about `node`, alone or with its neighbours, with a threshold of `weight`.
    pub(super) fn new(model: &Model, node: Node, weight: u64, is_alone: bool) -> Self {
        let step = (u128::from(model.first_cutoff).pow(2) / u128::from(weight.max(1)).pow(2))
            .max(1)
            .ilog2() as usize;
        Self((2 * node.index() + usize::from(is_alone)) * STEPS + step.min(STEPS - 1))
    }
}

/// The gains of each side of a branching, as multiples of what a rule of thumb expected. The threads
/// share them.
pub(crate) struct PseudoCosts(Mutex<[Observations; 2]>);

#[derive(Clone, Copy)]
struct Tally {
    sum: f64,
    count: f64,
}

#[derive(Clone)]
struct Observations {
    /// For each kind, with the earlier multiples discounted.
    by_kind: Vec<Tally>,
    /// Over all neighbourhoods, and over all single nodes.
    overall: [Tally; 2],
}

impl PseudoCosts {
    pub(crate) fn new(model: &Model) -> Self {
        let side = Observations {
            by_kind: vec![Tally { sum: 0.0, count: 0.0 }; 2 * model.nodes * STEPS],
            overall: [Tally { sum: 1.0, count: 1.0 }; 2],
        };
        Self(Mutex::new([side.clone(), side]))
    }

    pub(super) fn multiple(&self, Kind(kind): Kind, side: usize) -> f64 {
        let all = &lock(&self.0)[side];
        let own = all.by_kind[kind];
        let overall = all.overall[kind / STEPS % 2];
        (own.sum + PRIOR * overall.sum / overall.count) / (own.count + PRIOR)
    }

    pub(super) fn observe(&self, Kind(kind): Kind, side: usize, multiple: f64) {
        let all = &mut lock(&self.0)[side];
        let own = &mut all.by_kind[kind];
        own.sum = MEMORY * own.sum + multiple;
        own.count = MEMORY * own.count + 1.0;
        let overall = &mut all.overall[kind / STEPS % 2];
        overall.sum += multiple;
        overall.count += 1.0;
    }
}
