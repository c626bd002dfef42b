//! A first plan for a hop limit: a few nodes gather and spread the messages of more, which do so
//! for still more, and so on for as many layers as there are hops.

use super::total;
use mpb_core::{Control, Node, Problem, Traffic, Unreached};

/// The layers grow by about a constant factor at the exponent 1, and more slowly at first above
/// that. Which is best depends on the costs.
const EXPONENTS: [f64; 4] = [1.5, 1.0, 2.2, 0.7];
/// A node's links are listed this many at first, and four times as many each time after that.
const FIRST_LINKS: usize = 16;
/// Listing a link takes about as long as working out the costs of this many.
const LISTING_EFFORT: usize = 4;
const UNPLACED: usize = usize::MAX;

/// What each node spends in the cheapest of as many such plans as `control` allows, and at least
/// one. It may lack some routes, as it takes a link to be much the same in both directions.
pub(super) fn layered_plan(problem: &Problem, max_hops: usize, control: &Control) -> Vec<f64> {
    let max_hops = max_hops.min(problem.node_count());
    let least_hops = least_hops(problem);
    let order = spread_destinations(problem);
    let plan_with = |exponent: f64| {
        let mut layers = Layers::new(problem, &least_hops);
        let log_count = libm::log(order.len() as f64 + 1.0);
        for (rank, &node) in order.iter().enumerate() {
            let depth = libm::pow(libm::log(rank as f64 + 2.0) / log_count, 1.0 / exponent);
            let layer = (depth * max_hops as f64).ceil() as usize;
            layers.place(node, layer.max(least_hops[node]).min(max_hops));
        }
        layers.costs
    };
    let mut best = plan_with(EXPONENTS[0]);
    for &exponent in EXPONENTS[1..].iter().take_while(|_| control.stop_reason().is_none()) {
        let plan = plan_with(exponent);
        if total(&plan) < total(&best) {
            best = plan;
        }
    }
    best
}

/// Each node's hops from a source when all are at full power.
fn least_hops(problem: &Problem) -> Vec<usize> {
    let mut hops = vec![UNPLACED; problem.node_count()];
    let mut unreached = Unreached::new(problem);
    let mut senders = problem.sources().to_vec();
    for &source in &senders {
        hops[source] = 0;
    }
    let mut next = 0;
    while let Some(&sender) = senders.get(next) {
        next += 1;
        unreached.take_within(sender, f64::INFINITY, |link| {
            hops[link.to] = hops[sender] + 1;
            if problem.may_relay(link.to) {
                senders.push(link.to);
            }
        });
    }
    hops
}

/// The destinations, in an order of which every beginning is spread evenly over the network.
pub(super) fn spread_destinations(problem: &Problem) -> Vec<Node> {
    let mut near_to_near = problem.nodes_by_proximity();
    near_to_near.retain(|&node| problem.is_destination(node));
    let mut places: Vec<usize> = (0..near_to_near.len()).collect();
    places.sort_by_key(|place| place.reverse_bits());
    places.into_iter().map(|place| near_to_near[place]).collect()
}

struct Layers<'a> {
    problem: &'a Problem,
    least_hops: &'a [usize],
    /// For each node, the most hops that it takes by any of its parents.
    hops: Vec<usize>,
    /// The nodes that have been placed at each number of hops. Some have moved up since.
    placed: Vec<Vec<Node>>,
    costs: Vec<f64>,
}

impl<'a> Layers<'a> {
    fn new(problem: &'a Problem, least_hops: &'a [usize]) -> Self {
        let hops = |node| if problem.is_source(node) { 0 } else { UNPLACED };
        Self {
            problem,
            least_hops,
            hops: problem.nodes().map(hops).collect(),
            placed: vec![problem.sources().to_vec()],
            costs: vec![0.0; problem.node_count()],
        }
    }

    /// Gives `node` a route of at most `layer` hops, and a spare if it needs one. A parent that has
    /// no such route yet is given one in turn.
    fn place(&mut self, node: Node, layer: usize) {
        let mut waiting = vec![(node, layer)];
        while let Some((node, layer)) = waiting.pop() {
            if self.hops[node] <= layer {
                continue;
            }
            let mut hops = 1;
            for parent in self.parents(node, layer) {
                hops = hops.max(1 + self.hops[parent].min(layer - 1));
                waiting.push((parent, layer - 1));
                self.pay_for(node, parent);
            }
            self.hops[node] = hops;
            self.placed.resize(self.placed.len().max(hops + 1), Vec::new());
            self.placed[hops].push(node);
        }
    }

    /// The nearest relays that are above `layer`, or else that could be.
    fn parents(&self, node: Node, layer: usize) -> Vec<Node> {
        let above = &self.placed[..layer.min(self.placed.len())];
        let above_count: usize = above.iter().map(Vec::len).sum();
        let is_settled = |parents: &[Node]| {
            let is_enough = parents.len() == 2 || parents.iter().any(|&it| self.is_safe(it));
            is_enough && parents.iter().all(|&parent| self.hops[parent] < layer)
        };
        let mut count = FIRST_LINKS;
        loop {
            if above_count < LISTING_EFFORT * count {
                let parents = self.best_of(above.concat(), node, layer);
                if is_settled(&parents) {
                    return parents;
                }
            }
            let links = self.problem.cheapest_links(node, count);
            let parents = self.best_of(links.iter().map(|link| link.to).collect(), node, layer);
            if is_settled(&parents) || links.len() < count {
                return parents;
            }
            count *= 4;
        }
    }

    /// Of the `candidates`, one parent that cannot be lost, or two that can.
    fn best_of(&self, candidates: Vec<Node>, node: Node, layer: usize) -> Vec<Node> {
        let problem = self.problem;
        let mut ranked = Vec::new();
        for other in candidates {
            if !problem.may_relay(other) || self.least_hops[other] >= layer {
                continue;
            }
            let cost = problem.cost(node, other).max(problem.cost(other, node));
            if cost.is_finite() {
                let must_move_up = self.hops[other] >= layer;
                ranked.push((must_move_up, cost.to_bits(), other));
            }
        }
        let Some(&(.., first)) = ranked.iter().min() else { return Vec::new() };
        match ranked.iter().filter(|it| it.2 != first).min() {
            Some(&(.., second)) if !self.is_safe(first) => vec![first, second],
            _ => vec![first],
        }
    }

    fn is_safe(&self, node: Node) -> bool {
        !self.problem.may_be_lost(node)
    }

    fn pay_for(&mut self, node: Node, parent: Node) {
        self.costs[parent] = self.costs[parent].max(self.problem.cost(parent, node));
        if self.problem.options().traffic != Traffic::Broadcast {
            self.costs[node] = self.costs[node].max(self.problem.cost(node, parent));
        }
    }
}
