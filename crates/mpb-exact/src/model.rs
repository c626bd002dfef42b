//! The problem in whole weights, with a column for each level. Nodes and levels are numbered as in
//! a proof.

mod point;
mod row;
mod unit;

pub(crate) use point::{INTEGRALITY_TOLERANCE, Nonzero, Point, add_up, rounded};
pub(crate) use row::{Clause, MOST_MULTIPLIER, Origin, Row, Terms, thresholds};
pub(crate) use unit::Unit;

use fixedbitset::FixedBitSet;
use mpb_core::{Level, Levels, Node, Problem, Solution};
use std::ops::Range;

/// The most nodes that [`exact`](crate::exact) takes. Past a few hundred, expect a bound and not a proof.
pub const EXACT_MAX_NODES: usize = 1_000;

/// The search ignores improvements below this fraction, a hundredth of what "optimal" allows, so
/// that an LP's rounding errors cannot keep a solved subproblem open.
pub(crate) const NEGLIGIBLE: f64 = 1e-8;

/// The unit must suit every link that may weigh less than the first solution. Rounding may have
/// left that solution's total just below such a link's cost.
const NEARLY_AS_DEAR: f64 = 1.0 + 1e-6;

/// The lowest level of some node that does something, if any does. It is packed, so that the
/// least of many is a few vector instructions.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Threshold(u16);

impl Threshold {
    pub(crate) const SILENT: Self = Self(0);
    /// Above every level.
    pub(crate) const NEVER: Self = Self(u16::MAX);

    pub(crate) fn at(level: Level) -> Self {
        Self(level.index() as u16)
    }

    #[inline]
    pub(crate) fn level(self) -> Level {
        Level::new(self.0.into())
    }
}

pub(crate) struct Model<'p> {
    pub(crate) problem: &'p Problem,
    pub(crate) nodes: usize,
    pub(crate) unit: Unit,
    /// The cutoff of the first solution. Levels that weigh as much are left out.
    pub(crate) first_cutoff: u64,
    /// Links of one weight share a level, whose power is the dearest of their costs.
    pub(crate) levels: Levels,
    /// The weight of every node's levels, node by node. A place in this list is a column.
    pub(crate) weights: Vec<u64>,
    /// Each node's first column, its level 0, and lastly the number of columns.
    pub(crate) start: Vec<usize>,
    /// The level at which each link is reached, by receiver and then sender.
    thresholds: Vec<Threshold>,
    /// For each node, whether some of its links are left out as too heavy.
    has_heavier_links: Vec<bool>,
}

impl<'p> Model<'p> {
    pub(crate) fn new(problem: &'p Problem, first: &Solution) -> Self {
        let exact = Levels::new(problem);
        let total = first.total_cost();
        let links = problem
            .nodes()
            .flat_map(|node| exact.reached(node, exact.level_at(node, total * NEARLY_AS_DEAR)));
        let costs: Vec<f64> = links.map(|link| link.cost).filter(|&cost| cost > 0.0).collect();
        let unit = Unit::new(&costs, total);
        Self::of_levels(problem, &exact, unit, cutoff(unit, first))
    }

    /// The model that an earlier search made.
    pub(crate) fn in_unit(problem: &'p Problem, unit: Unit, first_cutoff: u64) -> Self {
        Self::of_levels(problem, &Levels::new(problem), unit, first_cutoff)
    }

