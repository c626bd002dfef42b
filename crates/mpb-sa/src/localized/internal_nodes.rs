//! Broadcasting by internal nodes, a reconstruction of the method of Stojmenović, Seddigh and
//! Žunić.

use super::links_within;
use mpb_core::{Control, Link, Node, Outcome, Problem, SolveError};

/// All nodes share the least range that carries the message to every destination. Only the source
/// and the internal nodes, a connected dominating set by the rules of Wu and Li, pass it on, each
/// to the neighbours that it does not know to have heard it. A multicast keeps only the
/// transmissions that lead to a destination. It takes up to 5,000 nodes, and a run that is stopped
/// returns [`mst`](crate::mst).
///
/// A node is internal if two of its neighbours are not linked. It is excused if one or two linked
/// neighbours of higher degree cover all its neighbours; ties go to the later node. The protocol is
/// simulated as in [`rbop`](fn@crate::rbop).
pub fn internal_nodes(problem: &Problem, control: &Control) -> Result<Outcome, SolveError> {
    super::solve(problem, "internal-nodes", control, |spanning_tree, go_on| {
        let power = spanning_tree.costs().iter().copied().fold(0.0, f64::max);
        let none = vec![Vec::new(); problem.node_count()];
        let mut graph = Graph { problem, power, links: Vec::new(), senders: none };
        for node in problem.nodes() {
            go_on()?;
            graph.links.push(links_within(problem, node, power));
            graph.links[node].iter().for_each(|link| graph.senders[link.to].push(node));
        }
        let list = |node| {
            go_on()?;
            let relays = node == problem.source() || graph.is_internal(node);
            Ok(if relays { graph.links[node].clone() } else { Vec::new() })
        };
        problem.nodes().map(list).collect()
    })
}

/// Who hears whom at a common power. Where links are one-way, the rules hold for a node's senders
/// and for its receivers apart.
struct Graph<'p> {
    problem: &'p Problem,
    power: f64,
    links: Vec<Vec<Link>>,
    senders: Vec<Vec<Node>>,
}

impl Graph<'_> {
    fn joins(&self, from: Node, to: Node) -> bool {
        from == to || self.problem.cost(from, to) <= self.power
    }

    fn receivers(&self, node: Node) -> impl Iterator<Item = Node> + Clone {
        self.links[node].iter().map(|link| link.to)
    }

    /// Of two nodes that could stand in for each other, the one with the higher key stays.
    fn key(&self, node: Node) -> (usize, Node) {
        (self.links[node].len(), node)
    }

    fn is_internal(&self, node: Node) -> bool {
        !self.is_covered(node) && self.is_intermediate(node)
    }

    /// Whether it lies between two neighbours that are not joined themselves.
    fn is_intermediate(&self, node: Node) -> bool {
        self.senders[node].iter().any(|&from| self.receivers(node).any(|to| !self.joins(from, to)))
    }

    /// Whether one neighbour of a higher key, or two that are joined, have all its neighbours.
    fn is_covered(&self, node: Node) -> bool {
        let higher: Vec<_> =
            self.receivers(node).filter(|&other| self.key(other) > self.key(node)).collect();
        higher.iter().enumerate().any(|(place, &first)| {
            let senders = self.senders[node].iter().copied();
            let senders: Vec<_> = senders.filter(|&from| !self.joins(from, first)).collect();
            let receivers: Vec<_> =
                self.receivers(node).filter(|&to| !self.joins(first, to)).collect();
            // With `first` as its own partner, this is the rule for one neighbour.
            higher[place..].iter().any(|&second| {
                self.joins(first, second)
                    && self.joins(second, first)
                    && senders.iter().all(|&from| self.joins(from, second))
                    && receivers.iter().all(|&to| self.joins(second, to))
            })
        })
    }
}
