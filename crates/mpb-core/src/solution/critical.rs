//! The relays that every route to some destination passes: the dominators of the graph of all
//! links.
//!
//! That graph may have n² links. So dominators are found among each node's cheapest links, and if
//! any were left out, each is then put to the test by a flood.

use crate::hearing::{Graph, Hearing, dominated_destinations};
use crate::{Node, Plan, Problem, Solution, Unreached, Way};
use std::cmp::Reverse;

/// The most nodes for which [`critical_relays`] looks.
const MOST_NODES: usize = 100_000;
/// About how many links the graph has.
const LINKS: usize = 250_000;
/// Each node has at least this many of them.
const LEAST_LINKS_EACH: usize = 8;
/// How many nodes the floods may visit in all.
const MOST_FLOODED: usize = 1_000_000;

/// Whether [`critical_relays`] has to search, rather than answer at once.
#[doc(hidden)]
pub fn seeks_critical_relays(problem: &Problem) -> bool {
    !has_none(problem) && problem.node_count() <= MOST_NODES
}

/// Whether it is plain that no relay is critical.
fn has_none(problem: &Problem) -> bool {
    problem.has_every_link() || problem.options().survive
}

/// The relays whose loss would cut a destination off whatever the others did, each with how many it
/// would cut off, most first. One of several sources counts as a relay here. None if the network is
/// too large to work that out: past 100,000 nodes, or with very many links and very many suspects.
///
/// [`Plan::cuts_off`] tells what a loss does while the others keep to the plan.
pub fn critical_relays(plan: &Plan) -> Option<Vec<(Node, usize)>> {
    if has_none(plan.problem()) {
        return Some(Vec::new());
    }
    if !seeks_critical_relays(plan.problem()) {
        return None;
    }
    let problem = &plan.problem().in_powers();
    let mut critical = if problem.needs_only_a_tree() {
        among_cheapest_links(problem, plan.solution())?
    } else {
        let relays = |hearing: &Hearing| relays_of(problem, &hearing.cut_off_counts(Way::Out));
        relays(&Hearing::at_full_power(problem, |some| relays(some).is_empty()))
    };
    critical.sort_by_key(|&(node, count)| (Reverse(count), node));
    Some(critical)
}

/// The relays that cut some destinations off, by these `counts`.
fn relays_of(problem: &Problem, counts: &[u32]) -> Vec<(Node, usize)> {
    problem
        .nodes()
        .filter(|&node| counts[node] > 0 && problem.sources() != [node])
        .map(|node| (node, counts[node] as usize))
        .collect()
}

/// Looks among each node's cheapest links, and the links of the tree of `solution`.
fn among_cheapest_links(problem: &Problem, solution: &Solution) -> Option<Vec<(Node, usize)>> {
    let links_each = LEAST_LINKS_EACH.max(LINKS / problem.node_count());
    let children = solution.children();
    let mut graph = Graph::new(problem.node_count());
    let mut has_all_links = true;
    for node in problem.nodes_by_proximity() {
        let cheapest = problem.cheapest_links(node, links_each);
        has_all_links &= cheapest.len() < links_each;
        for receiver in cheapest.iter().map(|link| link.to).chain(children[node].iter().copied()) {
            graph.push(node, receiver);
        }
    }
    let mut suspects = relays_of(problem, &dominated_destinations(problem, &graph));
    if has_all_links {
        return Some(suspects);
    }
    if suspects.len() * problem.node_count() > MOST_FLOODED {
        return None;
    }
    for (relay, count) in &mut suspects {
        *count = count_cut_off_without(problem, *relay);
    }
    suspects.retain(|&(_, count)| count > 0);
    Some(suspects)
}

fn count_cut_off_without(problem: &Problem, relay: Node) -> usize {
    let mut unreached = Unreached::new(problem);
    unreached.remove(relay);
    let mut sources = problem.sources().to_vec();
    sources.retain(|&source| source != relay);
    unreached.flood(sources, |_, _| {});
    unreached.destinations_left()
}
