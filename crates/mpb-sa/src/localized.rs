//! Protocols in which each node decides from its neighbourhood alone, run as a simulation.
//!
//! Each gives every node a list of neighbours to see to. With neighbour elimination, a node strikes
//! off those within range of any transmission that it hears, and transmits only to the rest.

mod internal_nodes;
mod rbop;

pub use internal_nodes::internal_nodes;
pub use rbop::rbop;

use crate::mst::mst;
use mpb_core::{Control, Link, Node, Outcome, Problem, Solution, SolveError, StopReason};
use std::collections::VecDeque;

/// Finding the neighbours looks at every link, and may keep them all.
const MAX_NODES: usize = 5_000;
/// Two lists of links, and one of their senders.
const BYTES_PER_LINK: usize = 40;

/// Runs the protocol `name`, whose lists `neighbours` makes. A stopped run returns [`mst`].
fn solve(
    problem: &Problem,
    name: &str,
    control: &Control,
    neighbours: impl FnOnce(&Solution, &GoOn) -> Result<Vec<Vec<Link>>, StopReason>,
) -> Result<Outcome, SolveError> {
    SolveError::unless_plain_within(problem, name, MAX_NODES)?;
    SolveError::unless_room(problem, name, BYTES_PER_LINK)?;
    let tree = mst(problem);
    control.report(tree.total_cost(), None);
    let go_on = || control.stop_reason().map_or(Ok(()), Err);
    let result = neighbours(&tree, &go_on).and_then(|lists| broadcast(problem, &lists, &go_on));
    let reason = result.as_ref().err().copied().unwrap_or(StopReason::Finished);
    Ok(Outcome::new(problem, result.unwrap_or(tree), None, reason)?)
}

type GoOn<'c> = dyn Fn() -> Result<(), StopReason> + 'c;

/// The links of `node` that cost at most `power`, cheapest first.
fn links_within(problem: &Problem, node: Node, power: f64) -> Vec<Link> {
    let mut links = Vec::new();
    problem.for_each_link_within(node, power, |link| links.push(link));
    links.sort_unstable_by_key(|link| (link.cost.to_bits(), link.to));
    links
}

/// One transmission is made at a time. A node that hears one which was meant for it takes the next
/// free turn, and a node that only overhears waits until no such node is left. Lists are cheapest
/// first.
fn broadcast(
    problem: &Problem,
    neighbours: &[Vec<Link>],
    go_on: &GoOn,
) -> Result<Solution, StopReason> {
    let n = problem.node_count();
    let source = problem.source();
    let mut powers = vec![0.0; n];
    let mut parents = vec![None; n];
    let mut left = neighbours.to_vec();
    let mut prompt = VecDeque::from([source]);
    let mut waiting = VecDeque::new();
    while let Some(sender) = prompt.pop_front().or_else(|| waiting.pop_front()) {
        go_on()?;
        let Some(farthest) = std::mem::take(&mut left[sender]).pop() else { continue };
        powers[sender] = farthest.cost;
        // Both lists are in one order, and the second is a part of the first.
        let mut listed = neighbours[sender].iter().peekable();
        for Link { to: hearer, .. } in links_within(problem, sender, farthest.cost) {
            let is_new = hearer != source && parents[hearer].is_none();
            if is_new {
                parents[hearer] = Some(sender);
            }
            let is_listed = listed.next_if(|link| link.to == hearer).is_some();
            left[hearer]
                .retain(|link| link.to != sender && problem.cost(sender, link.to) > farthest.cost);
            match (is_listed, is_new) {
                _ if left[hearer].is_empty() => {}
                (true, _) => prompt.push_back(hearer),
                (false, true) => waiting.push_back(hearer),
                (false, false) => {}
            }
        }
    }
    if problem.is_broadcast() {
        return Ok(Solution::new(powers, parents));
    }
    let tree = Solution::from_parents(problem, &parents);
    let kept = |node| if tree.cost(node) > 0.0 { powers[node] } else { 0.0 };
    Ok(Solution::new(problem.nodes().map(kept).collect(), tree.parents().to_vec()))
}