    fn of_levels(problem: &'p Problem, exact: &Levels, unit: Unit, first_cutoff: u64) -> Self {
        let levels = exact.coarsened(unit.cost_below(first_cutoff), |cost| unit.weight_of(cost));

        let mut weights = Vec::new();
        let mut start = vec![0];
        for node in problem.nodes() {
            weights.extend(levels.of(node).map(|level| unit.weight_of(levels.cost(node, level))));
            start.push(weights.len());
        }
        let pairs = problem.nodes().flat_map(|to| problem.nodes().map(move |from| (from, to)));
        let threshold =
            |(from, to)| levels.level_to_reach(from, to).map_or(Threshold::NEVER, Threshold::at);
        let thresholds = pairs.map(threshold).collect();
        let nodes = problem.node_count();
        let link_count = |levels: &Levels, node| levels.reached(node, levels.top(node)).len();
        let has_heavier = |node| link_count(&levels, node) < link_count(exact, node);
        let has_heavier_links = problem.nodes().map(has_heavier).collect();
        Self {
            problem,
            nodes,
            unit,
            first_cutoff,
            levels,
            weights,
            start,
            thresholds,
            has_heavier_links,
        }
    }

    /// The weight from which no solution is worth having in place of `solution`.
    pub(crate) fn cutoff(&self, solution: &Solution) -> u64 {
        cutoff(self.unit, solution)
    }

    #[inline]
    pub(crate) fn column(&self, node: Node, level: Level) -> usize {
        self.start[node] + level.index()
    }

    /// The columns of `node` at `level` and above.
    #[inline]
    pub(crate) fn columns_from(&self, node: Node, level: Level) -> Range<usize> {
        self.column(node, level)..self.start[node.index() + 1]
    }

    /// The levels of `node` whose columns are among `columns`, ascending.
    pub(crate) fn levels_among(
        &self,
        node: Node,
        columns: &FixedBitSet,
    ) -> impl Iterator<Item = Level> {
        const WORD: usize = usize::BITS as usize;
        let Range { start, end } = self.columns_from(node, Level::SILENT);
        let words = columns.as_slice();
        let mut from = start;
        std::iter::from_fn(move || {
            while from < end {
                let rest = words[from / WORD] >> (from % WORD);
                if rest != 0 {
                    from += rest.trailing_zeros() as usize + 1;
                    return (from <= end).then(|| Level::new(from - 1 - start));
                }
                from = (from + 1).next_multiple_of(WORD);
            }
            None
        })
    }

    pub(crate) fn weight(&self, node: Node, level: Level) -> u64 {
        self.weights[self.column(node, level)]
    }

    pub(crate) fn scaled_weight(&self, node: Node, level: Level) -> i64 {
        self.weight(node, level) as i64 * self.unit.denominator
    }

    /// The lowest level of `node` that weighs at least `weight`, or one past its highest.
    pub(crate) fn level_weighing(&self, node: Node, weight: f64) -> Level {
        let own = &self.weights[self.columns_from(node, Level::SILENT)];
        Level::new(own.partition_point(|&own| (own as f64) < weight))
    }

    /// The lowest level of `node` that is left out as too heavy, if any is.
    pub(crate) fn above_top(&self, node: Node) -> Threshold {
        if self.has_heavier_links[node] {
            Threshold::at(self.levels.top(node).above())
        } else {
            Threshold::NEVER
        }
    }

    /// For each node, the level at which `receiver` hears it.
    #[inline]
    pub(crate) fn thresholds_into(&self, receiver: Node) -> &[Threshold] {
        &self.thresholds[receiver.index() * self.nodes..][..self.nodes]
    }

    /// Who hears `node` at `level`.
    #[inline]
    pub(crate) fn receivers(&self, node: Node, level: Level) -> impl Iterator<Item = Node> {
        self.levels.reached(node, level).iter().map(|link| link.to)
    }

    /// Every column that transmits. Level 0 is always allowed, and is in no such set.
    pub(crate) fn all_columns(&self) -> FixedBitSet {
        let mut columns = FixedBitSet::with_capacity(self.weights.len());
        for node in self.problem.nodes() {
            columns.insert_range(self.columns_from(node, Level::SILENT.above()));
        }
        columns
    }
}

fn cutoff(unit: Unit, solution: &Solution) -> u64 {
    let weight: u64 = solution.costs().iter().map(|&power| unit.weight_of(power)).sum();
    weight - (weight as f64 * NEGLIGIBLE) as u64
}
