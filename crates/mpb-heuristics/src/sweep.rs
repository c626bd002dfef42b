//! The sweep post-optimiser.

use crate::groups::Groups;
use mpb_core::{Control, Levels, Node, Problem, Solution};
use std::collections::BinaryHeap;

/// Up to this many nodes the sweep misses nothing. Past it, the two limits below keep it from
/// taking n² time and memory.
const THOROUGH_NODES: usize = 2_000;
/// How many of the transmissions that a node hears are remembered, on average.
const HEARD_PER_NODE: usize = 32;
/// How many nodes one search for another way in may visit.
const DETOUR_NODES: usize = 64;

/// Lowers each node in turn to the least power that keeps every destination reached. Past 2,000
/// nodes it looks only nearby for other ways to reach a node.
///
/// `solution` must pass [`mpb_core::check`].
pub fn sweep(problem: &Problem, solution: &Solution) -> Solution {
    sweep_until_stopped(problem, solution, &Control::default())
}

/// One pass of [`sweep`] over the nodes of `order`, with links read from the problem's `levels`.
/// It is for methods that sweep many trees of one small network.
pub fn sweep_in_order(
    problem: &Problem,
    levels: &Levels,
    solution: &Solution,
    order: impl IntoIterator<Item = Node>,
) -> Solution {
    let mut hops = Vec::with_capacity(4 * problem.node_count());
    for from in in_tree(problem, solution) {
        let links = levels.reached(from, levels.top(from)).iter();
        let heard = links.take_while(|link| link.cost <= solution.power(from));
        hops.extend(heard.map(|link| Hop { from, to: link.to, cost: link.cost }));
    }
    Sweep::new(problem, solution, hops, |_| true).pass(order)
}

/// [`sweep`], which leaves the remaining nodes as they are once `control` says to stop.
pub(crate) fn sweep_until_stopped(
    problem: &Problem,
    solution: &Solution,
    control: &Control,
) -> Solution {
    let mut solution = solution.clone();
    while control.stop_reason().is_none() {
        let order = problem.nodes().take_while(|_| control.stop_reason().is_none());
        let swept = Sweep::by_index(problem, &solution).pass(order);
        let before = std::mem::replace(&mut solution, swept);
        // In a multicast, a relay can fall idle after its parent has had its turn.
        if problem.is_broadcast()
            || problem.node_count() > THOROUGH_NODES
            || before.powers() == solution.powers()
        {
            break;
        }
    }
    solution
}

fn in_tree(problem: &Problem, solution: &Solution) -> impl Iterator<Item = Node> {
    problem.nodes().filter(|&node| node == problem.source() || solution.parent(node).is_some())
}

/// A link that works at the powers that the pass began with.
#[derive(Clone, Copy)]
struct Hop {
    from: Node,
    to: Node,
    cost: f64,
}

struct Sweep<'p> {
    problem: &'p Problem,
    /// Negative for a node that has left the tree.
    powers: Vec<f64>,
    parents: Vec<Option<Node>>,
    hops: Vec<Hop>,
    /// The places in `hops` of each node's links out, and in.
    outgoing: Groups<u32>,
    incoming: Groups<u32>,
    detour_nodes: usize,
    /// Marks of the current search, which are stale unless they equal `stamp`.
    visited: Vec<u32>,
    below: Vec<u32>,
    above: Vec<u32>,
    stamp: u32,
    /// The queue of a search: a node, and the place of the entry that it reaches.
    trail: Vec<(Node, usize)>,
}

impl<'p> Sweep<'p> {
    /// Asks the problem's index who hears whom, widest transmission first, while there is room.
    fn by_index(problem: &'p Problem, solution: &Solution) -> Self {
        let n = problem.node_count();
        let room = if n <= THOROUGH_NODES { usize::MAX } else { HEARD_PER_NODE * n };
        let mut senders: Vec<Node> = in_tree(problem, solution).collect();
        senders.sort_by(|&a, &b| solution.power(b).total_cmp(&solution.power(a)));
        let (mut hops, mut is_listed) = (Vec::new(), vec![false; n]);
        for from in senders {
            if hops.len() >= room {
                break;
            }
            is_listed[from] = true;
            problem.for_each_link_within(from, solution.power(from), |link| {
                hops.push(Hop { from, to: link.to, cost: link.cost });
            });
        }
        Self::new(problem, solution, hops, |node| is_listed[node])
    }

