//! The moves: break the plan in one place, repair it, and lower what that has made needless.

use super::planner::{Care, Planner};
use super::repair::{Scope, Style};
use super::state::State;
use mpb_core::{Control, Node, Random, Way};

struct Tuning {
    /// How often a move lowers one node, clears a region, or raises a node. The others hand a
    /// transmission over to a neighbour.
    lower_chance: f64,
    clear_chance: f64,
    raise_chance: f64,
    /// A region has up to this many transmitters.
    most_cleared: usize,
    /// A neighbour is one of this many nearest.
    nearest: usize,
    /// A repair sees each raise as dearer by a random share, which is at most this.
    noise: f64,
    /// A repair gives up once it has spent this many times what the move saved.
    most_overspent: f64,
    /// It visits this many nodes with all their listed links, and this many in all.
    thorough_visits: usize,
    most_visits: usize,
}

const TUNING: Tuning = Tuning {
    lower_chance: 0.25,
    clear_chance: 0.4,
    raise_chance: 0.15,
    most_cleared: 10,
    nearest: 12,
    noise: 2.0,
    most_overspent: 2.5,
    thorough_visits: 3,
    most_visits: 150,
};

/// Makes moves. Each is left to be committed or undone.
pub(super) struct Mover {
    /// The transmitters that the move may have made needless.
    relieved: Vec<Node>,
    is_listed: Vec<bool>,
}

impl Mover {
    pub(super) fn new(nodes: usize) -> Self {
        Self { relieved: Vec::new(), is_listed: vec![false; nodes] }
    }

    /// Makes a move, and says whether it leaves a plan that costs less than `ceiling`. On a dense
    /// plan one move can be long, so `control` can stop it.
    pub(super) fn make(
        &mut self,
        planner: &mut Planner,
        ceiling: f64,
        random: &mut Random,
        control: &Control,
    ) -> bool {
        let state = &mut planner.state;
        let before = state.total();
        let barred = disturb(state, random);
        let saved: f64 =
            state.changes().iter().map(|&(node, cost)| (cost - state.cost(node)).max(0.0)).sum();
        let most_spent = state.total() + TUNING.most_overspent * saved + (ceiling - before);
        let noise = TUNING.noise * random.unit();
        let Tuning { thorough_visits, most_visits, .. } = TUNING;
        let style = Style { scope: Scope::Likely, thorough_visits, most_visits, noise, barred };
        let disturbed = state.changes().len();
        let gives_up = |total| total > most_spent || control.stop_reason().is_some();
        if !planner.repair(style, gives_up, random) {
            return false;
        }
        self.list_relieved(&planner.state, disturbed, random);
        let mut hope: f64 = self.relieved.iter().map(|&node| planner.state.cost(node)).sum();
        for &node in &self.relieved {
            if planner.state.total() - hope >= ceiling || control.stop_reason().is_some() {
                return false;
            }
            hope -= planner.state.cost(node);
            planner.lower(node, Care::Thorough);
        }
        planner.state.total() < ceiling
    }

    /// Lists the transmitters around the changes in a random order, but with those that the first
    /// `disturbed` changes raised last.
    fn list_relieved(&mut self, state: &State, disturbed: usize, random: &mut Random) {
        for node in self.relieved.drain(..) {
            self.is_listed[node] = false;
        }
        for &(node, before) in &state.changes()[..disturbed] {
            if state.cost(node) > before {
                self.list(state, node);
            }
        }
        let raised = self.relieved.len();
        let senders = state.backward(Way::Out);
        for &(node, before) in state.changes() {
            self.list(state, node);
            for &sender in &senders[node] {
                self.list(state, sender);
            }
            let links = state.links.within(node, state.cost(node));
            for link in links.iter().rev().take_while(|link| link.cost > before) {
                self.list(state, link.to);
                for &sender in &senders[link.to] {
                    self.list(state, sender);
                }
            }
        }
        random.shuffle(&mut self.relieved[raised..]);
        self.relieved.reverse();
    }

