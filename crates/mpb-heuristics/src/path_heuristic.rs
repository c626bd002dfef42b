//! The shortest path heuristic of Takahashi and Matsuyama, in which a path may start on power that
//! is already paid for: join the nearest destination by its cheapest path, again and again.

use crate::clock::Clock;
use crate::neighbours::Neighbours;
use crate::queue::Queue;
use crate::shortest_paths::Dijkstra;
use mpb_core::{Control, Node, Problem, Solution, Unreached};

/// A search over all links goes on to further destinations until it has settled a node for every
/// so many of the tree, and of the network, so that starting anew never takes most of the time.
const TREE_NODES_PER_SETTLED: usize = 8;
const NODES_PER_SETTLED: usize = 1_000;

struct Growing<'p> {
    problem: &'p Problem,
    powers: Vec<f64>,
    parents: Vec<Option<Node>>,
    members: Vec<Node>,
    unreached: Unreached<'p>,
}

impl<'p> Growing<'p> {
    fn new(problem: &'p Problem) -> Self {
        Self {
            problem,
            powers: vec![0.0; problem.node_count()],
            parents: vec![None; problem.node_count()],
            members: vec![problem.source()],
            unreached: Unreached::new(problem),
        }
    }

    /// Adds the path that `before` gives to `node`, and returns the member that it starts from.
    fn join(&mut self, mut node: Node, before: &[Node]) -> Node {
        while self.unreached.contains(node) {
            let parent = before[node];
            self.unreached.remove(node);
            self.members.push(node);
            self.parents[node] = Some(parent);
            self.powers[parent] = self.powers[parent].max(self.problem.cost(parent, node));
            node = parent;
        }
        node
    }
}

/// The heuristic over all links, unless `control` stops it.
pub(crate) fn over_all_links(problem: &Problem, control: &Control) -> Option<Solution> {
    let mut tree = Growing::new(problem);
    let mut clock = Clock::new(control);
    let mut before = vec![problem.source(); problem.node_count()];
    while tree.unreached.destinations_left() > 0 {
        let roots = tree.members.iter().map(|&node| (node, tree.powers[node]));
        let mut dijkstra = Dijkstra::new(problem, tree.unreached.clone(), roots);
        let enough =
            tree.members.len() / TREE_NODES_PER_SETTLED + problem.node_count() / NODES_PER_SETTLED;
        for settled in 0.. {
            let next = dijkstra.settle(&mut clock)?;
            before[next.node] = next.parent;
            if problem.is_destination(next.node) {
                tree.join(next.node, &before);
                if settled >= enough || tree.unreached.destinations_left() == 0 {
                    break;
                }
            }
        }
    }
    Some(Solution::from_parents(problem, &tree.parents))
}

/// The heuristic on a sparse graph, where one search serves all destinations: a path that joins
/// the tree only lowers distances. None if the graph does not lead to them all, or if `control`
/// stops it.
pub(crate) fn over_neighbours(
    problem: &Problem,
    neighbours: &Neighbours,
    control: &Control,
) -> Option<Solution> {
    let mut tree = Growing::new(problem);
    let mut clock = Clock::new(control);
    let mut before = vec![problem.source(); problem.node_count()];
    let mut distance = vec![f64::INFINITY; problem.node_count()];
    distance[problem.source()] = 0.0;
    let mut queue = Queue::new();
    queue.push(0.0, problem.source());
    while tree.unreached.destinations_left() > 0 {
        if clock.stops_after(1) {
            return None;
        }
        let (queued, node) = queue.pop()?;
        if queued != distance[node] {
            continue;
        }
        if problem.is_destination(node) && tree.unreached.contains(node) {
            let earlier = tree.members.len();
            let start = tree.join(node, &before);
            for &member in tree.members[earlier..].iter().chain([&start]) {
                distance[member] = 0.0;
                queue.push(0.0, member);
            }
            continue;
        }
        for &next in neighbours.of(node) {
            let through = distance[node] + (problem.cost(node, next) - tree.powers[node]).max(0.0);
            if through < distance[next] {
                distance[next] = through;
                before[next] = node;
                queue.push(through, next);
            }
        }
    }
    Some(Solution::from_parents(problem, &tree.parents))
}
