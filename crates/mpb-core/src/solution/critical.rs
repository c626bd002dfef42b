//! The relays that every route to some destination passes: the dominators of the graph of all links.
//!
//! That graph may have n² links. So dominators are found among each node's cheapest links, and if
//! any were left out, each is then put to the test by a flood.

use crate::{Node, Plan, Problem, Solution, Unreached};
use petgraph::algo::dominators::simple_fast;
use petgraph::graph::{DiGraph, NodeIndex};
use std::cmp::Reverse;

/// The most nodes for which [`critical_relays`] looks.
const MOST_NODES: usize = 100_000;
/// About how many links the graph has, but each node has at least so many.
const LINKS: usize = 250_000;
const LEAST_LINKS_EACH: usize = 8;
/// How many nodes the floods may visit in all.
const MOST_FLOODED: usize = 1_000_000;

fn source_reaches_all(problem: &Problem) -> bool {
    problem.network().positions().is_some() && problem.radios.is_unlimited()
}

/// Whether [`critical_relays`] has to search, rather than answer at once.
pub fn seeks_critical_relays(problem: &Problem) -> bool {
    !source_reaches_all(problem) && problem.node_count() <= MOST_NODES
}

/// The relays whose loss would cut a destination off whatever the others did, each with how many it
/// would cut off, most first. None if the network is too large to work that out: past
/// 100,000 nodes, or with very many links and very many suspects.
pub fn critical_relays(plan: &Plan) -> Option<Vec<(Node, usize)>> {
    let (problem, solution, nodes) = (plan.problem(), plan.solution(), plan.problem().node_count());
    if source_reaches_all(problem) {
        return Some(Vec::new());
    }
    seeks_critical_relays(problem).then_some(())?;
    let (problem, each) = (problem.in_powers(), LEAST_LINKS_EACH.max(LINKS / nodes));
    let vertex = |node: Node| NodeIndex::<u32>::new(node.index());
    let (mut graph, mut is_whole) = (DiGraph::<(), ()>::new(), true);
    problem.nodes().for_each(|_| _ = graph.add_node(()));
    for node in problem.nodes_by_proximity() {
        let links = problem.cheapest_links(node, each);
        is_whole &= links.len() < each;
        graph.extend_with_edges(links.iter().map(|link| (vertex(node), vertex(link.to))));
        graph.extend_with_edges(solution.parent(node).map(|parent| (vertex(parent), vertex(node))));
    }
    let dominators = simple_fast(&graph, vertex(problem.source()));
    let above = |node| dominators.immediate_dominator(vertex(node)).map(|it| Node::new(it.index()));
    // In the tree of dominators, a node serves those that it would cut off.
    let tree = Solution::new(vec![0.0; nodes], problem.nodes().map(above).collect());
    let dominated = Plan::new(&problem, &tree);
    let relays = problem.nodes().filter(|&node| node != problem.source());
    let mut critical: Vec<_> =
        relays.map(|node| (node, dominated.serves(node))).filter(|it| it.1 > 0).collect();
    if !is_whole {
        (critical.len() * nodes <= MOST_FLOODED).then_some(())?;
        for (relay, count) in &mut critical {
            let mut unreached = Unreached::new(&problem);
            unreached.remove(*relay);
            unreached.flood(vec![problem.source()], |_, _| {});
            *count = unreached.destinations_left();
        }
        critical.retain(|it| it.1 > 0);
    }
    critical.sort_by_key(|&(node, count)| (Reverse(count), node));
    Some(critical)
}
