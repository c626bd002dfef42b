//! A solution in a planner's terms.

use crate::{Node, PowerUnit, Problem, Solution};

/// Each node's transmit power and its place in the tree.
#[derive(Clone, Debug)]
pub struct Plan<'s> {
    problem: &'s Problem,
    solution: &'s Solution,
    /// Empty if they are the solution's.
    powers: Vec<f64>,
    hops: Vec<u32>,
    serves: Vec<u32>,
}

const OUTSIDE: u32 = u32::MAX;

impl<'s> Plan<'s> {
    /// Works out the plan of a `solution` that has passed the [`check`](crate::check).
    pub fn new(problem: &'s Problem, solution: &'s Solution) -> Self {
        let nodes = problem.node_count();
        let (mut hops, mut serves) = (vec![OUTSIDE; nodes], vec![0; nodes]);
        hops[problem.source()] = 0;
        // Each node comes after its parent.
        let mut order = Vec::with_capacity(nodes);
        for start in problem.nodes().filter(|&node| solution.parent(node).is_some()) {
            let first = order.len();
            let upwards = std::iter::successors(Some(start), |&node| solution.parent(node));
            order.extend(upwards.take_while(|&node| hops[node] == OUTSIDE).take(nodes));
            order[first..].reverse();
            for &node in &order[first..] {
                hops[node] = solution.parent(node).map_or(0, |parent| hops[parent].wrapping_add(1));
            }
        }
        let mut needed = vec![0.0; if problem.has_prices() { nodes } else { 0 }];
        for (node, parent) in
            order.into_iter().rev().filter_map(|node| Some((node, solution.parent(node)?)))
        {
            serves[parent] += serves[node] + u32::from(problem.is_destination(node));
            if let Some(needed) = needed.get_mut(parent.index()) {
                *needed = problem.power_to_reach(parent, node).max(*needed);
            }
        }
        let power = |(node, needed)| problem.power_at(node, solution.cost(node), needed);
        Self {
            problem,
            solution,
            powers: problem.nodes().zip(needed).map(power).collect(),
            hops,
            serves,
        }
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
        if self.powers.is_empty() { self.solution.costs() } else { &self.powers }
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
        let (problem, parent) = (self.problem, self.solution.parent(node)?);
        (problem.network().unit() == PowerUnit::Milliwatt).then_some(())?;
        let spare = 10.0 * libm::log10(self.powers()[parent] / problem.power_needed(parent, node));
        // The check forgives a power that falls short by a rounding error.
        spare.is_finite().then(|| spare.max(0.0) + problem.options().margin.unwrap_or(0.0))
    }

    /// The transmitter that runs out first, and its battery over its cost. None if no battery is
    /// drawn on.
    pub fn lifetime(&self) -> Option<(Node, f64)> {
        let batteries = self.problem.network().batteries()?;
        let life = |node: Node| Some((node, batteries[node]? / self.solution.cost(node)));
        let lives = self.problem.nodes().filter_map(life).filter(|life| life.1.is_finite());
        lives.min_by(|a, b| a.1.total_cmp(&b.1))
    }
}
