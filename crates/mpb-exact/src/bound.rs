//! The bound that any non-negative multipliers give, in whole numbers.

use crate::model::{Model, Terms, Threshold};
use fixedbitset::FixedBitSet;
use mpb_core::{Level, Node};

/// A node's levels from `first` to `last`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LevelRange {
    pub(crate) node: Node,
    pub(crate) first: Level,
    pub(crate) last: Level,
}

impl LevelRange {
    /// The levels of `node` from `first` up, however many it has.
    pub(crate) fn from_level(node: Node, first: Level) -> Self {
        Self { node, first, last: Threshold::NEVER.level() }
    }
}

/// A Lagrangian bound.
pub(crate) struct Bound {
    pub(crate) terms: Terms,
    /// The sum of the multipliers and of each node's least reduced cost, in parts.
    pub(crate) parts: i64,
    /// Each allowed level, and how much the bound rises if it is used.
    reduced_costs: Vec<(Node, Level, i64)>,
}

impl Bound {
    /// No row of `terms` may be met in silence.
    pub(crate) fn new(model: &Model, allowed: &FixedBitSet, terms: Terms) -> Self {
        let mut earned = vec![0; model.weights.len() + model.nodes];
        let mut parts = 0;
        for (row, multiplier) in &terms {
            parts += multiplier;
            // Each node has a place past its last level, for the rows that it cannot meet.
            for (node, (level, own)) in row.entry.iter().zip(model.start.windows(2)).enumerate() {
                earned[node + (own[0] + level.level().index()).min(own[1])] += multiplier;
            }
        }
        let mut reduced_costs = Vec::with_capacity(allowed.count_ones(..));
        for node in model.problem.nodes() {
            let (own, first) = (&earned[node.index() + model.start[node]..], reduced_costs.len());
            let (mut sum, mut summed, mut least) = (0, 0, 0);
            for level in model.levels_among(node, allowed) {
                sum += own[summed..=level.index()].iter().sum::<i64>();
                summed = level.index() + 1;
                let reduced = model.weight(node, level) as i64 * model.unit.parts - sum;
                least = least.min(reduced);
                reduced_costs.push((node, level, reduced));
            }
            reduced_costs[first..].iter_mut().for_each(|own| own.2 -= least);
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
        let (mut ranges, mut extends) = (Vec::<LevelRange>::new(), false);
        for &(node, level, reduced) in &self.reduced_costs {
            let is_fixed = self.parts + reduced >= target;
            if is_fixed {
                allowed.remove(model.column(node, level));
                match ranges.last_mut() {
                    Some(last) if extends && last.node == node => last.last = level,
                    _ => ranges.push(LevelRange { node, first: level, last: level }),
                }
            }
            extends = is_fixed;
        }
        ranges
    }
}
