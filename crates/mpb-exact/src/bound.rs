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

/// What a level adds to a bound, scaled: its weight, less the multipliers of the rows that it
/// meets.
#[derive(Clone, Copy)]
pub(crate) struct Charge {
    pub(crate) node: Node,
    pub(crate) level: Level,
    pub(crate) scaled: i64,
}

/// A Lagrangian bound.
pub(crate) struct Bound {
    pub(crate) terms: Terms,
    /// The sum of the multipliers and of each node's least charge, scaled.
    pub(crate) scaled: i64,
    /// For each allowed level, by node and then level, its charge or something less.
    pub(crate) charges: Vec<Charge>,
}

impl Bound {
    /// The bound in which no level has a loss. No row of `terms` may be met in silence.
    pub(crate) fn plain(model: &Model, allowed: &FixedBitSet, terms: Terms) -> Self {
        let mut earned = vec![0; model.weights.len() + model.nodes];
        for (row, multiplier) in &terms {
            // Each node has a place past its last level, for the rows that it cannot meet.
            for (node, (level, own)) in row.entry.iter().zip(model.start.windows(2)).enumerate() {
                earned[node + (own[0] + level.level().index()).min(own[1])] += multiplier;
            }
        }
        let mut charges = Vec::with_capacity(allowed.count_ones(..));
        for node in model.problem.nodes() {
            let own = &earned[node.index() + model.start[node]..];
            let mut sum = 0;
            let mut summed = 0;
            for level in model.levels_among(node, allowed) {
                sum += own[summed..=level.index()].iter().sum::<i64>();
                summed = level.index() + 1;
                let scaled = model.scaled_weight(node, level) - sum;
                charges.push(Charge { node, level, scaled });
            }
        }
        Self::of_charges(terms, charges)
    }

    pub(crate) fn of_charges(terms: Terms, charges: Vec<Charge>) -> Self {
        let mut bound = Self { terms, scaled: 0, charges };
        bound.add_up();
        bound
    }

    /// Works out the bound from its charges, after they have changed.
    pub(crate) fn add_up(&mut self) {
        let multipliers: i64 = self.terms.iter().map(|term| term.1).sum();
        let least: i64 = by_node(&self.charges).map(least_charge).sum();
        self.scaled = multipliers + least;
    }

    /// The bound of the same terms times the factor up to 1 that makes it the highest.
    ///
    /// Many nodes may each have a wide level whose charge is slightly negative. Each lowers the
    /// bound, although no solution could afford them all, and one small factor clears them all.
    pub(crate) fn best_multiple(self, model: &Model) -> Self {
        /// The factor is a whole number of parts in `2^BITS`.
        const BITS: u32 = 16;
        let times =
            |amount: i64, parts: i64| ((i128::from(amount) * i128::from(parts)) >> BITS) as i64;
        // What a level earns is a sum of multipliers, which are each rounded down.
        let charge_at = |charge: &Charge, parts: i64| {
            let weight = model.scaled_weight(charge.node, charge.level);
            Charge { scaled: weight - times(weight - charge.scaled, parts), ..*charge }
        };
        let negative: Vec<Charge> =
            self.charges.iter().copied().filter(|it| it.scaled < 0).collect();
        let multipliers: i64 = self.terms.iter().map(|term| term.1).sum();
        let bound_at = |parts: i64| {
            let least =
                |own: &[Charge]| own.iter().map(|it| charge_at(it, parts).scaled).fold(0, i64::min);
            times(multipliers, parts) + by_node(&negative).map(least).sum::<i64>()
        };
        // The bound is concave in the factor.
        let mut parts = 1 << BITS;
        for step in (0..BITS).rev().map(|bit| 1 << bit) {
            if bound_at(parts - step) > bound_at(parts - step + 1) {
                parts -= step;
            }
        }
        let terms =
            self.terms.iter().map(|(row, multiplier)| (row.clone(), times(*multiplier, parts)));
        let charges = self.charges.iter().map(|charge| charge_at(charge, parts)).collect();
        let multiple = Self::of_charges(terms.filter(|term| term.1 > 0).collect(), charges);
        if multiple.scaled > self.scaled { multiple } else { self }
    }

    /// Reduced-cost fixing: disallows the levels whose use would lift the bound to the scaled
    /// `target`, and returns them.
    pub(crate) fn fix(
        &self,
        model: &Model,
        allowed: &mut FixedBitSet,
        target: i64,
    ) -> Vec<LevelRange> {
        let mut ranges = Vec::new();
        for own in by_node(&self.charges) {
            let others = self.scaled - least_charge(own);
            let is_fixed = |charge: &Charge| others + charge.scaled >= target;
            for run in own.chunk_by(|a, b| is_fixed(a) == is_fixed(b)) {
                let Charge { node, level: first, .. } = run[0];
                let last = run[run.len() - 1].level;
                if is_fixed(&run[0]) {
                    allowed.remove_range(model.column(node, first)..model.column(node, last) + 1);
                    ranges.push(LevelRange { node, first, last });
                }
            }
        }
        ranges
    }
}

/// The charges of each node that has any.
pub(crate) fn by_node(charges: &[Charge]) -> impl Iterator<Item = &[Charge]> {
    charges.chunk_by(|a, b| a.node == b.node)
}

/// The least of one node's `charges`, and of its silence, which is charged nothing.
pub(crate) fn least_charge(charges: &[Charge]) -> i64 {
    charges.iter().map(|charge| charge.scaled).fold(0, i64::min)
}
