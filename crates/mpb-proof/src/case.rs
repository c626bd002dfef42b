//! A part of the space of solutions, and the sum that bounds it.

use crate::syntax::{Clause, Fault};
use crate::weights::Weights;
use std::rc::Rc;

/// The solutions that use only allowed levels and meet every assumption.
#[derive(Clone)]
pub(crate) struct Case {
    /// For each node, its allowed levels, ascending. Cases share the lists that they leave alone.
    allowed: Vec<Rc<[u32]>>,
    pub(crate) assumptions: Vec<Rc<Clause>>,
    /// A weight that every solution of the case has been shown to reach.
    pub(crate) floor: u64,
}

/// What some multipliers show about a case, in parts of a unit.
///
/// Each level is charged its weight less the multipliers of the requirements that it meets. A
/// solution meets every requirement at least once, so it weighs at least the sum of the
/// multipliers plus the charges of its levels.
pub(crate) struct Bound {
    /// The sum of the multipliers and of each node's least charge; none if a node has no level.
    whole_case: Option<i128>,
    /// For each node and allowed level, its charge above the node's least.
    reduced_costs: Vec<Vec<i128>>,
    parts: i128,
}

impl Case {
    /// Every solution.
    pub(crate) fn root(weights: &Weights) -> Self {
        let allowed =
            weights.levels.iter().map(|levels| (0..levels.len() as u32).collect()).collect();
        Self { allowed, assumptions: Vec::new(), floor: 0 }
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
        self.assumptions.push(Rc::new(clause));
        Ok((self, denying))
    }

    pub(crate) fn disallow(&mut self, node: usize, first: usize, last: usize) -> Result<(), Fault> {
        let allowed =
            self.allowed.get_mut(node).ok_or_else(|| format!("there is no node {node}"))?;
        *allowed = allowed
            .iter()
            .copied()
            .filter(|&level| !(first..=last).contains(&(level as usize)))
            .collect();
        Ok(())
    }

    /// Nothing overflows: a weight in parts is below 2^110, the checker admits fewer than 2^14
    /// nodes, and a line holds fewer than 2^28 entries of multipliers below 2^64.
    pub(crate) fn bound(
        &self,
        weights: &Weights,
        parts: u64,
        terms: &[(Rc<Clause>, u64)],
    ) -> Bound {
        let parts = i128::from(parts);
        // First, for each node and level, the multipliers of the requirements that it starts to meet.
        let tops =
            self.allowed.iter().map(|allowed| allowed.last().map_or(0, |&top| top as usize + 1));
        let mut earned: Vec<Vec<i128>> = tops.map(|levels| vec![0; levels]).collect();
        let mut whole_case = Some(terms.iter().map(|term| i128::from(term.1)).sum::<i128>());
        for (clause, multiplier) in terms {
            for &(node, level) in clause.iter() {
                if let Some(earned) = earned[node].get_mut(level) {
                    *earned += i128::from(*multiplier);
                }
            }
        }
        let mut reduced_costs = Vec::with_capacity(earned.len());
        for (node, mut earned) in earned.into_iter().enumerate() {
            (1..earned.len()).for_each(|level| earned[level] += earned[level - 1]);
            let charge = |&level: &u32| {
                i128::from(weights.levels[node][level as usize]) * parts - earned[level as usize]
            };
            let mut charges: Vec<i128> = self.allowed[node].iter().map(charge).collect();
            let least = charges.iter().copied().min();
            charges.iter_mut().for_each(|charge| *charge -= least.unwrap_or(0));
            whole_case = whole_case.zip(least).map(|(sum, least)| sum + least);
            reduced_costs.push(charges);
        }
        Bound { whole_case, reduced_costs, parts }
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
            .zip(&self.reduced_costs[node])
            .filter(|pair| (first..=last).contains(&(*pair.0 as usize)));
        in_range
            .map(|pair| *pair.1)
            .min()
            .is_none_or(|reduced_cost| self.weight_with(reduced_cost) >= weight)
    }

    /// Weights are whole, so the sum is rounded up.
    fn weight_with(&self, reduced_cost: i128) -> u64 {
        let weight = |sum: i128| ((sum + reduced_cost).max(0) + self.parts - 1) / self.parts;
        self.whole_case.and_then(|sum| weight(sum).try_into().ok()).unwrap_or(u64::MAX)
    }
}
