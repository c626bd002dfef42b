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

/// Marks the nodes on the destinations' shortest routes, and on their routes after any loss that
/// the plan must survive.
fn mark_forwarders(problem: &Problem, mut detours: Detours, forwards: &mut [bool]) {
    let mut marks = Marks { forwards, marked_in: vec![0; problem.node_count()], floods: 1 };
    let destinations: Vec<Node> = problem.destinations().collect();
    marks.mark_routes(detours.flood(), &destinations);
    if !problem.options().survive {
        return;
    }
    let flood = detours.flood();
    let is_on_route = |&node: &Node| problem.is_destination(node) || marks.marked_in[node] > 0;
    let mut on_routes: Vec<Node> = problem.nodes().filter(is_on_route).collect();
    on_routes.sort_by_key(|&node| flood.hops[node]);
    let mut spares = detours.spares();
    let mut needs_rerouting = vec![false; problem.node_count()];
    for node in on_routes {
        let Some(lost) = flood.parents[node].filter(|&it| problem.may_be_lost(it)) else {
            continue;
        };
        if problem.options().max_hops.is_none()
            && let Some(route) = spares.route_to(node)
        {
            marks.mark_routes(flood, route.get(..1).unwrap_or_default());
            for relay in route {
                marks.forwards[relay] = true;
            }
        } else {
            needs_rerouting[lost] = true;
        }
    }
    for lost in problem.nodes().filter(|&node| needs_rerouting[node]) {
        marks.floods += 1;
        detours.without(lost, |flood, orphans| {
            let is_destination = |&node: &Node| problem.is_destination(node);
            let rerouted: Vec<Node> = orphans.iter().copied().filter(is_destination).collect();
            marks.mark_routes(flood, &rerouted);
        });
    }
}

struct Marks<'a> {
    forwards: &'a mut [bool],
    /// For each node, the last flood in which it was marked.
    marked_in: Vec<u32>,
    floods: u32,
}

impl Marks<'_> {
    /// Marks the nodes by which `flood` comes to each of `ends`.
    fn mark_routes(&mut self, flood: &Flood, ends: &[Node]) {
        for mut node in ends.iter().copied() {
            while let Some(parent) = flood.parents[node]
                && self.marked_in[parent] != self.floods
            {
                self.marked_in[parent] = self.floods;
                self.forwards[parent] = true;
                node = parent;
            }
        }
    }
}
