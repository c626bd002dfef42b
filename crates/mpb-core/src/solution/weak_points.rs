//! What a plan does at its own powers: who cannot answer, and what the loss of each node cuts off.

use super::check::with_slack;
use crate::hearing::Hearing;
use crate::{Problem, REQUIREMENT_MAX_NODES, Way};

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
                mark_forwarders(problem, &hearing, way, &mut forwards);
            }
        }
        Some(Self {
            cuts_off: hearing.cut_off_counts(Way::Out),
            can_answer: hearing.flood(Way::Back, None).has_route,
            forwards,
        })
    }
}

/// Marks the nodes on the destinations' shortest routes this `way`, also after any loss that the
/// plan must survive.
fn mark_forwarders(problem: &Problem, hearing: &Hearing, way: Way, forwards: &mut [bool]) {
    let forwarders_without = |lost| {
        let parents = hearing.flood(way, lost).parents;
        let mut is_forwarder = vec![false; problem.node_count()];
        for mut node in problem.destinations() {
            while let Some(parent) = parents[node]
                && !std::mem::replace(&mut is_forwarder[parent], true)
            {
                node = parent;
            }
        }
        problem.nodes().filter(move |&node| is_forwarder[node])
    };
    for forwarder in forwarders_without(None) {
        forwards[forwarder] = true;
        if problem.may_be_lost(forwarder) {
            for spare in forwarders_without(Some(forwarder)) {
                forwards[spare] = true;
            }
        }
    }
}
