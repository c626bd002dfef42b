//! A path to one node, which then reaches every destination by itself.

use crate::shortest_paths::ShortestPaths;
use mpb_core::{Control, Node, Problem, Solution};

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
    // Each centre, the cost of the path to it, and a power that its disc needs at least.
    let mut centres: Vec<(Node, f64, f64)> =
        paths.settled().iter().map(|&(node, distance)| (node, distance, 0.0)).collect();
    loop {
        let &(centre, _, estimate) =
            centres.iter().min_by(|a, b| (a.1 + a.2).total_cmp(&(b.1 + b.2)))?;
        let costs = problem.destinations().map(|node| (node, problem.cost(centre, node)));
        let (farthest, power) = costs.max_by(|a, b| a.1.total_cmp(&b.1))?;
        if power <= estimate {
            return Some(tree_around(problem, paths, centre));
        }
        control.stop_reason().is_none().then_some(())?;
        centres.retain_mut(|(node, distance, estimate)| {
            *estimate = estimate.max(problem.cost(*node, farthest));
            *distance + *estimate < ceiling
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
