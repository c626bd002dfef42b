//! Dijkstra's algorithm over all of a network's links, of which it looks at only a few.

use crate::clock::Clock;
use crate::queue::Queue;
use mpb_core::{Control, Node, Problem, Solution, Unreached};

/// A node whose distance is final, and the node that it is reached from.
#[derive(Clone, Copy)]
pub(crate) struct Settled {
    pub(crate) node: Node,
    pub(crate) parent: Node,
    pub(crate) distance: f64,
}

/// Settles the unreached nodes, nearest first. Each sender has only its cheapest link to an
/// unreached node in the queue, and asks the index for the next when that one is spent.
pub(crate) struct Dijkstra<'p> {
    problem: &'p Problem,
    unreached: Unreached<'p>,
    /// By the target's distance: the sender, the target, and the sender's own distance.
    queue: Queue<(Node, Node, f64)>,
}

impl<'p> Dijkstra<'p> {
    /// Starts from `roots`, which are reached, each with the power that it has for free.
    pub(crate) fn new(
        problem: &'p Problem,
        unreached: Unreached<'p>,
        roots: impl Iterator<Item = (Node, f64)>,
    ) -> Self {
        let mut dijkstra = Self { problem, unreached, queue: Queue::new() };
        for (root, power) in roots {
            dijkstra.offer(root, -power);
        }
        dijkstra
    }

    fn offer(&mut self, sender: Node, distance: f64) {
        if let Some(link) = self.unreached.cheapest_link(sender) {
            let through = (distance + link.cost).max(0.0);
            self.queue.push(through, (sender, link.to, distance));
        }
    }

    /// The next node, unless none is left in reach or it is time to stop.
    pub(crate) fn settle(&mut self, clock: &mut Clock) -> Option<Settled> {
        loop {
            if clock.stops_after(1) {
                return None;
            }
            let (distance, (parent, node, own)) = self.queue.pop()?;
            let is_new = self.unreached.contains(node);
            self.unreached.remove(node);
            self.offer(parent, own);
            if is_new {
                // Relays cannot shorten a metric's paths, and would each tie with the direct link.
                if !self.problem.is_metric() {
                    self.offer(node, distance);
                }
                return Some(Settled { node, parent, distance });
            }
        }
    }
}

/// The cheapest path from the source to each node, as far as the farthest destination.
#[doc(hidden)]
pub struct ShortestPaths {
    /// The nodes, nearest first, with their distances.
    settled: Vec<(Node, f64)>,
    parents: Vec<Option<Node>>,
    is_complete: bool,
}

impl ShortestPaths {
    /// Goes as far as `control` allows.
    pub(crate) fn new(problem: &Problem, control: &Control) -> Self {
        let source = problem.source();
        let mut clock = Clock::new(control);
        let mut dijkstra =
            Dijkstra::new(problem, Unreached::new(problem), [(source, 0.0)].into_iter());
        let mut settled = vec![(source, 0.0)];
        let mut parents = vec![None; problem.node_count()];
        while dijkstra.unreached.destinations_left() > 0
            && let Some(next) = dijkstra.settle(&mut clock)
        {
            settled.push((next.node, next.distance));
            parents[next.node] = Some(next.parent);
        }
        Self { settled, parents, is_complete: dijkstra.unreached.destinations_left() == 0 }
    }

    /// The nodes whose distances are known, nearest first, with those distances. No destination
    /// is nearer than the last but those before it.
    pub fn settled(&self) -> &[(Node, f64)] {
        &self.settled
    }

    /// The last distance. Every solution holds a path that costs as much, so up to rounding it is
    /// a lower bound.
    pub fn radius(&self) -> f64 {
        self.settled.last().map_or(0.0, |last| last.1)
    }

    pub(crate) fn parents(&self) -> &[Option<Node>] {
        &self.parents
    }

    /// These paths, unless they were stopped short of some destination.
    pub(crate) fn if_complete(&self) -> Option<&Self> {
        self.is_complete.then_some(self)
    }

    /// The union of the paths to the destinations, which must be complete.
    pub(crate) fn tree(&self, problem: &Problem) -> Solution {
        Solution::from_parents(problem, &self.parents)
    }
}
