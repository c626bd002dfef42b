//! The exact multicast to a few terminals on a sparse graph, by Dreyfus and Wagner's recursion as
//! Erickson, Monma and Veinott arrange it, extended so that a node pays only for its dearest link.
//!
//! For each set of terminals and each node, it finds the least power with which that node can serve
//! the set: by one link and on from there, or by a transmission whose hearers share the set.

use crate::groups::Groups;
use crate::queue::Queue;
use mpb_core::{Control, Node};
use std::ops::Range;

/// A link of the graph, whose nodes are numbered from 0.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub(super) from: Node,
    pub(super) to: Node,
    pub(super) cost: f64,
}

/// How a node serves a set.
#[derive(Clone, Copy)]
enum Choice {
    /// It is the set's only terminal, or it cannot.
    None,
    /// Through this one node.
    Via(Node),
    /// At the power of this arc, with the set divided.
    Fork(u32),
}

struct Recursion<'a> {
    /// By sender and then cost.
    arcs: &'a [Arc],
    /// The places in `arcs` of each node's arcs out, and in.
    outgoing: Vec<Range<usize>>,
    incoming: Groups<u32>,
    terminals: &'a [Node],
    ceiling: f64,
    /// By set and node: the least power, and the choice that gives it.
    least: Vec<Vec<(f64, Choice)>>,
    /// By set and arc: the least power that others need, when its sender transmits at its cost.
    onward: Vec<Vec<f64>>,
}

/// The links of a cheapest tree from `root` to `terminals`, if one costs less than `ceiling` and
/// `control` allows. It takes time of about 3^t times the arcs. A node may be entered twice.
pub(super) fn solve(
    nodes: usize,
    arcs: &mut [Arc],
    root: Node,
    terminals: &[Node],
    ceiling: f64,
    control: &Control,
) -> Option<Vec<(Node, Node)>> {
    arcs.sort_unstable_by_key(|arc| (arc.from, arc.cost.to_bits(), arc.to));
    let mut outgoing = vec![0..0; nodes];
    let mut start = 0;
    for own in arcs.chunk_by(|a, b| a.from == b.from) {
        outgoing[own[0].from] = start..start + own.len();
        start += own.len();
    }
    let incoming = Groups::new(nodes, arcs.iter().map(|arc| arc.to).zip(0..));
    let least = vec![Vec::new()];
    let onward = vec![Vec::new()];
    let mut recursion = Recursion { arcs, outgoing, incoming, terminals, ceiling, least, onward };
    let all = (1 << terminals.len()) - 1;
    for set in 1..=all {
        if control.stop_reason().is_some() {
            return None;
        }
        recursion.add_set(set);
    }
    if recursion.least[all][root].0 >= ceiling {
        return None;
    }
    let mut links = Vec::new();
    recursion.trace(all, root, &mut links);
    Some(links)
}

/// Each way to divide `set` in two, by the part that holds its lowest terminal.
fn divisions(set: usize) -> impl Iterator<Item = usize> {
    let lowest = set & set.wrapping_neg();
    let rest = set & (set - 1);
    let smaller = move |&part: &usize| if part > 0 { Some((part - 1) & rest) } else { None };
    std::iter::successors(Some(rest), smaller).skip(1).map(move |part| part | lowest)
}

