//! Fractional solutions.

use crate::model::Model;
use mpb_core::{Level, Node};

/// A variable of an LP solution that is not 0: how much `node` transmits at `level`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Nonzero {
    pub(crate) node: Node,
    pub(crate) level: Level,
    pub(crate) value: f64,
}

/// The nonzeros of an LP solution, by node and then level.
pub(crate) type Point = Vec<Nonzero>;

/// A value this close to 0 or 1 is integral.
pub(crate) const INTEGRALITY_TOLERANCE: f64 = 1e-6;

/// Puts `nonzeros` in the order of a point, and makes one of those of the same node and level.
pub(crate) fn add_up(nonzeros: &mut Vec<Nonzero>) {
    nonzeros.sort_by_key(|used| (used.node, used.level));
    nonzeros.dedup_by(|later, earlier| {
        let is_same = (later.node, later.level) == (earlier.node, earlier.level);
        if is_same {
            earlier.value += later.value;
        }
        is_same
    });
}

/// For each node, the power of the highest level at or above which `point` has a drawn value.
pub(crate) fn rounded(model: &Model, point: &Point, mut draw: impl FnMut() -> f64) -> Vec<f64> {
    let silent = |node| model.levels.cost(node, Level::SILENT);
    let mut costs: Vec<f64> = model.problem.nodes().map(silent).collect();
    for own in point.chunk_by(|a, b| a.node == b.node) {
        let mut wanted = draw();
        let chosen = own.iter().rev().find(|used| {
            wanted -= used.value;
            wanted <= 0.0
        });
        if let Some(used) = chosen {
            costs[used.node] = model.levels.cost(used.node, used.level);
        }
    }
    costs
}
