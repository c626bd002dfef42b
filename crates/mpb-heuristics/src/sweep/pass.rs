//! One pass of the sweep, in place.

use mpb_core::{Node, Problem};

/// Up to this many nodes the sweep misses nothing. Past it, that could take n² time and memory.
pub(super) const THOROUGH_NODES: usize = 2_000;
/// There, how many nodes one search for another way in may visit.
const DETOUR_NODES: usize = 64;

/// The links that work at the powers that a sweep starts from, each with its cost.
#[doc(hidden)]
pub trait Hearing {
    /// Those who hear `node`, dearest first. All its children must be among them.
    fn receivers(&self, node: Node) -> impl Iterator<Item = (Node, f64)>;

    /// Those whom `node` hears.
    fn senders(&self, node: Node) -> impl Iterator<Item = (Node, f64)>;
}

/// Lowers each node of `order` to the least power that keeps every destination reached, and mends
/// the tree `parents` to match. It is for methods that keep track of who hears whom anyway.
#[doc(hidden)]
pub fn sweep_in_place(
    problem: &Problem,
    hearing: &impl Hearing,
    powers: &mut [f64],
    parents: &mut [Option<Node>],
    order: impl IntoIterator<Item = Node>,
) {
    Pass::new(problem, hearing, powers, parents).run(Saving::Lower, order);
}

/// [`sweep_in_place`] that silences a node or leaves its power as it is.
#[doc(hidden)]
pub fn prune_in_place(
    problem: &Problem,
    hearing: &impl Hearing,
    powers: &mut [f64],
    parents: &mut [Option<Node>],
) {
    Pass::new(problem, hearing, powers, parents).run(Saving::Silence, problem.nodes());
}

/// What a pass may do to a transmission.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Saving {
    Lower,
    Silence,
}

/// What the current search knows of a node. A mark is stale unless it equals the stamp.
#[derive(Clone, Copy, Default)]
struct Marks {
    visited: u32,
    /// It hangs from the orphan, or from nothing.
    below: u32,
    /// It is an ancestor of the orphan.
    above: u32,
}

pub(super) struct Pass<'p, H> {
    problem: &'p Problem,
    hearing: &'p H,
    powers: &'p mut [f64],
    parents: &'p mut [Option<Node>],
    detour_nodes: usize,
    marks: Vec<Marks>,
    stamp: u32,
    /// The queue of a search: a node, and the place of the entry that it reaches.
    trail: Vec<(Node, usize)>,
}

impl<'p, H: Hearing> Pass<'p, H> {
    pub(super) fn new(
        problem: &'p Problem,
        hearing: &'p H,
        powers: &'p mut [f64],
        parents: &'p mut [Option<Node>],
    ) -> Self {
        let n = problem.node_count();
        let detour_nodes = if n <= THOROUGH_NODES { n } else { DETOUR_NODES };
        let marks = vec![Marks::default(); n];
        let trail = Vec::with_capacity(DETOUR_NODES);
        Self { problem, hearing, powers, parents, detour_nodes, marks, stamp: 0, trail }
    }

    pub(super) fn run(mut self, saving: Saving, order: impl IntoIterator<Item = Node>) {
        for node in order {
            let before = self.powers[node];
            if before > 0.0 {
                self.lower(node);
                // The children that were handed over hear their new parents either way.
                if saving == Saving::Silence && self.powers[node] > 0.0 {
                    self.powers[node] = before;
                }
            }
        }
    }

    /// Hands the farthest children of `node` to others until one has nowhere to go.
    fn lower(&mut self, node: Node) {
        for (child, cost) in self.hearing.receivers(node).take_while(|link| link.1 > 0.0) {
            if self.parents[child] == Some(node) {
                self.powers[node] = cost.next_down();
                if !(self.drop_if_idle(child) || self.reroute(node, child)) {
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
            let children = self.hearing.receivers(node).map(|(child, _)| child);
            branch.extend(children.filter(|&child| self.parents[child] == Some(node)));
            next += 1;
        }
        for node in branch {
            self.parents[node] = None;
            self.powers[node] = 0.0;
        }
        true
    }

    /// Looks backwards from `orphan`, over the transmissions still made, for a node outside its
    /// branch, and hangs the branch from there.
    fn reroute(&mut self, old_parent: Node, orphan: Node) -> bool {
        self.stamp += 1;
        self.marks[orphan].visited = self.stamp;
        self.marks[orphan].below = self.stamp;
        let mut ancestor = Some(old_parent);
        self.trail.clear();
        self.trail.push((orphan, 0));
        let mut next = 0;
        while next < self.trail.len().min(self.detour_nodes) {
            let node = self.trail[next].0;
            for (sender, cost) in self.hearing.senders(node) {
                if cost > self.powers[sender] || self.marks[sender].visited == self.stamp {
                    continue;
                }
                self.marks[sender].visited = self.stamp;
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
                self.marks[upper].above = self.stamp;
                *ancestor = self.parents[upper];
            }
            if self.marks[node].above == self.stamp || node == self.problem.source() {
                return true;
            }
            match self.parents[node] {
                Some(parent) if self.marks[node].below != self.stamp => node = parent,
                _ => break,
            }
        }
        self.marks[start].below = self.stamp;
        false
    }
}
