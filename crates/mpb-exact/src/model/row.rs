//! Covering constraints: "one of these nodes transmits at its listed level or higher".

use crate::model::{Model, Nonzero, Threshold};
use fixedbitset::FixedBitSet;
use mpb_core::{Level, Node};
use std::sync::Arc;

/// The nodes and levels of a constraint to branch on.
pub(crate) type Clause = Vec<(Node, Level)>;

/// Rows with their dual multipliers, scaled by the denominator.
pub(crate) type Terms = Vec<(Arc<Row>, i64)>;

/// No multiplier is above this, which keeps a sum of them inside 64 bits.
pub(crate) const MOST_MULTIPLIER: i64 = 1 << 46;

pub(crate) enum Origin {
    /// A cut: the set must be entered.
    Set(FixedBitSet),
    /// A branching constraint: the subproblem's assumption of the given number.
    Assumption(usize),
}

pub(crate) struct Row {
    /// For each node, the lowest level that meets the constraint.
    pub(crate) entry: Box<[Threshold]>,
    pub(crate) origin: Origin,
}

impl Row {
    pub(crate) fn entering(model: &Model, set: FixedBitSet) -> Self {
        let mut entry = vec![Threshold::NEVER; model.nodes].into_boxed_slice();
        for member in set.ones().map(Node::new) {
            entry
                .iter_mut()
                .zip(model.thresholds_into(member))
                .for_each(|(least, &level)| *least = level.min(*least));
        }
        set.ones().for_each(|member| entry[member] = Threshold::NEVER);
        Self { entry, origin: Origin::Set(set) }
    }

    pub(crate) fn assuming(model: &Model, clause: &Clause, number: usize) -> Self {
        let mut entry = vec![Threshold::NEVER; model.nodes].into_boxed_slice();
        clause.iter().for_each(|&(node, level)| entry[node] = Threshold::at(level));
        Self { entry, origin: Origin::Assumption(number) }
    }

    pub(crate) fn is_met_by(&self, used: &Nonzero) -> bool {
        self.entry[used.node].level() <= used.level
    }

    /// The left-hand side at `point`.
    pub(crate) fn activity(&self, point: &[Nonzero]) -> f64 {
        point.iter().filter(|used| self.is_met_by(used)).map(|used| used.value).sum()
    }

    /// False if a link that weighs nothing meets it in silence, for which the LP has no column.
    pub(crate) fn needs_power(&self) -> bool {
        self.entry.iter().all(|&level| level > Threshold::SILENT)
    }

    /// The share of the nodes of this cut and of the `other` set that they have in common.
    pub(crate) fn likeness(&self, other: &FixedBitSet) -> f64 {
        let Origin::Set(one) = &self.origin else { return 0.0 };
        let mut common = 0;
        let mut all = 0;
        for (one, other) in one.as_slice().iter().zip(other.as_slice()) {
            common += (one & other).count_ones();
            all += (one | other).count_ones();
        }
        f64::from(common) / f64::from(all)
    }

    pub(crate) fn is_assumption(&self) -> bool {
        matches!(self.origin, Origin::Assumption(_))
    }
}
