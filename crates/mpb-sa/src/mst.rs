//! Prim's minimum spanning tree.

use mpb_core::{Problem, Solution};

/// Grows a tree from the source by its cheapest link, ignoring that one transmission reaches many
/// nodes, and then gives each node the power for its farthest child. With symmetric costs the tree
/// is a minimum spanning tree. It takes any size. Panics if the problem has a requirement.
pub fn mst(problem: &Problem) -> Solution {
    problem.assert_plain("`mst`");
    mpb_heuristics::spanning_tree(problem)
}
