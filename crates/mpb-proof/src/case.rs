//! A part of the space of solutions, and the sum that bounds it.

use crate::assumptions::Assumptions;
use crate::syntax::{Clause, Fault};
use crate::weights::Weights;
use std::rc::Rc;

/// The solutions that use only allowed levels and meet every assumption.
#[derive(Clone)]
pub(crate) struct Case {
    /// For each node, its allowed levels, ascending. Cases share the lists that they leave alone.
    allowed: Vec<Rc<[u32]>>,
    pub(crate) assumptions: Assumptions,
    /// A weight that every solution of the case has been shown to reach.
    pub(crate) floor: u64,
}

/// The terms of a step, added up as they are read.
pub(crate) struct Sum {
    multipliers: i128,
    /// For each node and level, the multipliers of the requirements that it starts to meet.
    earned: Vec<i128>,
    /// For each node, the place of its level 0, and the place for all above its allowed levels.
    places: Vec<[u32; 2]>,
}

/// What some multipliers show about a case, in parts of a unit.
///
/// Each level is charged its weight less the multipliers of the requirements that it meets. A
/// solution meets every requirement at least once, so it weighs at least the sum of the
/// multipliers plus the charges of its levels.
pub(crate) struct Bound {
    /// The sum of the multipliers and of each node's least charge; none if a node has no level.
    whole_case: Option<i128>,
    /// For each node and allowed level, its charge above the node's least, placed as in the sum.
    reduced_costs: Vec<i128>,
    places: Vec<[u32; 2]>,
    parts: i128,
}

impl Case {
    /// Every solution.
    pub(crate) fn root(weights: &Weights) -> Self {
        let allowed =
            weights.levels.iter().map(|levels| (0..levels.len() as u32).collect()).collect();
        Self { allowed, assumptions: Assumptions::default(), floor: 0 }
    }

    /// The solutions that meet `clause`, and those that do not.
    pub(crate) fn split(mut self, clause: Clause) -> Result<(Self, Self), Fault> {
        let mut named = std::collections::HashSet::new();
        if let Some((node, _)) = clause.iter().find(|pair| !named.insert(pair.0)) {
            return Err(format!("the clause names node {node} twice"));
        }
        let mut denying = self.clone();
        for &(node, level) in &clause {
            denying.disallow(node, level, usize::MAX)?;
        }
        self.assumptions.push(clause);
        Ok((self, denying))
    }

    pub(crate) fn disallow(&mut self, node: usize, first: usize, last: usize) -> Result<(), Fault> {
        let allowed =
            self.allowed.get_mut(node).ok_or_else(|| format!("there is no node {node}"))?;
        let before = allowed.partition_point(|&level| (level as usize) < first);
        let after = allowed.partition_point(|&level| level as usize <= last);
        if before < after {
            *allowed = allowed[..before].iter().chain(&allowed[after..]).copied().collect();
        }
        Ok(())
    }

    /// A sum of no terms yet.
    pub(crate) fn empty_sum(&self) -> Sum {
        let mut next = 0;
        let place = |allowed: &Rc<[u32]>| {
            let own = [next, next + allowed.last().map_or(0, |top| top + 1)];
            next = own[1] + 1;
            own
        };
        let places = self.allowed.iter().map(place).collect();
        Sum { multipliers: 0, earned: vec![0; next as usize], places }
    }

    /// Nothing overflows: a weight in parts is below 2^110, the checker admits fewer than 2^14
    /// nodes, and a line holds fewer than 2^26 multipliers, each below 2^64.
    pub(crate) fn bound(&self, weights: &Weights, parts: u64, sum: Sum) -> Bound {
        let (parts, mut whole_case) = (i128::from(parts), Some(sum.multipliers));
        let Sum { earned: mut reduced_costs, places, .. } = sum;
        for ((allowed, weights), place) in self.allowed.iter().zip(&weights.levels).zip(&places) {
            let charges = &mut reduced_costs[place[0] as usize..];
            let (mut earned, mut summed, mut least) = (0, 0, None);
            for level in allowed.iter().map(|&level| level as usize) {
                earned += charges[summed..=level].iter().sum::<i128>();
                summed = level + 1;
                charges[level] = i128::from(weights[level]) * parts - earned;
                least = Some(charges[level].min(least.unwrap_or(i128::MAX)));
            }
            allowed.iter().for_each(|&level| charges[level as usize] -= least.unwrap_or(0));
            whole_case = whole_case.zip(least).map(|(sum, least)| sum + least);
        }
        Bound { whole_case, reduced_costs, places, parts }
    }
}

impl Sum {
    /// Adds the requirement that one of these nodes is at its level or higher.
    pub(crate) fn add(&mut self, pairs: impl Iterator<Item = (usize, usize)>, multiplier: u64) {
        self.multipliers += i128::from(multiplier);
        let (earned, places) = (&mut self.earned[..], &self.places[..]);
        for (node, level) in pairs {
            let [first, above] = places[node].map(|place| place as usize);
            earned[first + level.min(above - first)] += i128::from(multiplier);
        }
    }
}

impl Bound {
    /// A weight that every solution of the case reaches.
    pub(crate) fn weight(&self) -> u64 {
        self.weight_with(0)
    }

    /// Whether every solution in which `node` has a level from `first` to `last` reaches `weight`.
    pub(crate) fn excludes(
        &self,
        case: &Case,
        [node, first, last]: [usize; 3],
        weight: u64,
    ) -> bool {
        let Some(allowed) = case.allowed.get(node) else { return false };
        let in_range = allowed
            .iter()
            .map(|&level| level as usize)
            .filter(|level| (first..=last).contains(level));
        in_range
            .map(|level| self.reduced_costs[self.places[node][0] as usize + level])
            .min()
            .is_none_or(|reduced_cost| self.weight_with(reduced_cost) >= weight)
    }

    /// Weights are whole, so the sum is rounded up.
    fn weight_with(&self, reduced_cost: i128) -> u64 {
        let weight = |sum: i128| ((sum + reduced_cost).max(0) + self.parts - 1) / self.parts;
        self.whole_case.and_then(|sum| weight(sum).try_into().ok()).unwrap_or(u64::MAX)
    }
}