impl Recursion<'_> {
    fn terminal_of(&self, set: usize) -> Option<Node> {
        set.is_power_of_two().then(|| self.terminals[set.trailing_zeros() as usize])
    }

    fn add_set(&mut self, set: usize) {
        let mut onward = vec![f64::INFINITY; self.arcs.len()];
        for part in divisions(set) {
            let pairs = self.onward[part].iter().zip(&self.onward[set ^ part]);
            for (best, (a, b)) in onward.iter_mut().zip(pairs) {
                *best = if a + b < *best { a + b } else { *best };
            }
        }
        let mut least = vec![(self.ceiling, Choice::None); self.outgoing.len()];
        for (at, (arc, rest)) in self.arcs.iter().zip(&onward).enumerate() {
            if arc.cost + rest < least[arc.from].0 {
                least[arc.from] = (arc.cost + rest, Choice::Fork(at as u32));
            }
        }
        if let Some(terminal) = self.terminal_of(set) {
            least[terminal].0 = 0.0;
            onward[self.outgoing[terminal].clone()].fill(0.0);
        }
        self.spread(&mut least);
        for own in &self.outgoing {
            let mut best = f64::INFINITY;
            for (arc, rest) in self.arcs[own.clone()].iter().zip(&mut onward[own.clone()]) {
                best = if least[arc.to].0 < best { least[arc.to].0 } else { best };
                *rest = if best < *rest { best } else { *rest };
            }
        }
        self.least.push(least);
        self.onward.push(onward);
    }

    /// Dijkstra's algorithm, backwards from every node that can serve the set.
    fn spread(&self, least: &mut [(f64, Choice)]) {
        let mut queue = Queue::new();
        let relax = |least: &mut [(f64, Choice)], arc: &Arc, queue: &mut Queue<_>| {
            let through = least[arc.to].0 + arc.cost;
            if through < least[arc.from].0 {
                least[arc.from] = (through, Choice::Via(arc.to));
                queue.push(through, arc.from);
            }
        };
        // Only the nodes that some link improves need to pass through the queue.
        for arc in self.arcs {
            relax(least, arc, &mut queue);
        }
        while let Some((queued, node)) = queue.pop() {
            if queued == least[node].0 {
                for &at in &self.incoming[node] {
                    relax(least, &self.arcs[at as usize], &mut queue);
                }
            }
        }
    }

    fn trace(&self, set: usize, mut node: Node, links: &mut Vec<(Node, Node)>) {
        while let Choice::Via(next) = self.least[set][node].1 {
            links.push((node, next));
            node = next;
        }
        if let Choice::Fork(at) = self.least[set][node].1 {
            self.trace_division(set, at as usize, links);
        }
    }

    fn trace_division(&self, set: usize, at: usize, links: &mut Vec<(Node, Node)>) {
        let cost = |&part: &usize| self.onward[part][at] + self.onward[set ^ part][at];
        let Some(part) = divisions(set).min_by(|a, b| cost(a).total_cmp(&cost(b))) else { return };
        let sender = self.arcs[at].from;
        for part in [part, set ^ part] {
            if self.terminal_of(part) == Some(sender) {
                continue;
            }
            let heard = &self.arcs[self.outgoing[sender].start..=at];
            match heard.iter().find(|arc| self.least[part][arc.to].0 <= self.onward[part][at]) {
                Some(arc) => {
                    links.push((sender, arc.to));
                    self.trace(part, arc.to, links);
                }
                None => self.trace_division(part, at, links),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use mpb_testkit::{awkward_problem, brute_force, close, reaches_every_destination};

    #[test]
    fn on_all_links_it_finds_the_optimum_of_brute_force() {
        for seed in 0..400 {
            let problem = awkward_problem(seed, 8);
            let terminals: Vec<Node> = problem.destinations().collect();
            if terminals.is_empty() {
                continue;
            }
            let mut arcs = Vec::new();
            for from in problem.nodes() {
                for link in problem.cheapest_links(from, 8) {
                    arcs.push(Arc { from, to: link.to, cost: link.cost });
                }
            }
            let nodes = problem.node_count();
            let control = Control::default();
            let tree = solve(nodes, &mut arcs, problem.source(), &terminals, f64::MAX, &control);
            let mut powers = vec![0.0_f64; nodes];
            for (from, to) in tree.unwrap() {
                powers[from] = powers[from].max(problem.cost(from, to));
            }
            assert!(reaches_every_destination(&problem, &powers), "seed {seed}");
            assert!(close(powers.iter().sum(), brute_force(&problem)), "seed {seed}");
        }
    }
}
