//! The relays that every route to some destination passes: the dominators of the graph of all
//! links.
//!
//! That graph may have n² links. So dominators are found among each node's cheapest links, and if
//! any were left out, each is then put to the test by a flood.

use crate::{Node, Plan, Problem, Solution, Unreached};
use petgraph::algo::dominators::simple_fast;
use petgraph::graph::{DiGraph, NodeIndex};
use std::cmp::Reverse;

/// The most nodes for which [`critical_relays`] looks.
const MOST_NODES: usize = 100_000;
/// About how many links the graph has.
const LINKS: usize = 250_000;
/// Each node has at least this many of them.
const LEAST_LINKS_EACH: usize = 8;
/// How many nodes the floods may visit in all.
const MOST_FLOODED: usize = 1_000_000;

fn source_reaches_all(problem: &Problem) -> bool {
    problem.network().positions().is_some() && problem.radios.is_unlimited()
}

/// Whether [`critical_relays`] has to search, rather than answer at once.
#[doc(hidden)]
pub fn seeks_critical_relays(problem: &Problem) -> bool {
    !source_reaches_all(problem) && problem.node_count() <= MOST_NODES
}

/// The relays whose loss would cut a destination off whatever the others did, each with how many it
/// would cut off, most first. None if the network is too large to work that out: past
/// 100,000 nodes, or with very many links and very many suspects.
pub fn critical_relays(plan: &Plan) -> Option<Vec<(Node, usize)>> {
    if source_reaches_all(plan.problem()) {
        return Some(Vec::new());
    }
    if !seeks_critical_relays(plan.problem()) {
        return None;
    }
    let problem = plan.problem().in_powers();
    let graph = Graph::of_cheapest_links(&problem, plan.solution());
    let mut critical = graph.dominating_relays(&problem);
    if !graph.has_all_links {
        if critical.len() * problem.node_count() > MOST_FLOODED {
            return None;
        }
        for (relay, count) in &mut critical {
            *count = count_cut_off_without(&problem, *relay);
        }
        critical.retain(|&(_, count)| count > 0);
    }
    critical.sort_by_key(|&(node, count)| (Reverse(count), node));
    Some(critical)
}

/// Each node's cheapest links, and the links of a solution's tree.
struct Graph {
    links: DiGraph<(), ()>,
    has_all_links: bool,
}

impl Graph {
    fn of_cheapest_links(problem: &Problem, solution: &Solution) -> Self {
        let links_each = LEAST_LINKS_EACH.max(LINKS / problem.node_count());
        let mut graph = Self { links: DiGraph::new(), has_all_links: true };
        for _ in problem.nodes() {
            graph.links.add_node(());
        }
        for node in problem.nodes_by_proximity() {
            let cheapest = problem.cheapest_links(node, links_each);
            graph.has_all_links &= cheapest.len() < links_each;
            for link in cheapest {
                graph.links.add_edge(vertex(node), vertex(link.to), ());
            }
            if let Some(parent) = solution.parent(node) {
                graph.links.add_edge(vertex(parent), vertex(node), ());
            }
        }
        graph
    }

    /// The relays that dominate some destinations, each with how many.
    fn dominating_relays(&self, problem: &Problem) -> Vec<(Node, usize)> {
        let dominators = simple_fast(&self.links, vertex(problem.source()));
        let dominator_of = |node| {
            let dominator = dominators.immediate_dominator(vertex(node))?;
            Some(Node::new(dominator.index()))
        };
        // In the tree of dominators, a node serves those that it would cut off.
        let parents = problem.nodes().map(dominator_of).collect();
        let tree = Solution::new(vec![0.0; problem.node_count()], parents);
        let plan = Plan::new(problem, &tree);
        problem
            .nodes()
            .filter(|&node| node != problem.source() && plan.serves(node) > 0)
            .map(|node| (node, plan.serves(node)))
            .collect()
    }
}

fn vertex(node: Node) -> NodeIndex {
    NodeIndex::new(node.index())
}

fn count_cut_off_without(problem: &Problem, relay: Node) -> usize {
    let mut unreached = Unreached::new(problem);
    unreached.remove(relay);
    unreached.flood(vec![problem.source()], |_, _| {});
    unreached.destinations_left()
}
