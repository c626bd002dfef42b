//! The nodes that every route to some destination passes, by the Semi-NCA algorithm of Georgiadis.
//!
//! Every result needs this, up to millions of nodes, where the iterative algorithm of the graph
//! crates takes longer than a first tree does.

use super::Graph;
use crate::{Node, Problem};

/// Nodes are numbered in the order of a depth-first search. This one stands above all the sources.
const ROOT: u32 = 0;
const UNSEEN: u32 = u32::MAX;

/// For each node, how many other destinations the sources reach only through it.
pub(crate) fn dominated_destinations(problem: &Problem, graph: &Graph) -> Vec<u32> {
    let search = DepthFirst::new(problem, graph);
    let dominators =
        immediate_dominators(&search.parents, &semidominators(problem, graph, &search));
    let mut below = vec![0; dominators.len()];
    let mut counts = vec![0; problem.node_count()];
    for number in (1..dominators.len()).rev() {
        let node = search.nodes[number];
        counts[node] = below[number];
        below[dominators[number] as usize] +=
            below[number] + u32::from(problem.is_destination(node));
    }
    counts
}

struct DepthFirst {
    /// Each node's number.
    numbers: Vec<u32>,
    /// By number: the node, and the number of its parent.
    nodes: Vec<Node>,
    parents: Vec<u32>,
}

impl DepthFirst {
    fn new(problem: &Problem, graph: &Graph) -> Self {
        let mut search = Self {
            numbers: vec![UNSEEN; problem.node_count()],
            nodes: vec![problem.source()],
            parents: vec![ROOT],
        };
        let mut path = vec![(ROOT, problem.sources().iter())];
        while let Some((parent, receivers)) = path.last_mut() {
            let Some(&node) = receivers.find(|&&node| search.numbers[node] == UNSEEN) else {
                path.pop();
                continue;
            };
            let number = search.nodes.len() as u32;
            search.numbers[node] = number;
            search.nodes.push(node);
            search.parents.push(*parent);
            if problem.may_relay(node) {
                path.push((number, graph.receivers(node).iter()));
            }
        }
        search
    }
}

/// By number: the earliest node from which a path leads here over later nodes only.
fn semidominators(problem: &Problem, graph: &Graph, search: &DepthFirst) -> Vec<u32> {
    let senders = graph.reversed();
    let count = search.nodes.len() as u32;
    let mut semidominators: Vec<u32> = (0..count).collect();
    let mut forest = Forest {
        ancestors: search.parents.clone(),
        least: semidominators.clone(),
        path: Vec::new(),
    };
    for number in (1..count).rev() {
        let node = search.nodes[number as usize];
        let mut least = if problem.is_source(node) { ROOT } else { number };
        for &sender in senders.receivers(node) {
            if search.numbers[sender] != UNSEEN && problem.may_relay(sender) {
                least = least.min(forest.least_above(search.numbers[sender], number));
            }
        }
        semidominators[number as usize] = least;
        forest.least[number as usize] = least;
    }
    semidominators
}

/// The search tree, with its paths compressed as they are climbed.
struct Forest {
    ancestors: Vec<u32>,
    /// The least semidominator from each node up to below its ancestor.
    least: Vec<u32>,
    path: Vec<u32>,
}

impl Forest {
    /// `start` if it is not after `current`. Otherwise the least semidominator among it and its
    /// ancestors that are after `current`.
    fn least_above(&mut self, start: u32, current: u32) -> u32 {
        if start <= current {
            return start;
        }
        let mut upper = start as usize;
        while self.ancestors[upper] > current {
            self.path.push(upper as u32);
            upper = self.ancestors[upper] as usize;
        }
        while let Some(lower) = self.path.pop() {
            let lower = lower as usize;
            self.least[lower] = self.least[lower].min(self.least[upper]);
            self.ancestors[lower] = self.ancestors[upper];
            upper = lower;
        }
        self.least[start as usize]
    }
}

/// A node's immediate dominator is the nearest dominator of its parent, or that parent, which is
/// not after its semidominator.
fn immediate_dominators(parents: &[u32], semidominators: &[u32]) -> Vec<u32> {
    let mut dominators = parents.to_vec();
    for number in 1..dominators.len() {
        while dominators[number] > semidominators[number] {
            dominators[number] = dominators[dominators[number] as usize];
        }
    }
    dominators
}
