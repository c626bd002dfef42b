//! Every link of a network in a byte. A node's dearer links are pooled into classes, each at the cost
//! of its cheapest. That only lowers costs, and so keeps any bound valid.

use mpb_core::{Control, Node, Problem};

/// The most nodes: the classes take a byte for each link, and the cuts a few more.
pub(crate) const MAX_NODES: usize = 10_000;
pub(crate) const BYTES_PER_LINK: usize = 5;
/// A node's cheapest links have a class each; the others share these by the logarithm of their cost.
pub(super) const CLASSES: usize = 128;
const OWN_CLASSES: usize = 32;
/// The class of a link that does not exist or that no good solution uses, and of a cut's members.
pub(super) const NEVER: u8 = CLASSES as u8 - 1;

pub(crate) struct Classes {
    /// The class of each link, by receiver and then sender.
    links: Vec<u8>,
    /// For each node and class, the least cost of that class or a higher one.
    pub(super) costs: Vec<[f64; CLASSES]>,
}

/// A set of nodes, and for each node outside, the lowest class that enters it.
pub(super) struct Entries {
    pub(super) classes: Vec<u8>,
    is_member: Vec<bool>,
}

/// How one node's link costs fall into classes.
struct Scale {
    /// The costs of its cheapest links, and then the last of those again.
    own: [f64; OWN_CLASSES],
    /// Classes for each step in the bits of a cost above those, which is about its logarithm.
    per_bit: f64,
}

impl Scale {
    fn new(problem: &Problem, node: Node, ceiling: f64) -> Self {
        let links = problem.cheapest_links(node, OWN_CLASSES);
        let own =
            std::array::from_fn(|at| links.get(at).or(links.last()).map_or(0.0, |link| link.cost));
        let span = ceiling.to_bits().saturating_sub(own[OWN_CLASSES - 1].to_bits()) as f64 + 1.0;
        Self { own, per_bit: (CLASSES - OWN_CLASSES - 2) as f64 / span }
    }

    #[inline]
    fn class(&self, cost: f64) -> usize {
        match cost.to_bits().checked_sub(self.own[OWN_CLASSES - 1].to_bits()) {
            Some(above @ 1..) => OWN_CLASSES + (above as f64 * self.per_bit) as usize,
            _ => self.own.partition_point(|&own| own < cost),
        }
    }
}

impl Classes {
    /// No solution costs more than `ceiling`. None if `control` stops it.
    pub(crate) fn new(problem: &Problem, ceiling: f64, control: &Control) -> Option<Self> {
        /// Senders are taken this many at a time, so that their tables stay in the cache.
        const BLOCK: usize = 32;
        let nodes: Vec<Node> = problem.nodes().collect();
        let mut links = vec![NEVER; nodes.len() * nodes.len()];
        let mut costs = vec![[f64::INFINITY; CLASSES]; nodes.len()];
        for senders in nodes.chunks(BLOCK) {
            if control.stop_reason().is_some() {
                return None;
            }
            let scales: Vec<Scale> =
                senders.iter().map(|&node| Scale::new(problem, node, ceiling)).collect();
            for (&to, row) in nodes.iter().zip(links.chunks_mut(nodes.len())) {
                for (&from, scale) in senders.iter().zip(&scales) {
                    let cost = problem.cost(from, to);
                    if cost <= ceiling && from != to {
                        let class = scale.class(cost);
                        row[from] = class as u8;
                        costs[from][class] = costs[from][class].min(cost);
                    }
                }
            }
        }
        for own in &mut costs {
            (1..CLASSES).rev().for_each(|class| own[class - 1] = own[class - 1].min(own[class]));
        }
        Some(Self { links, costs })
    }

    pub(super) fn empty_set(&self) -> Entries {
        Entries { classes: vec![NEVER; self.costs.len()], is_member: vec![false; self.costs.len()] }
    }

    pub(super) fn add(&self, set: &mut Entries, node: Node) {
        set.is_member[node] = true;
        let into = &self.links[node.index() * self.costs.len()..];
        for ((entry, &class), &is_member) in set.classes.iter_mut().zip(into).zip(&set.is_member) {
            *entry = if is_member { NEVER } else { class.min(*entry) };
        }
    }
}
