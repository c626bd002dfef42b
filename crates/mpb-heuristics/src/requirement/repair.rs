//! Adding a route that is lacking, by the cheapest raises.
//!
//! It is Dijkstra's algorithm from the destination to a node that has a route. Under a hop limit a
//! node is visited again whenever it is reached in fewer hops.

use super::flood::{NO_ROUTE, Scenario};
use super::links::{Links, Neighbour};
use super::state::State;
use crate::queue::Queue;
use mpb_core::{Node, Random, Way};

/// After its thorough visits, a search tries the links with this many of a node's nearest.
const NEAREST: usize = 10;

/// The route that is wanted.
pub(super) struct Request<H> {
    pub(super) destination: Node,
    pub(super) scenario: Scenario,
    /// Each node's hops in that scenario.
    pub(super) hops: H,
    /// A node whose link with the destination is tried, however long it is.
    pub(super) shortcut: Option<Node>,
    pub(super) style: Style,
}

/// How a route is looked for.
#[derive(Clone, Copy)]
pub(super) struct Style {
    pub(super) scope: Scope,
    /// It tries all the listed links of the first so many nodes that it visits.
    pub(super) thorough_visits: usize,
    /// It takes the best route that it knows after this many visits.
    pub(super) most_visits: usize,
    /// Each raise is made to look dearer by a random share, up to this.
    pub(super) noise: f64,
    /// A node that may not be raised to this cost or above.
    pub(super) barred: Option<(Node, f64)>,
}

/// Which links a search tries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    /// Only listed ones. It gives up if it has no route when its visits are over.
    Near,
    /// Also the destination's links with every transmitter.
    Likely,
    /// Every link, so a route is found if there is one.
    All,
}

/// A path from `node` to the destination.
#[derive(Clone, Copy)]
struct Label {
    node: Node,
    /// How many hops it counts for.
    hops: u32,
    /// The place of the label that it continues.
    next: usize,
    /// What `node` and the next node must spend on the link between them.
    own_cost: f64,
    next_cost: f64,
}

pub(super) struct Repairer<'l> {
    links: &'l Links<'l>,
    /// With no limit a hop counts for 0, so that each node is visited once.
    hop: u32,
    max_hops: u32,
    labels: Vec<Label>,
    queue: Queue<usize>,
    /// For each node, the fewest hops with which it has been visited.
    visited_with: Vec<u32>,
    /// The cheapest label so far that completes a route, and its cost.
    best: Option<usize>,
    best_cost: f64,
}

impl<'l> Repairer<'l> {
    pub(super) fn new(links: &'l Links<'l>) -> Self {
        let nodes = links.problem.node_count();
        let max_hops = links.problem.options().max_hops;
        Self {
            links,
            hop: u32::from(max_hops.is_some()),
            max_hops: max_hops.unwrap_or(nodes).min(nodes) as u32,
            labels: Vec::new(),
            queue: Queue::new(),
            visited_with: vec![NO_ROUTE; nodes],
            best: None,
            best_cost: f64::INFINITY,
        }
    }

    /// Raises the nodes of the cheapest route that it finds, and says whether it found one.
    pub(super) fn add_route(
        &mut self,
        state: &mut State,
        request: &Request<impl Fn(Node) -> u32>,
        random: &mut Random,
    ) -> bool {
        self.search(state, request, random);
        let Some(mut place) = self.best else { return false };
        while place > 0 {
            let label = self.labels[place];
            state.raise(label.node, label.own_cost);
            state.raise(self.labels[label.next].node, label.next_cost);
            place = label.next;
        }
        true
    }

