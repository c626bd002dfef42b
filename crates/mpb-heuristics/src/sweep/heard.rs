//! Who hears whom in a solution, as the problem's index tells it.

use super::pass::{Hearing, THOROUGH_NODES};
use crate::clock::Clock;
use crate::groups::Groups;
use mpb_core::{Control, Node, Problem, Solution};
use std::cmp::Reverse;
use std::ops::Range;

/// Past [`THOROUGH_NODES`], the widest transmissions are listed until each node hears this many on
/// average. On the largest networks that falls to the second number, which a good tree seldom passes.
const HEARD_PER_NODE: usize = 32;
const LEAST_HEARD_PER_NODE: usize = 4;
const HEARD_IN_ALL: usize = 4_000_000;

#[derive(Clone, Copy)]
struct Hop {
    from: Node,
    to: Node,
    cost: f64,
}

/// The links of a solution's tree, and others that its transmissions cover.
pub(super) struct Heard {
    /// Each sender's lie together, dearest first.
    hops: Vec<Hop>,
    /// The places in `hops` of each node's links out, and in.
    outgoing: Vec<Range<u32>>,
    incoming: Groups<u32>,
}

impl Heard {
    /// At `powers`, each parent of `tree` must reach its children. None if `control` stops it.
    pub(super) fn new(
        problem: &Problem,
        tree: &Solution,
        powers: &[f64],
        control: &Control,
    ) -> Option<Self> {
        let n = problem.node_count();
        let mut clock = Clock::new(control);
        let room = match n {
            ..=THOROUGH_NODES => usize::MAX,
            _ => HEARD_IN_ALL.clamp(LEAST_HEARD_PER_NODE * n, HEARD_PER_NODE * n),
        };
        let children =
            Groups::new(n, problem.nodes().filter_map(|node| Some((tree.parent(node)?, node))));
        // A silent leaf is heard only over free links, which large networks do without.
        let is_heard = |&node: &Node| {
            let is_in_tree = node == problem.source() || tree.parent(node).is_some();
            is_in_tree && (n <= THOROUGH_NODES || powers[node] > 0.0 || !children[node].is_empty())
        };
        let widest_first = |node: Node| (Reverse(powers[node].to_bits()), node);
        let mut senders: Vec<_> = problem.nodes().filter(is_heard).map(widest_first).collect();
        senders.sort_unstable();

        let mut hops = Vec::new();
        let mut outgoing = vec![0..0; n];
        for (_, from) in senders {
            if clock.stops_after(1) {
                return None;
            }
            let start = hops.len();
            if start < room {
                problem.for_each_link_within(from, powers[from], |link| {
                    hops.push(Hop { from, to: link.to, cost: link.cost })
                });
            } else {
                for &to in &children[from] {
                    hops.push(Hop { from, to, cost: problem.cost(from, to) });
                }
            }
            hops[start..].sort_unstable_by_key(|hop| Reverse((hop.cost.to_bits(), hop.to)));
            outgoing[from] = start as u32..hops.len() as u32;
        }
        let incoming = Groups::new(n, hops.iter().map(|hop| hop.to).zip(0..));
        Some(Self { hops, outgoing, incoming })
    }
}

impl Hearing for Heard {
    fn receivers(&self, node: Node) -> impl Iterator<Item = (Node, f64)> {
        self.outgoing[node].clone().map(|at| self.hops[at as usize]).map(|hop| (hop.to, hop.cost))
    }

    fn senders(&self, node: Node) -> impl Iterator<Item = (Node, f64)> {
        self.incoming[node].iter().map(|&at| self.hops[at as usize]).map(|hop| (hop.from, hop.cost))
    }
}
