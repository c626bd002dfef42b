//! Covering constraints: "one of these nodes transmits at its listed level or higher".

use crate::model::{Model, Nonzero, Threshold};
use fixedbitset::FixedBitSet;
use mpb_core::{Level, Node, Route, Way};
use std::sync::Arc;

/// The nodes and levels of a constraint to branch on.
pub(crate) type Clause = Vec<(Node, Level)>;

/// Rows with their dual multipliers, scaled by the denominator.
pub(crate) type Terms = Vec<(Arc<Row>, i64)>;

/// No multiplier is above this, which keeps a sum of them inside 64 bits.
pub(crate) const MOST_MULTIPLIER: i64 = 1 << 46;

pub(crate) enum Origin {
    /// A cut: the set must be entered. In a *wall*, some nodes outside the set meet the row at lower
    /// levels too.
    Set(FixedBitSet),
    /// A cut under a requirement: the highest levels that do not meet it lack this route. A node
    /// that cannot meet it is taken at its highest level in the problem, and not only in the model.
    Route(Route),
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
        Self::wall(model, set, &vec![Threshold::NEVER; model.nodes])
    }

    /// The cut of `set`, with each node outside it at the `lower` threshold if that is lower.
    pub(crate) fn wall(model: &Model, set: FixedBitSet, lower: &[Threshold]) -> Self {
        let mut entry: Box<[Threshold]> = lower.into();
        for member in set.ones().map(Node::new) {
            for (least, &level) in entry.iter_mut().zip(model.thresholds_into(member)) {
                *least = level.min(*least);
            }
        }
        for member in set.ones() {
            entry[member] = Threshold::NEVER;
        }
        Self { entry, origin: Origin::Set(set) }
    }

    pub(crate) fn set(&self) -> Option<&FixedBitSet> {
        if let Origin::Set(set) = &self.origin { Some(set) } else { None }
    }

    /// The row that `clause` makes, which holds for every solution as it gives `route`.
    pub(crate) fn of_route(model: &Model, route: Route, clause: &Clause) -> Self {
        Self { entry: thresholds(model, clause), origin: Origin::Route(route) }
    }

    /// [`entering`](Self::entering) under a requirement, for a set that holds a destination. None
    /// if it holds a source too.
    pub(crate) fn of_route_into(model: &Model, set: &FixedBitSet) -> Option<Self> {
        let problem = model.problem;
        if problem.sources().iter().any(|source| set.contains(source.index())) {
            return None;
        }
        let destination = set.ones().map(Node::new).find(|&node| problem.is_destination(node))?;
        let mut entry = Self::entering(model, set.clone()).entry;
        for node in problem.nodes() {
            let may_enter = problem.may_relay(node) && !set.contains(node.index());
            let level = entry[node].min(model.above_top(node));
            entry[node] = if may_enter { level } else { Threshold::NEVER };
        }
        let route = Route { destination, way: Way::Out, lost: None };
        Some(Self { entry, origin: Origin::Route(route) })
    }

    pub(crate) fn assuming(model: &Model, clause: &Clause, number: usize) -> Self {
        Self { entry: thresholds(model, clause), origin: Origin::Assumption(number) }
    }

    /// The nodes that can meet it, each with the lowest level that does.
    pub(crate) fn pairs(&self) -> impl Iterator<Item = (Node, Level)> {
        let named = self.entry.iter().enumerate().filter(|(_, level)| **level != Threshold::NEVER);
        named.map(|(node, threshold)| (Node::new(node), threshold.level()))
    }

    /// What makes a wall of it: the nodes that meet it at an `allowed` level below the one that
    /// enters its set, each with its threshold.
    pub(crate) fn lowered_pairs(&self, model: &Model, allowed: &FixedBitSet) -> Clause {
        let Some(set) = self.set() else { return Clause::new() };
        let cut = Self::entering(model, set.clone());
        let lowered = |&(node, level): &(Node, Level)| {
            let first = model.column(node, level);
            let end =
                model.column(node, cut.entry[node].level()).min(model.start[node.index() + 1]);
            first < end && allowed.contains_any_in_range(first..end)
        };
        self.pairs().filter(lowered).collect()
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

    /// The same for two cuts. Those of routes have a node in common if it has one level in both.
    pub(crate) fn likeness_to_row(&self, other: &Self) -> f64 {
        if let Origin::Set(set) = &other.origin {
            return self.likeness(set);
        }
        let mut common = 0;
        let mut all = 0;
        for (&one, &other) in self.entry.iter().zip(&other.entry) {
            common += u32::from(one == other && one != Threshold::NEVER);
            all += u32::from(one.min(other) != Threshold::NEVER);
        }
        f64::from(common) / f64::from(all)
    }

    pub(crate) fn is_assumption(&self) -> bool {
        matches!(self.origin, Origin::Assumption(_))
    }
}

/// For each node, its level in `clause`.
pub(crate) fn thresholds(model: &Model, clause: &Clause) -> Box<[Threshold]> {
    let mut entry = vec![Threshold::NEVER; model.nodes].into_boxed_slice();
    for &(node, level) in clause {
        entry[node] = Threshold::at(level);
    }
    entry
}
