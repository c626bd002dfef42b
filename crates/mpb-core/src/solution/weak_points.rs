//! What a plan does at its own powers: who cannot answer, and what the loss of each node cuts off.

use super::check::with_slack;
use crate::hearing::{Detours, Flood, Hearing};
use crate::{Node, Problem, REQUIREMENT_MAX_NODES, Way};

/// Listing more links would take too much memory. A network that takes requirements has no more.
const MOST_LINKS: usize = REQUIREMENT_MAX_NODES * REQUIREMENT_MAX_NODES;

/// Each list has an entry for each node.
#[derive(Clone, Debug)]
pub(super) struct WeakPoints {
    pub(super) cuts_off: Vec<u32>,
    pub(super) can_answer: Vec<bool>,
    /// Whether it is on a route that the requirement asks for. It is left false where a tree
    /// is enough, as that tells.
    pub(super) forwards: Vec<bool>,
}

impl WeakPoints {
    /// None if too many links work.
    pub(super) fn new(problem: &Problem, powers: &[f64]) -> Option<Self> {
        let problem = &problem.in_powers();
        let hearing = Hearing::new(problem, &with_slack(powers), MOST_LINKS)?;
        let mut forwards = vec![false; problem.node_count()];
        if !problem.needs_only_a_tree() {
            for &way in problem.ways() {
                mark_forwarders(problem, hearing.detours(way), &mut forwards);
            }
        }
        let back = hearing.flood(Way::Back);
        Some(Self {
            cuts_off: hearing.cut_off_counts(Way::Out),
            can_answer: problem.nodes().map(|node| back.has_route(node)).collect(),
            forwards,
        })
    }
}

/// Marks the nodes on the destinations' shortest routes, also after any loss that the plan must
/// survive.
fn mark_forwarders(problem: &Problem, mut detours: Detours, forwards: &mut [bool]) {
    // For each node, the last flood in which it was marked.
    let mut marked_in = vec![0; problem.node_count()];
    let mut floods = 0;
    let mut mark = |flood: &Flood, nodes: &[Node]| {
        floods += 1;
        for mut node in nodes.iter().copied().filter(|&node| problem.is_destination(node)) {
            while let Some(parent) = flood.parents[node].filter(|&it| marked_in[it] != floods) {
                marked_in[parent] = floods;
                forwards[parent] = true;
                node = parent;
            }
        }
    };
    mark(detours.flood(), &problem.nodes().collect::<Vec<_>>());
    for lost in problem.nodes().filter(|&node| problem.may_be_lost(node)) {
        detours.without(lost, &mut mark);
    }
}
