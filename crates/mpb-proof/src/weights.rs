//! Every node's levels, and the level at which it reaches each other node.

use crate::error::Fault;
use crate::units::whole_units;
use mpb_core::Problem;

/// The level of a link that does not exist. The checker takes too few nodes for a real one.
pub(crate) const NO_LEVEL: u16 = u16::MAX;

/// A set of nodes, and how it is entered.
pub(crate) struct Entry {
    pub(crate) members: Vec<bool>,
    /// For each node outside the set, the level at which it reaches into it, or a wall's lower one.
    pub(crate) levels: Vec<u16>,
}

impl Entry {
    /// That of a clause alone, whose set is empty.
    pub(crate) fn of_clause(nodes: usize, clause: &[(usize, usize)]) -> Result<Self, Fault> {
        let mut entry = Self { members: vec![false; nodes], levels: vec![NO_LEVEL; nodes] };
        for &(node, level) in clause {
            entry.lower(node, level)?;
        }
        Ok(entry)
    }

    /// Lets `node` meet the clause from `level` on too.
    pub(crate) fn lower(&mut self, node: usize, level: usize) -> Result<(), Fault> {
        match self.members.get(node) {
            None => return Err(format!("there is no node {node}")),
            Some(true) => return Err(format!("a wall names node {node}, which is in its set")),
            Some(false) if level == 0 => return Err("a wall names level 0".to_owned()),
            Some(false) => {}
        }
        self.levels[node] = self.levels[node].min(level.try_into().unwrap_or(NO_LEVEL));
        Ok(())
    }
}

pub(crate) struct Weights {
    pub(crate) source: usize,
    /// For each node, the weight of each level: 0, then its links' distinct weights, ascending.
    pub(crate) levels: Vec<Vec<u64>>,
    /// The level that reaches each link, by receiver and then sender.
    level_into: Vec<u16>,
    /// The last set entered, and the level at which each node reaches into it. Sets often grow.
    last_members: Vec<bool>,
    last_levels: Vec<u16>,
}

impl Weights {
    pub(crate) fn new(problem: &Problem, unit: f64) -> Self {
        let nodes = problem.node_count();
        let mut weights = Self {
            source: problem.source().index(),
            levels: Vec::new(),
            level_into: vec![NO_LEVEL; nodes * nodes],
            last_members: vec![false; nodes],
            last_levels: vec![NO_LEVEL; nodes],
        };
        for from in problem.nodes() {
            let mut sorted = Vec::with_capacity(nodes);
            for to in problem.nodes() {
                let cost = problem.cost(from, to);
                if to != from && cost.is_finite() {
                    sorted.push((whole_units(cost, unit), to.index()));
                }
            }
            sorted.sort_unstable();
            let mut levels = vec![0];
            for (weight, to) in sorted {
                if levels.last() != Some(&weight) {
                    levels.push(weight);
                }
                weights.level_into[to * nodes + from.index()] = levels.len() as u16 - 1;
            }
            levels.shrink_to_fit();
            weights.levels.push(levels);
        }
        weights
    }

    /// For each sender, the level that reaches `receiver`.
    pub(crate) fn levels_into(&self, receiver: usize) -> &[u16] {
        let nodes = self.levels.len();
        &self.level_into[receiver * nodes..][..nodes]
    }

    pub(crate) fn reaches(&self, sender: usize, level: usize, receiver: usize) -> bool {
        let needed = self.levels_into(receiver)[sender];
        needed != NO_LEVEL && usize::from(needed) <= level
    }

    /// How the set of `members` is entered.
    pub(crate) fn entering(&mut self, members: Vec<bool>) -> Entry {
        if self.last_members.iter().zip(&members).any(|(&was, &is)| was && !is) {
            self.last_members.fill(false);
            self.last_levels.fill(NO_LEVEL);
        }
        for (node, levels) in self.level_into.chunks(members.len()).enumerate() {
            if !members[node] || self.last_members[node] {
                continue;
            }
            self.last_members[node] = true;
            for (least, &own) in self.last_levels.iter_mut().zip(levels) {
                *least = own.min(*least);
            }
        }
        let levels = self.last_levels.iter().zip(&members);
        let levels = levels.map(|(&level, &is_member)| if is_member { NO_LEVEL } else { level });
        Entry { levels: levels.collect(), members }
    }
}