    fn search(
        &mut self,
        state: &State,
        request: &Request<impl Fn(Node) -> u32>,
        random: &mut Random,
    ) {
        for label in self.labels.drain(..) {
            self.visited_with[label.node] = NO_ROUTE;
        }
        let node = request.destination;
        self.labels.push(Label { node, hops: 0, next: 0, own_cost: 0.0, next_cost: 0.0 });
        self.queue.clear();
        self.queue.push(0.0, 0);
        self.best = None;
        self.best_cost = f64::INFINITY;
        let Style { scope, most_visits, .. } = request.style;
        let mut visits = 0;
        while let Some((cost, place)) = self.queue.pop()
            && cost < self.best_cost
            && (visits < most_visits || (self.best.is_none() && scope != Scope::Near))
        {
            let Label { node, hops, .. } = self.labels[place];
            if hops >= self.visited_with[node] {
                continue;
            }
            self.visited_with[node] = hops;
            let mut extend =
                |neighbour| self.extend(state, request, (place, cost), neighbour, random);
            for_each_neighbour(state, request, node, visits, &mut extend);
            visits += 1;
        }
    }

    /// Continues the label at `place`, which has this `cost`, to a `neighbour` of its node.
    #[inline]
    fn extend(
        &mut self,
        state: &State,
        request: &Request<impl Fn(Node) -> u32>,
        (place, mut cost): (usize, f64),
        neighbour: Neighbour,
        random: &mut Random,
    ) {
        let last = self.labels[place];
        let node = neighbour.node;
        let hops = last.hops + self.hop;
        let (own_cost, next_cost) = match request.scenario.way {
            _ if self.links.problem.is_symmetric() => (neighbour.cost_from, neighbour.cost_to),
            Way::Out => (neighbour.cost_from, 0.0),
            Way::Back => (0.0, neighbour.cost_to),
        };
        let extra = (own_cost - state.cost(node)).max(0.0)
            + (next_cost - state.cost(last.node).max(last.own_cost)).max(0.0);
        if cost + extra >= self.best_cost || hops >= self.visited_with[node] {
            return;
        }
        let is_barred = request.style.barred.is_some_and(|(barred, from_cost)| {
            (barred == node && own_cost >= from_cost)
                || (barred == last.node && next_cost >= from_cost)
        });
        if is_barred || !self.links.may_relay[node] || Some(node) == request.scenario.lost {
            return;
        }
        cost += extra * (1.0 + request.style.noise * random.unit());
        let completes = (request.hops)(node) + hops <= self.max_hops;
        if cost >= self.best_cost || (!completes && hops >= self.max_hops) {
            return;
        }
        if completes {
            self.best = Some(self.labels.len());
            self.best_cost = cost;
        } else {
            self.queue.push(cost, self.labels.len());
        }
        self.labels.push(Label { node, hops, next: place, own_cost, next_cost });
    }
}

/// Visits the nodes that a search tries beside `node`, after so many earlier `visits`.
#[inline]
fn for_each_neighbour(
    state: &State,
    request: &Request<impl Fn(Node) -> u32>,
    node: Node,
    visits: usize,
    visit: &mut impl FnMut(Neighbour),
) {
    let links = state.links;
    let problem = links.problem;
    for &linked in &state.backward(request.scenario.way)[node] {
        visit(Neighbour { node: linked, cost_to: 0.0, cost_from: 0.0 });
    }
    if let Some(other) = request.shortcut.filter(|_| visits == 0) {
        visit(Neighbour::new(problem, node, other));
    }
    let scope = request.style.scope;
    let count = if visits < request.style.thorough_visits { usize::MAX } else { NEAREST };
    for &neighbour in links.neighbours(node).iter().take(count) {
        visit(neighbour);
    }
    if links.is_complete || scope == Scope::Near || (scope == Scope::Likely && visits > 0) {
        return;
    }
    let needs_cost_to = request.scenario.way == Way::Back || problem.is_symmetric();
    let needs_cost_from = request.scenario.way == Way::Out;
    for other in problem.nodes() {
        // A far node that is silent is seldom of use, unless it is a source.
        let is_likely = state.cost(other) > 0.0 || (request.hops)(other) == 0;
        if is_likely || scope == Scope::All {
            let cost_to = if needs_cost_to { problem.cost(node, other) } else { 0.0 };
            let cost_from = if needs_cost_from { problem.cost(other, node) } else { 0.0 };
            visit(Neighbour { node: other, cost_to, cost_from });
        }
    }
}
