//! A solution in a planner's terms.

use super::hops::{OUTSIDE, hops_and_links};
use super::weak_points::WeakPoints;
use crate::hearing::worst_loss;
use crate::tolerance::SLACK;
use crate::{Node, PowerUnit, Problem, Solution, Traffic};
use std::borrow::Cow;
use std::sync::OnceLock;
use strum::{Display, IntoStaticStr};

/// Each node's transmit power and its place in the tree, and what the plan does at those powers.
#[derive(Clone, Debug)]
pub struct Plan<'s> {
    problem: &'s Problem,
    solution: &'s Solution,
    powers: Cow<'s, [f64]>,
    hops: Vec<u32>,
    serves: Vec<u32>,
    /// Worked out when first asked for. None if too many links work.
    weak_points: OnceLock<Option<WeakPoints>>,
}

/// What a node does in a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Role {
    /// It has the message at the start.
    Source,
    /// It forwards others' messages, or would after the loss of another node.
    Relay,
    /// It forwards nothing, though it may send its own answer.
    Leaf,
}

impl<'s> Plan<'s> {
    /// Works out the plan of a `solution` that has passed the [`check`](crate::check).
    pub fn new(problem: &'s Problem, solution: &'s Solution) -> Self {
        let (hops, links) = hops_and_links(problem, solution);
        let mut serves = vec![0; problem.node_count()];
        for &(parent, child) in links.iter().rev() {
            serves[parent] += serves[child] + u32::from(problem.is_destination(child));
        }
        let powers = match &solution.stated_powers {
            _ if !problem.has_prices() => solution.costs().into(),
            Some(stated) => stated.into(),
            None => powers_paid_for(problem, solution, &links).into(),
        };
        Self { problem, solution, powers, hops, serves, weak_points: OnceLock::new() }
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
        &self.powers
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

    /// The power of `node` plus its antenna's gain, in dBm, if it transmits and there is a gain.
    pub fn eirp(&self, node: Node) -> Option<f64> {
        let gain = self.problem.antenna_gain(node)?;
        let power = self.powers[node];
        (power > 0.0).then(|| 10.0 * libm::log10(power) + gain)
    }

    /// Whether `node` is a source, a relay or a leaf.
    pub fn role(&self, node: Node) -> Role {
        let problem = self.problem;
        if problem.is_source(node) {
            return Role::Source;
        }
        // In a broadcast a node has nothing of its own to send, beyond any least power.
        let is_broadcast = problem.options().traffic == Traffic::Broadcast;
        let least = problem.power_at(node, problem.floor(node), 0.0);
        let is_raised = self.powers[node] > least * SLACK;
        let is_relay = self.serves(node) > 0
            || (is_broadcast && is_raised && problem.may_relay(node))
            || (!problem.needs_only_a_tree()
                && self.weak_points().is_some_and(|points| points.forwards[node]));
        if is_relay { Role::Relay } else { Role::Leaf }
    }

    /// How many other destinations no longer get the message if `node` is lost and the rest keep
    /// their powers. Any hop limit counts, and so does symmetric traffic.
    ///
    /// This and the next three give none if more than 25 million links work at the plan's powers.
    pub fn cuts_off(&self, node: Node) -> Option<usize> {
        Some(self.weak_points()?.cuts_off[node] as usize)
    }

    /// The node whose loss [cuts off](Self::cuts_off) most, if any cuts anyone off. The only source
    /// is not counted.
    pub fn worst_loss(&self) -> Option<Node> {
        worst_loss(self.problem, &self.weak_points()?.cuts_off)
    }

    /// Whether `node` has a way back to a source at the plan's powers, within any hop limit.
    pub fn can_answer(&self, node: Node) -> Option<bool> {
        Some(self.weak_points()?.can_answer[node])
    }

    /// The destinations that [cannot answer](Self::can_answer), in order.
    pub fn cannot_answer(&self) -> Option<Vec<Node>> {
        let can_answer = &self.weak_points()?.can_answer;
        Some(self.problem.destinations().filter(|&node| !can_answer[node]).collect())
    }

    fn weak_points(&self) -> Option<&WeakPoints> {
        self.weak_points.get_or_init(|| WeakPoints::new(self.problem, &self.powers)).as_ref()
    }

    /// The transmitter that runs out first, and its battery over its cost. None if no battery is
    /// drawn on. It counts only [time spent transmitting](Problem::lifetime_unit).
    pub fn lifetime(&self) -> Option<(Node, f64)> {
        let batteries = self.problem.network().batteries()?;
        self.problem
            .nodes()
            .filter_map(|node| Some((node, batteries[node]? / self.solution.cost(node))))
            .filter(|(_, life)| life.is_finite())
            .min_by(|(_, one), (_, other)| one.total_cmp(other))
    }
}

/// The power at which each node spends its cost, and reaches its children in `links`. Where a tree
/// is not enough, it reaches all that it has paid for.
fn powers_paid_for(problem: &Problem, solution: &Solution, links: &[(Node, Node)]) -> Vec<f64> {
    let mut needed = vec![0.0; problem.node_count()];
    let mut need =
        |from: Node, to| needed[from] = problem.power_to_reach(from, to).max(needed[from]);
    if problem.needs_only_a_tree() {
        for &(parent, child) in links {
            need(parent, child);
        }
    } else {
        for node in problem.nodes().filter(|&node| !problem.cost_tells_setting(node)) {
            let paid = solution.cost(node) * SLACK;
            problem.for_each_link_within(node, paid, |link| need(node, link.to));
        }
    }
    problem.nodes().map(|node| problem.power_at(node, solution.cost(node), needed[node])).collect()
}
