//! A cost for each node, with the tree that shows whom each one serves.

pub(crate) mod check;
pub(crate) mod critical;
mod hops;
pub(crate) mod plan;
mod priced;
pub(crate) mod proposal;
mod weak_points;

use crate::{Node, Problem, Traffic, Unreached, Violation, Way};
use serde::{Deserialize, Serialize};
use std::collections::BinaryHeap;

/// What each node spends, and a broadcast tree. Only [`check`](crate::check) vouches for one.
///
/// A node's cost is its transmit power, unless the problem [has prices](Problem::has_prices). A
/// [`Plan`](crate::Plan) gives the powers in either case.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Solution {
    costs: Vec<f64>,
    parents: Vec<Option<Node>>,
    /// The transmit powers, where they were given or chosen. Costs alone leave a free node's open.
    #[serde(skip)]
    stated_powers: Option<Vec<f64>>,
}

/// Two solutions are the same if their costs and their trees are.
impl PartialEq for Solution {
    fn eq(&self, other: &Self) -> bool {
        self.costs == other.costs && self.parents == other.parents
    }
}

impl Solution {
    /// Takes costs and parents, in node order, as they are.
    pub fn new(costs: Vec<f64>, parents: Vec<Option<Node>>) -> Self {
        Self { costs, parents, stated_powers: None }
    }

    /// No tree, and each node at its floor.
    pub(crate) fn idle(problem: &Problem) -> Self {
        let costs = problem.nodes().map(|node| problem.floor(node)).collect();
        Self::new(costs, vec![None; problem.node_count()])
    }

    pub(crate) fn with_stated_powers(self, powers: Vec<f64>) -> Self {
        Self { stated_powers: Some(powers), ..self }
    }

    /// Finds a tree for `costs`, in which wide transmissions serve all they can. The costs are
    /// kept, except that a node which the message never reaches is silenced, or left at its
    /// [floor](Problem::floor).
    ///
    /// With a hop limit, traffic other than a broadcast or a loss to survive, every cost is kept,
    /// and the tree is one of fewest hops.
    pub fn from_costs(problem: &Problem, costs: &[f64]) -> Result<Self, Violation> {
        Violation::unless_one_each(problem, costs.len())?;
        if !problem.needs_only_a_tree() {
            return Self::under_requirement(problem, costs);
        }
        let (solution, unreached) = Self::flood(problem, costs);
        match problem.destinations().find(|&node| unreached.contains(node)) {
            Some(node) => Err(Violation::Unreached(problem.network().id(node).to_owned())),
            None => Ok(solution),
        }
    }

    fn under_requirement(problem: &Problem, costs: &[f64]) -> Result<Self, Violation> {
        let hearing = check::hearing_at(problem, costs);
        if let Some(failure) = hearing.failure() {
            return Err(Violation::of_failure(problem, failure));
        }
        let tree = Self::from_parents(problem, &hearing.flood(Way::Out).parents);
        Ok(Self::new(costs.to_vec(), tree.parents))
    }

    /// The tree as far as `costs` carry the message, and the nodes that it leaves out.
    pub(crate) fn flood<'p>(problem: &'p Problem, costs: &[f64]) -> (Self, Unreached<'p>) {
        let mut solution = Self::idle(problem);
        let mut unreached = Unreached::new(problem);
        // The bits of non-negative floats order as the floats do.
        let entry = |node: Node| (costs[node].to_bits(), node);
        let mut widest: BinaryHeap<_> = problem.sources().iter().copied().map(entry).collect();
        while let Some((_, node)) = widest.pop() {
            solution.costs[node] = costs[node];
            if !problem.may_relay(node) {
                continue;
            }
            unreached.take_within(node, costs[node], |link| {
                solution.parents[link.to] = Some(node);
                widest.push(entry(link.to));
            });
        }
        (solution, unreached)
    }

    /// Finds a tree for `costs`, and keeps only as much of each as that tree needs. Where the
    /// problem needs more than a tree, every cost is kept.
    pub fn within_costs(problem: &Problem, costs: &[f64]) -> Result<Self, Violation> {
        let tree = Self::from_costs(problem, costs)?;
        Ok(tree.tightened(problem))
    }

    /// The same tree with just the costs that it needs, if the problem needs only a tree.
    #[doc(hidden)]
    pub fn tightened(&self, problem: &Problem) -> Self {
        if problem.needs_only_a_tree() {
            Self::from_parents(problem, self.parents())
        } else {
            self.clone()
        }
    }

    /// Gives each node the least cost that reaches its children, after dropping the branches
    /// that lead to no destination. If the traffic is not a broadcast, each node also reaches its
    /// parent. Panics unless `parents` has an entry for each node.
    pub fn from_parents(problem: &Problem, parents: &[Option<Node>]) -> Self {
        let mut solution = Self::idle(problem);
        for mut node in problem.destinations() {
            while solution.parent(node).is_none()
                && !problem.is_source(node)
                && let Some(parent) = parents[node]
            {
                solution.parents[node] = Some(parent);
                pay_for_link(problem, parent, node, &mut solution.costs);
                node = parent;
            }
        }
        solution
    }

    /// The cost of `node`; 0 if it is silent.
    #[inline]
    pub fn cost(&self, node: Node) -> f64 {
        self.costs[node]
    }

    /// From whom `node` hears the message; none for a source and for nodes outside the tree.
    #[inline]
    pub fn parent(&self, node: Node) -> Option<Node> {
        self.parents[node]
    }

    /// Every cost, in node order.
    pub fn costs(&self) -> &[f64] {
        &self.costs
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

    /// The sum of the costs.
    pub fn total_cost(&self) -> f64 {
        self.costs.iter().fold(0.0, |sum, cost| sum + cost)
    }
}

/// Raises `costs` so that the link of a tree from `parent` to `child` carries the problem's
/// traffic.
#[inline]
fn pay_for_link(problem: &Problem, parent: Node, child: Node, costs: &mut [f64]) {
    costs[parent] = costs[parent].max(problem.cost(parent, child));
    if problem.options().traffic != Traffic::Broadcast {
        costs[child] = costs[child].max(problem.cost(child, parent));
    }
}
