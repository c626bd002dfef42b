//! A solution in a planner's terms.

use crate::{Node, PowerUnit, Problem, Solution};

/// Each node's transmit power and its place in the tree.
#[derive(Clone, Debug)]
pub struct Plan<'s> {
    problem: &'s Problem,
    solution: &'s Solution,
    /// None if they are the solution's costs.
    powers: Option<Vec<f64>>,
    hops: Vec<u32>,
    serves: Vec<u32>,
}

/// The hops of a node that is not in the tree.
const OUTSIDE: u32 = u32::MAX;

impl<'s> Plan<'s> {
    /// Works out the plan of a `solution` that has passed the [`check`](crate::check).
    pub fn new(problem: &'s Problem, solution: &'s Solution) -> Self {
        let nodes = problem.node_count();
        let mut hops = vec![OUTSIDE; nodes];
        hops[problem.source()] = 0;
        // The links of the tree, each after the one into its parent.
        let mut links = Vec::with_capacity(nodes);
        for mut node in problem.nodes() {
            let first = links.len();
            while hops[node] == OUTSIDE
                && links.len() < nodes
                && let Some(parent) = solution.parent(node)
            {
                links.push((parent, node));
                node = parent;
            }
            links[first..].reverse();
            for &(parent, child) in &links[first..] {
                hops[child] = hops[parent].wrapping_add(1);
            }
        }
        let mut serves = vec![0; nodes];
        for &(parent, child) in links.iter().rev() {
            serves[parent] += serves[child] + u32::from(problem.is_destination(child));
        }
        let powers = problem.has_prices().then(|| powers_paid_for(problem, solution, &links));
        Self { problem, solution, powers, hops, serves }
    }

    /// The problem that it solves.
    pub fn problem(&self) -> &'s Problem {
        self.problem
    }

    /// Its tree, and what each node spends.
    pub fn solution(&self) -> &'s Solution {
        self.solution
    }

    /// The power that each node transmits at; 0 if it is silent.
    pub fn powers(&self) -> &[f64] {
        self.powers.as_deref().unwrap_or(self.solution.costs())
    }

    /// The sum of the powers.
    pub fn total_power(&self) -> f64 {
        self.powers().iter().fold(0.0, |sum, power| sum + power)
    }

    /// How many transmissions bring the message to `node`, if it is in the tree.
    pub fn hops(&self, node: Node) -> Option<usize> {
        (self.hops[node] != OUTSIDE).then_some(self.hops[node] as usize)
    }

    /// How many destinations `node` carries the message to, directly or not.
    pub fn serves(&self, node: Node) -> usize {
        self.serves[node] as usize
    }

    /// The first of the nodes with the most hops.
    pub fn deepest(&self) -> Node {
        self.problem
            .nodes()
            .rev()
            .max_by_key(|&node| self.hops(node))
            .unwrap_or(self.problem.source())
    }

    /// How many dB above the sensitivity `node` hears its parent, any fade margin included. Only
    /// for powers in milliwatts, and a link that needs some.
    pub fn margin(&self, node: Node) -> Option<f64> {
        let problem = self.problem;
        let parent = self.solution.parent(node)?;
        if problem.network().unit() != PowerUnit::Milliwatt {
            return None;
        }
        let spare = 10.0 * libm::log10(self.powers()[parent] / problem.power_needed(parent, node));
        if !spare.is_finite() {
            return None;
        }
        // The check forgives a power that falls short by a rounding error.
        Some(spare.max(0.0) + problem.options().margin.unwrap_or(0.0))
    }

    /// The transmitter that runs out first, and its battery over its cost. None if no battery is
    /// drawn on.
    pub fn lifetime(&self) -> Option<(Node, f64)> {
        let batteries = self.problem.network().batteries()?;
        self.problem
            .nodes()
            .filter_map(|node| Some((node, batteries[node]? / self.solution.cost(node))))
            .filter(|(_, life)| life.is_finite())
            .min_by(|(_, one), (_, other)| one.total_cmp(other))
    }
}

/// The power at which each node spends its cost, and reaches its children in `links`.
fn powers_paid_for(problem: &Problem, solution: &Solution, links: &[(Node, Node)]) -> Vec<f64> {
    let mut needed = vec![0.0; problem.node_count()];
    for &(parent, child) in links {
        needed[parent] = problem.power_to_reach(parent, child).max(needed[parent]);
    }
    problem.nodes().map(|node| problem.power_at(node, solution.cost(node), needed[node])).collect()
}
