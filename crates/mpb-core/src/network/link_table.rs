//! The links of a network that has costs and no positions.

use crate::network::node::{Link, Node, sort_by_cost};

/// Each node's links, twice: for walking outwards and for looking one up.
#[derive(Debug)]
pub(crate) struct LinkTable {
    pub(crate) by_cost: Vec<Vec<Link>>,
    by_receiver: Vec<Vec<Link>>,
}

impl LinkTable {
    pub(crate) fn new(by_receiver: Vec<Vec<Link>>) -> Self {
        let mut by_cost = by_receiver.clone();
        by_cost.iter_mut().for_each(|row| sort_by_cost(row));
        Self { by_cost, by_receiver }
    }

    /// Only the links, each with its sender, that `keep` takes.
    pub(crate) fn filtered(&self, keep: impl Fn(Node, Link) -> bool) -> Self {
        let own = |(from, links): (usize, &Vec<Link>)| {
            links.iter().copied().filter(|&link| keep(Node::new(from), link)).collect()
        };
        Self::new(self.by_receiver.iter().enumerate().map(own).collect())
    }

    pub(crate) fn cost(&self, from: Node, to: Node) -> f64 {
        let links = &self.by_receiver[from];
        links.binary_search_by_key(&to, |link| link.to).map_or(f64::INFINITY, |at| links[at].cost)
    }
}
