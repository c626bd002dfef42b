//! What short hops would spend on each node.

use mpb_core::{Multipliers, Problem, Solution};

/// One node's links stand for those of this many nodes around it.
const NODES_PER_SAMPLE: usize = 16;
/// The multiplier is this share of the mean cost of so many cheapest links, which in the plane at
/// kappa 2 is about what BIP with sweep spends on a node.
const SAMPLED_LINKS: usize = 4;
const SHARE_OF_MEAN: f64 = 0.48;

/// What `tree` spends on each node: an equal share of its parent's power.
pub(crate) fn multipliers_in<'p>(problem: &'p Problem, tree: &Solution) -> Multipliers<'p> {
    let mut children = vec![0_u32; problem.node_count()];
    for &parent in tree.parents().iter().flatten() {
        children[parent] += 1;
    }
    let share = |parent| tree.cost(parent) / f64::from(children[parent]);
    let shares = tree.parents().iter().map(|parent| parent.map_or(0.0, share));
    Multipliers::new(problem, shares.collect())
}

/// A guess from the spacing of the nodes, for when there is no tree yet.
pub(crate) fn estimated_multipliers(problem: &Problem) -> Multipliers<'_> {
    let mut multipliers = vec![0.0; problem.node_count()];
    for block in problem.nodes_by_proximity().chunks(NODES_PER_SAMPLE) {
        let links = problem.cheapest_links(block[0], SAMPLED_LINKS);
        let sum: f64 = links.iter().map(|link| link.cost).sum();
        for &node in block {
            multipliers[node] = SHARE_OF_MEAN * sum / SAMPLED_LINKS as f64;
        }
    }
    Multipliers::new(problem, multipliers)
}
