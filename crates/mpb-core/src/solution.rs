//! A power for each node, with the tree that shows whom each one serves.

pub(crate) mod check;
pub(crate) mod critical;
pub(crate) mod plan;
pub(crate) mod proposal;

use crate::{Node, Problem, Unreached, Violation};
use std::collections::BinaryHeap;

/// Transmit powers and a broadcast tree. Only [`check`](crate::check) vouches for one.
///
/// If the problem [has prices](Problem::has_prices), each "power" here is what the node spends, and
/// a [`Plan`](crate::Plan) has the powers themselves.
#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    powers: Vec<f64>,
    parents: Vec<Option<Node>>,
}

impl Solution {
    /// Takes powers and parents, in node order, as they are.
    pub fn new(powers: Vec<f64>, parents: Vec<Option<Node>>) -> Self {
        Self { powers, parents }
    }

    /// Finds a tree for `powers`, in which wide transmissions serve all they can. The powers are
    /// kept, except that a node which the message never reaches is silenced.
    pub fn from_powers(problem: &Problem, powers: &[f64]) -> Result<Self, Violation> {
        Violation::unless_one_each(problem, powers.len())?;
        let (solution, unreached) = Self::flood(problem, powers);
        match problem.destinations().find(|&node| unreached.contains(node)) {
            Some(node) => Err(Violation::Unreached(problem.network().id(node).to_owned())),
            None => Ok(solution),
        }
    }

    /// The tree as far as `powers` carry the message, and the nodes that it leaves out.
    pub(crate) fn flood<'p>(problem: &'p Problem, powers: &[f64]) -> (Self, Unreached<'p>) {
        let n = problem.node_count();
        let mut solution = Self::new(vec![0.0; n], vec![None; n]);
        let mut unreached = Unreached::new(problem);
        let entry = |node: Node| (powers[node].to_bits(), node);
        let mut widest = BinaryHeap::from([entry(problem.source())]);
        while let Some((_, node)) = widest.pop() {
            solution.powers[node] = powers[node];
            unreached.take_within(node, powers[node], |link| {
                solution.parents[link.to] = Some(node);
                widest.push(entry(link.to));
            });
        }
        (solution, unreached)
    }

    /// Finds a tree for `powers`, and keeps only as much of each as that tree needs.
    pub fn within_powers(problem: &Problem, powers: &[f64]) -> Result<Self, Violation> {
        Ok(Self::from_parents(problem, Self::from_powers(problem, powers)?.parents()))
    }

    /// Gives each node the least power that reaches its children, after dropping the branches
    /// that lead to no destination. Panics unless `parents` has an entry for each node.
    pub fn from_parents(problem: &Problem, parents: &[Option<Node>]) -> Self {
        let n = problem.node_count();
        let mut solution = Self::new(vec![0.0; n], vec![None; n]);
        for mut node in problem.nodes().filter(|&node| problem.is_destination(node)) {
            while let (None, Some(parent)) = (solution.parent(node), parents[node]) {
                solution.parents[node] = Some(parent);
                let power = &mut solution.powers[parent];
                *power = power.max(problem.cost(parent, node));
                node = parent;
            }
        }
        solution
    }

    /// The power of `node`; 0 if it is silent.
    #[inline]
    pub fn power(&self, node: Node) -> f64 {
        self.powers[node]
    }

    /// From whom `node` hears the message; none for the source and for nodes outside the tree.
    #[inline]
    pub fn parent(&self, node: Node) -> Option<Node> {
        self.parents[node]
    }

    /// Every power, in node order.
    pub fn powers(&self) -> &[f64] {
        &self.powers
    }

    /// Every parent, in node order.
    pub fn parents(&self) -> &[Option<Node>] {
        &self.parents
    }

    /// For each node, those that hear the message from it, in node order.
    pub fn children(&self) -> Vec<Vec<Node>> {
        let mut children = vec![Vec::new(); self.parents.len()];
        for (child, parent) in self.parents.iter().enumerate() {
            if let Some(parent) = *parent {
                children[parent].push(Node::new(child));
            }
        }
        children
    }

    /// The sum of the powers.
    pub fn total_power(&self) -> f64 {
        self.powers.iter().fold(0.0, |sum, power| sum + power)
    }
}
