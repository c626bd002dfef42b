//! The greedy cover of a multicast. A *branch* is a path to some node and one transmission from it.
//! The branch that costs least for each new destination is added, again and again.

use super::state::State;
use crate::queue::Queue;
use crate::transmissions::Step;
use mpb_core::Node;

/// Paths are followed until they cost this many times what the best branch spends on a destination.
/// Following them all after each branch would take quadratic time.
const LOOK_AHEAD: f64 = 24.0;

/// Raises nodes until every destination is reached.
pub(super) fn complete(state: &mut State) {
    let mut missing = state.graph.nodes().filter(|&node| state.misses(node)).count();
    let mut branches = Branches::new(state);
    while missing > 0 {
        let steps = branches.cheapest(state);
        missing -= branches.add(state, steps);
    }
}

/// Adds the cheapest path to the farthest destination. Along a corridor that is most of a good
/// plan, and greedy branches find a worse one.
pub(super) fn add_trunk(state: &mut State) {
    let mut branches = Branches::new(state);
    branches.follow_paths(state, f64::INFINITY);
    let paths = state.graph.nodes().filter(|&it| state.misses(it)).map(|it| branches.paths[it]);
    if let Some(longest) = paths.max_by(|a, b| a.cost.total_cmp(&b.cost)) {
        let steps = branches.branch(state, longest.last_hop);
        branches.add(state, steps);
    }
}

/// The cheapest known way to bring the message to a node.
#[derive(Clone, Copy)]
struct Path {
    cost: f64,
    last_hop: Step,
}

/// Dijkstra's algorithm from the nodes that hear, which goes on as more of them do.
struct Branches {
    paths: Vec<Path>,
    /// The nodes whose links are yet to be followed, by the cost of their paths.
    frontier: Queue<Node>,
    /// The nodes whose links have been followed, by what their branch cost for each destination
    /// then.
    ends: Queue<Node>,
}

impl Branches {
    fn new(state: &State) -> Self {
        let mut branches = Self {
            paths: vec![Path { cost: f64::INFINITY, last_hop: 0 }; state.graph.node_count()],
            frontier: Queue::new(),
            ends: Queue::new(),
        };
        for node in state.graph.nodes().filter(|&node| state.hears(node)) {
            branches.start_at(node);
        }
        branches
    }

    /// Makes the transmissions of a branch, and returns how many new destinations hear them.
    fn add(&mut self, state: &mut State, steps: Vec<Step>) -> usize {
        let graph = state.graph;
        let mut gained = 0;
        for step in steps {
            let sender = graph.sender(step);
            let before = state.chosen(sender);
            for &receiver in graph.between(before, step).iter().filter(|&&it| !state.hears(it)) {
                gained += usize::from(state.misses(receiver));
                self.start_at(receiver);
            }
            state.raise(sender, step, |_| {});
            state.commit();
            self.start_at(sender);
        }
        gained
    }

    fn start_at(&mut self, node: Node) {
        self.paths[node].cost = 0.0;
        self.frontier.push(0.0, node);
    }

    /// The transmissions of the best branch, in the order in which they are made.
    fn cheapest(&mut self, state: &State) -> Vec<Step> {
        loop {
            self.follow_paths(state, LOOK_AHEAD);
            let (queued, end) = self.ends.pop().expect("every problem has a solution");
            match self.best_step(state, end) {
                Some((share, step)) if share <= queued => return self.branch(state, step),
                Some((share, _)) => self.ends.push(share, end),
                None => {}
            }
        }
    }

    fn follow_paths(&mut self, state: &State, look_ahead: f64) {
        let graph = state.graph;
        while let Some(cost) = self.frontier.least_cost()
            && self.ends.least_cost().is_none_or(|share| cost / look_ahead <= share)
            && let Some((_, node)) = self.frontier.pop()
        {
            if cost > self.paths[node].cost {
                continue;
            }
            let chosen = state.chosen(node);
            for step in graph.above(node, chosen) {
                let through = cost + (graph.cost(step) - graph.cost(chosen));
                for &receiver in graph.ring(step) {
                    if through < self.paths[receiver].cost {
                        self.paths[receiver] = Path { cost: through, last_hop: step };
                        self.frontier.push(through, receiver);
                    }
                }
            }
            if let Some((share, _)) = self.best_step(state, node) {
                self.ends.push(share, node);
            }
        }
    }

    /// The least that a branch which ends at `node` costs for each new destination, and its last
    /// step.
    fn best_step(&self, state: &State, node: Node) -> Option<(f64, Step)> {
        let graph = state.graph;
        let chosen = state.chosen(node);
        let mut gained = 0;
        let mut best = None;
        for step in graph.above(node, chosen) {
            gained += graph.ring(step).iter().filter(|&&it| state.misses(it)).count();
            let cost = self.paths[node].cost + (graph.cost(step) - graph.cost(chosen));
            let share = cost / gained as f64;
            if gained > 0 && best.is_none_or(|(least, _)| share < least) {
                best = Some((share, step));
            }
        }
        best
    }

    fn branch(&self, state: &State, last: Step) -> Vec<Step> {
        let mut steps = vec![last];
        let mut sender = state.graph.sender(last);
        while !state.hears(sender) {
            let hop = self.paths[sender].last_hop;
            steps.push(hop);
            sender = state.graph.sender(hop);
        }
        steps.reverse();
        steps
    }
}