    #[inline]
    fn list(&mut self, state: &State, node: Node) {
        if state.cost(node) > 0.0 && !self.is_listed[node] {
            self.is_listed[node] = true;
            self.relieved.push(node);
        }
    }
}

/// Changes a few nodes. It may give a node and a cost that the repair must not bring it back to.
fn disturb(state: &mut State, random: &mut Random) -> Option<(Node, f64)> {
    let mut draw = random.unit();
    let mut is_drawn = |chance: f64| {
        draw -= chance;
        draw < 0.0
    };
    if is_drawn(TUNING.raise_chance) {
        raise(state, Node::new(random.below(state.costs().len())), random);
        return None;
    }
    let node = some_transmitter(state, random);
    let cost = state.cost(node);
    if is_drawn(TUNING.clear_chance) {
        clear_around(state, node, random);
        return None;
    }
    if is_drawn(TUNING.lower_chance) {
        lower(state, node, random);
    } else {
        hand_over(state, node, random);
    }
    Some((node, cost))
}

/// The dearer of two random transmitters, or any node if none costs anything.
fn some_transmitter(state: &State, random: &mut Random) -> Node {
    let nodes = state.costs().len();
    let mut draw = || {
        let mut candidates = (0..4 * nodes).map(|_| Node::new(random.below(nodes)));
        candidates.find(|&node| state.cost(node) > 0.0).unwrap_or(Node::new(0))
    };
    let one = draw();
    let other = draw();
    if state.cost(one) >= state.cost(other) { one } else { other }
}

/// A number from 0 to below `count`, of which each order of magnitude is about as likely.
fn log_uniform(count: usize, random: &mut Random) -> usize {
    (libm::pow(count as f64 + 1.0, random.unit()) as usize - 1).min(count.saturating_sub(1))
}

/// Raises `node` by some links, more often few than many.
fn raise(state: &mut State, node: Node, random: &mut Random) {
    let reached = state.links.within(node, state.cost(node)).len();
    let rank = reached + log_uniform(state.costs().len() - reached, random);
    if let Some(link) = state.links.of_rank(node, rank) {
        state.raise(node, link.cost);
    }
}

/// Takes some links from `node`, more often few than many, or all.
fn lower(state: &mut State, node: Node, random: &mut Random) {
    let links = state.links.within(node, state.cost(node));
    let cheaper = links.partition_point(|link| link.cost < state.cost(node));
    let kept = if random.chance(0.3) { 0 } else { cheaper - log_uniform(cheaper + 1, random) };
    state.set(node, links[..kept].last().map_or(0.0, |link| link.cost));
}

/// Silences `centre` and a few of the transmitters nearest to it.
fn clear_around(state: &mut State, centre: Node, random: &mut Random) {
    let mut left = 1 + random.below(TUNING.most_cleared - 1);
    state.set(centre, 0.0);
    for neighbour in state.links.neighbours(centre) {
        if left == 0 {
            break;
        }
        if state.cost(neighbour.node) > 0.0 {
            state.set(neighbour.node, 0.0);
            left -= 1;
        }
    }
}

/// Silences `node`, and raises a neighbour to reach one of its farther receivers.
fn hand_over(state: &mut State, node: Node, random: &mut Random) {
    let links = state.links;
    let neighbours = links.neighbours(node);
    let reached = links.within(node, state.cost(node));
    state.set(node, 0.0);
    if reached.is_empty() {
        return;
    }
    let nearest = TUNING.nearest.max(reached.len() / 2).min(neighbours.len());
    let successor = neighbours[log_uniform(nearest, random)].node;
    let receiver = reached[reached.len() - 1 - log_uniform(reached.len(), random)].to;
    let cost = links.problem.cost(successor, receiver);
    if cost.is_finite() {
        state.raise(successor, cost);
    }
}
