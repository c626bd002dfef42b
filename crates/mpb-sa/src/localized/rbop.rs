//! The RNG Broadcast Oriented Protocol, a reconstruction of the method of Cartigny, Simplot and
//! Stojmenović.

use super::links_within;
use mpb_core::{Control, Link, Node, Outcome, Problem, SolveError};

/// Each node passes the message on to those of its neighbours in the relative neighbourhood graph
/// that it does not know to have heard it. A multicast keeps only the transmissions that lead to a
/// destination. It takes up to 5,000 nodes, and a run that is stopped returns [`mst`](crate::mst).
///
/// One transmission is simulated at a time, with no collisions. Nodes that were addressed go first,
/// and those that only overheard go last.
pub fn rbop(problem: &Problem, control: &Control) -> Result<Outcome, SolveError> {
    super::solve(problem, "rbop", control, |_, go_on| {
        problem.nodes().map(|node| go_on().map(|()| relative_neighbours(problem, node))).collect()
    })
}

/// The links of `node` for which no two shorter links make a detour. They keep every node reachable,
/// whatever the costs. Length is the power needed, as fixed settings would make most costs tie.
fn relative_neighbours(problem: &Problem, node: Node) -> Vec<Link> {
    let mut links = links_within(problem, node, f64::MAX);
    let mut by_length: Vec<_> =
        links.iter().map(|link| (problem.power_needed(node, link.to), link.to)).collect();
    by_length.sort_unstable_by_key(|(length, _)| length.to_bits());
    links.retain(|link| {
        let length = problem.power_needed(node, link.to);
        !by_length.iter().take_while(|first| first.0 < length).any(|&(_, via)| {
            problem.power_needed(via, link.to) < length && problem.cost(via, link.to).is_finite()
        })
    });
    links.shrink_to_fit();
    links
}
