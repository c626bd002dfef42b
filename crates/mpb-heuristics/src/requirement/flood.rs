//! Testing the requirement by floods from the sources.

use super::links::Links;
use super::state::State;
use mpb_core::{Node, Way};

/// The hops of a node that has no route.
pub(super) const NO_ROUTE: u32 = u32::MAX / 2;

/// A direction and perhaps a lost node, for which every destination needs a route.
#[derive(Clone, Copy)]
pub(super) struct Scenario {
    pub(super) way: Way,
    pub(super) lost: Option<Node>,
}

/// One thread's floods. The hops are those of the last that [`Self::run`] made.
pub(super) struct Flood<'l> {
    links: &'l Links<'l>,
    destinations: Vec<Node>,
    max_hops: u32,
    pub(super) hops: Vec<u32>,
    parents: Vec<Node>,
    senders: Vec<Node>,
    /// The nodes whose loss may break a route.
    suspects: Vec<Node>,
    is_suspect: Vec<bool>,
    /// For each node, a bit for each of 64 losses: whether it has a route, and whether that is
    /// news.
    has_route: Vec<u64>,
    news: Vec<u64>,
    wave: Vec<(Node, u64)>,
}

impl<'l> Flood<'l> {
    pub(super) fn new(links: &'l Links<'l>) -> Self {
        let problem = links.problem;
        let nodes = problem.node_count();
        Self {
            links,
            destinations: problem.destinations().collect(),
            max_hops: problem.options().max_hops.unwrap_or(nodes).min(nodes) as u32,
            hops: vec![NO_ROUTE; nodes],
            parents: vec![problem.source(); nodes],
            senders: Vec::new(),
            suspects: Vec::new(),
            is_suspect: vec![false; nodes],
            has_route: vec![0; nodes],
            news: vec![0; nodes],
            wave: Vec::new(),
        }
    }

    /// The destinations that the last flood missed.
    pub(super) fn missed(&self) -> impl Iterator<Item = Node> + Clone {
        self.destinations.iter().copied().filter(|&node| self.hops[node] == NO_ROUTE)
    }

    /// The node from which the last flood came to `node`, which it must have reached.
    pub(super) fn parent(&self, node: Node) -> Option<Node> {
        (self.hops[node] > 0).then(|| self.parents[node])
    }

    /// Finds every node's hops in `scenario`, and says whether each destination has a route. The
    /// lost node counts as having one.
    pub(super) fn run(&mut self, state: &State, scenario: Scenario) -> bool {
        let onward = state.onward(scenario.way);
        self.hops.fill(NO_ROUTE);
        self.senders.clear();
        for &source in self.links.problem.sources() {
            self.hops[source] = 0;
            if Some(source) != scenario.lost {
                self.senders.push(source);
            }
        }
        if let Some(lost) = scenario.lost {
            self.hops[lost] = 0;
        }
        let mut next = 0;
        while let Some(&sender) = self.senders.get(next)
            && self.hops[sender] < self.max_hops
        {
            next += 1;
            let hops = self.hops[sender] + 1;
            for &node in &onward[sender] {
                if self.hops[node] == NO_ROUTE {
                    self.hops[node] = hops;
                    self.parents[node] = sender;
                    if self.links.may_relay[node] && !onward[node].is_empty() {
                        self.senders.push(node);
                    }
                }
            }
        }
        self.missed().next().is_none()
    }

    /// A scenario in which some destination has no route, if there is one.
    pub(super) fn failing_scenario(&mut self, state: &State) -> Option<Scenario> {
        let problem = self.links.problem;
        for &way in problem.ways() {
            if state.broken_at(way).is_some_and(|mut nodes| nodes.next().is_none()) {
                continue;
            }
            let intact = Scenario { way, lost: None };
            if !self.run(state, intact) {
                return Some(intact);
            }
            if problem.options().survive {
                self.list_suspects(state, way);
                if let Some(lost) = self.fatal_loss(state, way) {
                    return Some(Scenario { way, lost: Some(lost) });
                }
            }
        }
        None
    }

    /// Whether some destination at a broken link is left with too few links to have its routes.
    /// That takes no flood to tell.
    pub(super) fn is_plainly_broken(&self, state: &State) -> bool {
        let problem = self.links.problem;
        problem.ways().iter().any(|&way| {
            let is_cut_off = |node: Node| match state.backward(way)[node][..] {
                [] => problem.is_destination(node),
                [only] => problem.is_destination(node) && problem.may_be_lost(only),
                _ => false,
            };
            state.broken_at(way).is_some_and(|mut nodes| nodes.any(is_cut_off))
        })
    }

    /// Lists the nodes on the last flood's routes. With no hop limit, those to the broken links are
    /// enough: a route that went through such a link can now start with its end's new route.
    fn list_suspects(&mut self, state: &State, way: Way) {
        let problem = self.links.problem;
        for node in self.suspects.drain(..) {
            self.is_suspect[node] = false;
        }
        let has_route = |node: Node| self.hops[node] != NO_ROUTE;
        let are_ends_enough = problem.options().max_hops.is_none()
            && state.broken_at(way).is_some_and(|mut ends| ends.all(has_route));
        if are_ends_enough {
            for end in state.broken_at(way).into_iter().flatten() {
                self.suspect_route_to(end);
            }
        } else {
            for place in 0..self.destinations.len() {
                self.suspect_route_to(self.destinations[place]);
            }
        }
    }

    fn suspect_route_to(&mut self, mut node: Node) {
        while self.hops[node] > 0 {
            node = self.parents[node];
            if self.is_suspect[node] || !self.links.problem.may_be_lost(node) {
                return;
            }
            self.is_suspect[node] = true;
            self.suspects.push(node);
        }
    }

    /// A suspect without which some destination has no route.
    fn fatal_loss(&mut self, state: &State, way: Way) -> Option<Node> {
        for first in (0..self.suspects.len()).step_by(u64::BITS as usize) {
            let count = (self.suspects.len() - first).min(u64::BITS as usize);
            self.has_route.fill(0);
            for (bit, &lost) in self.suspects[first..][..count].iter().enumerate() {
                self.has_route[lost] = 1 << bit;
            }
            self.run_side_by_side(state.onward(way));
            let lacking = self.destinations.iter().fold(0, |bits, &it| bits | !self.has_route[it]);
            if lacking != 0 {
                return Some(self.suspects[first + lacking.trailing_zeros() as usize]);
            }
        }
        None
    }

    /// Makes 64 floods at once. A lost node starts with its bit set, so it never passes that on.
    fn run_side_by_side(&mut self, onward: &[Vec<Node>]) {
        self.wave.clear();
        for &source in self.links.problem.sources() {
            self.wave.push((source, !self.has_route[source]));
            self.has_route[source] = u64::MAX;
        }
        self.senders.clear();
        for _ in 0..self.max_hops {
            for (sender, bits) in self.wave.drain(..) {
                for &node in &onward[sender] {
                    let news = bits & !self.has_route[node];
                    self.has_route[node] |= news;
                    if news != 0 && self.links.may_relay[node] && !onward[node].is_empty() {
                        if self.news[node] == 0 {
                            self.senders.push(node);
                        }
                        self.news[node] |= news;
                    }
                }
            }
            if self.senders.is_empty() {
                return;
            }
            let with_news = |node: Node| (node, std::mem::take(&mut self.news[node]));
            self.wave.extend(self.senders.drain(..).map(with_news));
        }
    }
}
