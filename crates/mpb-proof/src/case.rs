//! A part of the space of solutions.

use crate::assumptions::Assumptions;
use crate::error::Fault;
use crate::syntax::{Clause, LevelRange};
use crate::weights::Weights;
use std::collections::HashSet;
use std::rc::Rc;

/// The solutions that use only allowed levels and meet every assumption.
#[derive(Clone)]
pub(crate) struct Case {
    /// For each node, its allowed levels, ascending. Cases share the lists that they leave alone.
    pub(crate) allowed: Vec<Rc<[u32]>>,
    pub(crate) assumptions: Assumptions,
    /// A weight that every solution of the case has been shown to reach.
    pub(crate) shown_weight: u64,
    /// The steps that may have shown more than that.
    pub(crate) shortcuts: Vec<Rc<Shortcut>>,
}

/// A step `fix` for which some loss was cut short, with its case as it was before.
pub(crate) struct Shortcut {
    pub(crate) case: Case,
    pub(crate) line: String,
}

impl Case {
    /// Every solution.
    pub(crate) fn root(weights: &Weights) -> Self {
        let allowed =
            weights.levels.iter().map(|levels| (0..levels.len() as u32).collect()).collect();
        Self {
            allowed,
            assumptions: Assumptions::default(),
            shown_weight: 0,
            shortcuts: Vec::new(),
        }
    }

    /// The solutions that meet `clause`, and those that do not.
    pub(crate) fn split(mut self, clause: Clause) -> Result<(Self, Self), Fault> {
        let mut named = HashSet::new();
        for (node, _) in &clause {
            if !named.insert(node) {
                return Err(format!("the clause names node {node} twice"));
            }
        }
        let mut denying = self.clone();
        for &(node, level) in &clause {
            denying.disallow(LevelRange { node, first: level, last: usize::MAX })?;
        }
        self.assumptions.push(clause);
        Ok((self, denying))
    }

    pub(crate) fn disallow(&mut self, range: LevelRange) -> Result<(), Fault> {
        let LevelRange { node, first, last } = range;
        let allowed =
            self.allowed.get_mut(node).ok_or_else(|| format!("there is no node {node}"))?;
        let before = allowed.partition_point(|&level| (level as usize) < first);
        let after = allowed.partition_point(|&level| level as usize <= last);
        if before < after {
            *allowed = allowed[..before].iter().chain(&allowed[after..]).copied().collect();
        }
        Ok(())
    }
}
