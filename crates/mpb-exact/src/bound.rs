//! The bound that any non-negative multipliers give, in whole numbers.

use crate::model::Model;
use crate::row::Terms;
use fixedbitset::FixedBitSet;
use mpb_core::{Level, Node};

/// A node's levels from `first` to `last`.
pub(crate) struct LevelRange {
    pub(crate) node: Node,
    pub(crate) first: Level,
    pub(crate) last: Level,
}

/// A Lagrangian bound.
pub(crate) struct Bound {
    pub(crate) terms: Terms,
    /// The sum of the multipliers and of each node's least reduced cost, in parts.
    pub(crate) parts: i64,
    /// For each allowed column, how much the bound rises if it is used.
    reduced_costs: Vec<i64>,
}

impl Bound {
    pub(crate) fn new(model: &Model, allowed: &FixedBitSet, terms: Terms) -> Self {
        let mut reduced_costs = vec![0; model.weights.len()];
        let mut parts = 0;
        for (row, multiplier) in &terms {
            parts += multiplier;
            for (&level, range) in row.entry.iter().zip(model.start.windows(2)) {
                if let Some(earned) =
                    reduced_costs[range[0]..range[1]].get_mut(level.level().index())
                {
                    *earned += multiplier;
                }
            }
        }
        for range in model.start.windows(2) {
            let (mut earned, mut least) = (0, 0);
            for (column, reduced) in (range[0]..).zip(&mut reduced_costs[range[0]..range[1]]) {
                earned += *reduced;
                *reduced = model.weights[column] as i64 * model.unit.parts - earned;
                if column == range[0] || allowed.contains(column) {
                    least = least.min(*reduced);
                }
            }
            reduced_costs[range[0]..range[1]].iter_mut().for_each(|reduced| *reduced -= least);
            parts += least;
        }
        Self { terms, parts, reduced_costs }
    }

    /// Reduced-cost fixing: disallows the columns whose use would lift the bound to `target` parts,
    /// and returns them.
    pub(crate) fn fix(
        &self,
        model: &Model,
        allowed: &mut FixedBitSet,
        target: i64,
    ) -> Vec<LevelRange> {
        let mut ranges: Vec<LevelRange> = Vec::new();
        for node in model.problem.nodes() {
            let mut extends = false;
            for (level, column) in model.levels.of(node).zip(model.start[node]..) {
                if !allowed.contains(column) {
                    continue;
                }
                let is_fixed = self.parts + self.reduced_costs[column] >= target;
                match ranges.last_mut() {
                    Some(last) if is_fixed && extends => last.last = level,
                    _ if is_fixed => ranges.push(LevelRange { node, first: level, last: level }),
                    _ => {}
                }
                allowed.set(column, !is_fixed);
                extends = is_fixed;
            }
        }
        ranges
    }
}
