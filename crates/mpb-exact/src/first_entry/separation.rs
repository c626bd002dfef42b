//! Adding to the first-entry LP the cuts that its solution violates most.

mod growth;

use super::master::Master;
use crate::cuts::flow::violated_sets;
use crate::model::{Model, Row};
use fixedbitset::FixedBitSet;
use growth::Support;
use std::sync::Arc;

struct Tuning {
    /// A set that is met this much is not worth a row.
    enough: f32,
    /// A set stops growing when it is met this much, since it seldom falls far again.
    hopeless: f32,
    /// Of two sets that have this share of their nodes in common, one is enough.
    alike: f64,
    /// With no more rows than this from growing sets, as with few destinations, flows are tried too.
    few_rows: usize,
}

const TUNING: Tuning = Tuning { enough: 0.9, hopeless: 2.0, alike: 0.85, few_rows: 20 };

/// Adds violated cuts to `master`, and returns how many.
pub(super) fn add_cuts(model: &Model, master: &mut Master) -> usize {
    let added = add_unlike(model, master, grown_sets(model, master));
    if added > TUNING.few_rows {
        return added;
    }
    // Flows find any set that is violated even with the feeders left out.
    added + add_unlike(model, master, violated_sets(model, &master.point(), TUNING.enough.into()))
}

/// The violated sets that grow from the destinations, the most violated first.
fn grown_sets(model: &Model, master: &Master) -> Vec<FixedBitSet> {
    let support = Support::new(model, &master.solution());
    let mut grown = support.grow_sets(model);
    grown.retain(|it| it.activity < TUNING.enough);
    grown.sort_by(|a, b| a.activity.total_cmp(&b.activity));
    grown.into_iter().map(|it| it.set).collect()
}

/// Adds those of `sets` that are new and not much like an earlier one, and returns how many.
fn add_unlike(model: &Model, master: &mut Master, sets: Vec<FixedBitSet>) -> usize {
    let mut taken: Vec<Arc<Row>> = Vec::new();
    for set in sets {
        if taken.iter().any(|row| row.likeness(&set) >= TUNING.alike) || master.has_cut(&set) {
            continue;
        }
        let row = Row::entering(model, set);
        if row.needs_power() {
            taken.push(Arc::new(row));
        }
    }
    for row in &taken {
        master.add_row(row.clone(), 0.0);
    }
    taken.len()
}