    /// `hops` has every link within the power of each node that `is_listed`.
    fn new(
        problem: &'p Problem,
        solution: &Solution,
        mut hops: Vec<Hop>,
        is_listed: impl Fn(Node) -> bool,
    ) -> Self {
        let n = problem.node_count();
        let mut powers = solution.powers().to_vec();
        for to in problem.nodes() {
            let Some(from) = solution.parent(to) else { continue };
            // The check lets a rounded power fall just short of its link.
            let cost = problem.cost(from, to);
            if !is_listed(from) || cost > solution.power(from) {
                hops.push(Hop { from, to, cost });
                powers[from] = powers[from].max(cost);
            }
        }
        Self {
            problem,
            powers,
            parents: solution.parents().to_vec(),
            outgoing: Groups::new(n, hops.iter().map(|hop| hop.from).zip(0..)),
            incoming: Groups::new(n, hops.iter().map(|hop| hop.to).zip(0..)),
            hops,
            detour_nodes: if n <= THOROUGH_NODES { n } else { DETOUR_NODES },
            visited: vec![0; n],
            below: vec![0; n],
            above: vec![0; n],
            stamp: 0,
            trail: Vec::new(),
        }
    }

    fn pass(mut self, order: impl IntoIterator<Item = Node>) -> Solution {
        let mut audience = BinaryHeap::new();
        for node in order {
            if self.powers[node] > 0.0 {
                audience.clear();
                audience.extend(self.hops_from(node).map(|hop| (hop.cost.to_bits(), hop.to)));
                self.lower(node, &mut audience);
            }
        }
        Solution::from_parents(self.problem, &self.parents)
    }

    fn hops_from(&self, node: Node) -> impl Iterator<Item = Hop> {
        self.outgoing[node].iter().map(|&at| self.hops[at as usize])
    }

    /// Hands the farthest children of `node` to others until one has nowhere to go. Its `audience`
    /// is by the bits of the costs, which order as the costs do.
    fn lower(&mut self, node: Node, audience: &mut BinaryHeap<(u64, Node)>) {
        while let Some((bits, child)) = audience.pop() {
            if self.parents[child] == Some(node) {
                let cost = f64::from_bits(bits);
                self.powers[node] = cost.next_down();
                if cost == 0.0 || !(self.drop_if_idle(child) || self.reroute(node, child)) {
                    self.powers[node] = cost;
                    return;
                }
            }
        }
        self.powers[node] = 0.0;
    }

    /// Takes the branch under `root` out of the tree if it holds no destination.
    fn drop_if_idle(&mut self, root: Node) -> bool {
        if self.problem.is_destination(root) {
            return false;
        }
        let mut branch = vec![root];
        let mut next = 0;
        while let Some(&node) = branch.get(next) {
            if self.problem.is_destination(node) || next > self.detour_nodes {
                return false;
            }
            let children = self.hops_from(node).map(|hop| hop.to);
            branch.extend(children.filter(|&child| self.parents[child] == Some(node)));
            next += 1;
        }
        for node in branch {
            self.parents[node] = None;
            self.powers[node] = -1.0;
        }
        true
    }

    /// Looks backwards from `orphan`, over the transmissions still made, for a node outside its
    /// branch, and hangs the branch from there.
    fn reroute(&mut self, old_parent: Node, orphan: Node) -> bool {
        self.stamp += 1;
        self.visited[orphan] = self.stamp;
        self.below[orphan] = self.stamp;
        let mut ancestor = Some(old_parent);
        self.trail.clear();
        self.trail.push((orphan, 0));
        let mut next = 0;
        while next < self.trail.len().min(self.detour_nodes) {
            let node = self.trail[next].0;
            for at in 0..self.incoming[node].len() {
                let Hop { from: sender, cost, .. } = self.hops[self.incoming[node][at] as usize];
                if cost > self.powers[sender] || self.visited[sender] == self.stamp {
                    continue;
                }
                self.visited[sender] = self.stamp;
                if self.is_attached(sender, &mut ancestor) {
                    self.parents[node] = Some(sender);
                    while next > 0 {
                        let (relay, onward) = self.trail[next];
                        self.parents[self.trail[onward].0] = Some(relay);
                        next = onward;
                    }
                    return true;
                }
                self.trail.push((sender, next));
            }
            next += 1;
        }
        false
    }

    /// Whether `start` joins the source without passing the orphan. It climbs in step with
    /// `ancestor`, a climber on the orphan's side, so that it stops about where their paths meet
    /// and not at the far-off root.
    fn is_attached(&mut self, start: Node, ancestor: &mut Option<Node>) -> bool {
        let mut node = start;
        loop {
            if let Some(upper) = *ancestor {
                self.above[upper] = self.stamp;
                *ancestor = self.parents[upper];
            }
            if self.above[node] == self.stamp || node == self.problem.source() {
                return true;
            }
            match self.parents[node] {
                Some(parent) if self.below[node] != self.stamp => node = parent,
                _ => break,
            }
        }
        self.below[start] = self.stamp;
        false
    }
}
