//! A path to one node, which then reaches every destination by itself.

use crate::shortest_paths::ShortestPaths;
use mpb_core::{Control, Node, Problem, Solution};

struct Centre {
    node: Node,
    /// The cost of the path to it.
    distance: f64,
    /// Its disc needs at least this much.
    power: f64,
}

impl Centre {
    fn least_total(&self) -> f64 {
        self.distance + self.power
    }
}

/// The cheapest such tree, if path and disc cost less than `ceiling` and `control` allows.
///
/// A few outlying destinations decide each node's disc. So the most promising centre is tried,
/// and its farthest destination raises the estimates of all the others.
pub(crate) fn one_disc(
    problem: &Problem,
    paths: &ShortestPaths,
    ceiling: f64,
    control: &Control,
) -> Option<Solution> {
    let centre = |&(node, distance)| Centre { node, distance, power: 0.0 };
    let mut centres: Vec<Centre> = paths.settled().iter().map(centre).collect();
    loop {
        let best = centres.iter().min_by(|a, b| a.least_total().total_cmp(&b.least_total()))?;
        let costs = problem.destinations().map(|node| (node, problem.cost(best.node, node)));
        let (farthest, power) = costs.max_by(|a, b| a.1.total_cmp(&b.1))?;
        if power <= best.power {
            return Some(tree_around(problem, paths, best.node));
        }
        if control.stop_reason().is_some() {
            return None;
        }
        centres.retain_mut(|centre| {
            centre.power = centre.power.max(problem.cost(centre.node, farthest));
            centre.least_total() < ceiling
        });
    }
}

fn tree_around(problem: &Problem, paths: &ShortestPaths, centre: Node) -> Solution {
    let mut parents = vec![Some(centre); problem.node_count()];
    for node in std::iter::successors(Some(centre), |&node| paths.parents()[node]) {
        parents[node] = paths.parents()[node];
    }
    Solution::from_parents(problem, &parents)
}
