//! The links of a network that has costs and no positions.

use crate::network::error::NetworkError;
use crate::network::node::{Link, Node, sort_by_cost};

/// Each node's links, twice: for walking outwards and for looking one up.
#[derive(Debug)]
pub(crate) struct LinkTable {
    pub(crate) by_cost: Vec<Vec<Link>>,
    by_receiver: Vec<Vec<Link>>,
}

impl LinkTable {
    /// Every node, in the order of a breadth-first search from each that is not yet listed.
    pub(crate) fn breadth_first_order(&self) -> Vec<Node> {
        let nodes = self.by_cost.len();
        let mut is_listed = vec![false; nodes];
        let mut order = Vec::with_capacity(nodes);
        let mut next = 0;
        for root in (0..nodes).map(Node::new) {
            if !std::mem::replace(&mut is_listed[root], true) {
                order.push(root);
            }
            while let Some(&node) = order.get(next) {
                next += 1;
                for link in &self.by_cost[node] {
                    if !std::mem::replace(&mut is_listed[link.to], true) {
                        order.push(link.to);
                    }
                }
            }
        }
        order
    }

    fn new(by_receiver: Vec<Vec<Link>>) -> Self {
        let mut by_cost = by_receiver.clone();
        for links in &mut by_cost {
            sort_by_cost(links);
        }
        Self { by_cost, by_receiver }
    }

    /// The table of `(from, to, cost)` links between the nodes of `ids`, unless one is nonsense.
    pub(super) fn checked(
        ids: &[String],
        links: impl IntoIterator<Item = (Node, Node, f64)>,
    ) -> Result<Self, NetworkError> {
        let refusal = |place, from: Node, to: Node, fault: String| {
            let cause = format!("the link from {:?} to {:?} {fault}", ids[from], ids[to]);
            NetworkError::Link { place, cause }
        };
        // Each sender's links, with their places in the list.
        let mut listed = vec![Vec::new(); ids.len()];
        for (place, (from, to, cost)) in links.into_iter().enumerate() {
            if from.max(to).index() >= ids.len() {
                let cause = "a link ends at a node that is not in the network".to_owned();
                return Err(NetworkError::Link { place, cause });
            }
            if let Some(fault) = fault_of_cost(cost, ids.len()) {
                return Err(refusal(place, from, to, fault));
            }
            if from != to {
                // `abs` turns -0 into 0.
                listed[from].push((Link { to, cost: cost.abs() }, place));
            }
        }
        let mut by_receiver = Vec::with_capacity(ids.len());
        for (from, mut own) in listed.into_iter().enumerate() {
            own.sort_by_key(|(link, _)| link.to);
            own.dedup_by_key(|(link, _)| *link);
            for &[(first, _), (second, place)] in own.array_windows() {
                if first.to == second.to {
                    let fault =
                        format!("is given twice, with costs {} and {}", first.cost, second.cost);
                    return Err(refusal(place, Node::new(from), first.to, fault));
                }
            }
            let links = own.into_iter().map(|(link, _)| link);
            by_receiver.push(links.filter(|link| link.cost.is_finite()).collect());
        }
        Ok(Self::new(by_receiver))
    }

    /// Only the links, each with its sender, that `keep` takes.
    pub(crate) fn filtered(&self, keep: impl Fn(Node, Link) -> bool) -> Self {
        let mut by_receiver = self.by_receiver.clone();
        for (from, links) in by_receiver.iter_mut().enumerate() {
            links.retain(|&link| keep(Node::new(from), link));
        }
        Self::new(by_receiver)
    }

    /// The same links, each at the cost that `new_cost` gives for it and its sender.
    pub(crate) fn with_costs(&self, new_cost: impl Fn(Node, Link) -> f64) -> Self {
        let mut by_receiver = self.by_receiver.clone();
        for (from, links) in by_receiver.iter_mut().enumerate() {
            for link in links {
                link.cost = new_cost(Node::new(from), *link);
            }
        }
        Self::new(by_receiver)
    }

    /// Each link as `(from, to, cost)`: by sender, and then cheapest first.
    pub(crate) fn links(&self) -> impl Iterator<Item = (Node, Node, f64)> {
        self.by_cost.iter().enumerate().flat_map(|(from, links)| {
            links.iter().map(move |link| (Node::new(from), link.to, link.cost))
        })
    }

    pub(crate) fn cost(&self, from: Node, to: Node) -> f64 {
        let links = &self.by_receiver[from];
        match links.binary_search_by_key(&to, |link| link.to) {
            Ok(at) => links[at].cost,
            Err(_) => f64::INFINITY,
        }
    }
}

fn fault_of_cost(cost: f64, nodes: usize) -> Option<String> {
    if cost.is_nan() || cost < 0.0 {
        Some(format!("costs {cost}; a cost must be 0 or more"))
    } else if cost.is_finite() && cost > f64::MAX / 4.0 / nodes as f64 {
        Some(format!("costs {cost:e}, too much to add up"))
    } else if cost > 0.0 && cost < 1e-200 {
        Some(format!("costs {cost:e}, too little to tell from 0"))
    } else {
        None
    }
}
