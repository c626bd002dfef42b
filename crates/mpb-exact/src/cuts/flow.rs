//! Finding the sets that an LP solution does not enter fully, by maximum flow.
//!
//! Each nonzero is a hyperarc from its node to all that hear it. Destinations are taken one by one,
//! best supplied first, and each then joins the source: a violated set that holds it has been
//! found by then, and later flows have only a short way to go.

use crate::model::{Model, Point};
use fixedbitset::FixedBitSet;
use mpb_core::{Level, Node};

/// Less flow than this is none.
const FLOW_TOLERANCE: f64 = 1e-9;
const WORD: usize = u64::BITS as usize;

struct Hyperarc {
    node: Node,
    level: Level,
    capacity: f64,
    flow: f64,
    /// Where the flow goes.
    deliveries: Vec<(Node, f64)>,
}

struct Flows<'m> {
    model: &'m Model<'m>,
    arcs: Vec<Hyperarc>,
    /// Each node's first arc, and lastly the number of arcs.
    start: Vec<usize>,
    /// For each node, `words` words whose bits are the arcs that it hears.
    heard: Vec<u64>,
    words: usize,
    is_source: Vec<bool>,
    /// For each node, the capacity of the arcs that it hears from sources.
    supply: Vec<f64>,
    used: Vec<usize>,
    /// The backward search: nodes in the order found, and the next step towards the sink.
    found: Vec<Node>,
    node_onward: Vec<Option<usize>>,
    arc_onward: Vec<(Node, bool)>,
    arc_seen: Vec<u64>,
}

/// Sets that hold a destination, not the source, and that `point` enters less than `enough`.
/// There is one whenever any such set exists.
pub(crate) fn violated_sets(model: &Model, point: &Point, enough: f64) -> Vec<FixedBitSet> {
    let mut flows = Flows::new(model, point);
    let mut waiting: Vec<Node> = model.problem.destinations().collect();
    let mut sets = Vec::new();
    flows.join_source(model.problem.source());
    while !waiting.is_empty() {
        let count = waiting.len();
        waiting.retain(|&node| {
            let is_supplied = flows.supply[node] >= enough;
            if is_supplied {
                flows.join_source(node);
            }
            !is_supplied
        });
        if waiting.len() < count {
            continue;
        }
        let supply = |at: &usize| flows.supply[waiting[*at]];
        let best = (0..count).max_by(|a, b| supply(a).total_cmp(&supply(b))).unwrap_or(0);
        let sink = waiting.swap_remove(best);
        if !flows.can_deliver(sink, enough) {
            let mut set = FixedBitSet::with_capacity(model.nodes);
            set.extend(flows.found.iter().map(|node| node.index()));
            sets.push(set);
        }
        flows.join_source(sink);
    }
    sets
}

impl<'m> Flows<'m> {
    fn new(model: &'m Model, point: &Point) -> Self {
        let mut arcs = Vec::with_capacity(point.len());
        let mut start = vec![0];
        let mut nonzeros = point.iter().peekable();
        for node in model.problem.nodes() {
            let mut lay = |level, capacity| {
                arcs.push(Hyperarc { node, level, capacity, flow: 0.0, deliveries: Vec::new() })
            };
            if model.receivers(node, Level::SILENT).next().is_some() {
                lay(Level::SILENT, f64::INFINITY);
            }
            while let Some(used) = nonzeros.next_if(|used| used.node == node) {
                lay(used.level, used.value);
            }
            start.push(arcs.len());
        }
        let words = arcs.len().div_ceil(WORD);
        let mut heard = vec![0; model.nodes * words];
        for (at, arc) in arcs.iter().enumerate() {
            model
                .receivers(arc.node, arc.level)
                .for_each(|node| heard[node.index() * words + at / WORD] |= 1 << (at % WORD));
        }
        Self {
            model,
            start,
            heard,
            words,
            is_source: vec![false; model.nodes],
            supply: vec![0.0; model.nodes],
            used: Vec::new(),
            found: Vec::new(),
            node_onward: vec![None; model.nodes],
            arc_onward: vec![(Node::new(0), false); arcs.len()],
            arc_seen: vec![0; words],
            arcs,
        }
    }

    fn join_source(&mut self, node: Node) {
        self.is_source[node] = true;
        for arc in &self.arcs[self.start[node]..self.start[node.index() + 1]] {
            self.model
                .receivers(node, arc.level)
                .for_each(|receiver| self.supply[receiver] += arc.capacity);
        }
    }

    /// Whether the sources can send `demand` to `sink`. If not, `found` is the smallest set
    /// around the sink that lets the least in.
    fn can_deliver(&mut self, sink: Node, mut demand: f64) -> bool {
        for arc in self.used.drain(..) {
            self.arcs[arc].flow = 0.0;
            self.arcs[arc].deliveries.clear();
        }
        loop {
            let before = demand;
            self.search(sink, &mut demand);
            if demand <= FLOW_TOLERANCE || demand == before {
                return demand <= FLOW_TOLERANCE;
            }
        }
    }

    /// Searches backwards from `sink` over what has room, sending flow from each source it meets.
    fn search(&mut self, sink: Node, demand: &mut f64) {
        self.found.drain(..).for_each(|node| self.node_onward[node] = None);
        self.arc_seen.fill(0);
        self.discover(sink, usize::MAX);
        let mut next = 0;
        while let Some(&node) = self.found.get(next) {
            next += 1;
            for word in 0..self.words {
                let mut fresh = self.heard[node.index() * self.words + word] & !self.arc_seen[word];
                while fresh != 0 {
                    self.enter(
                        word * WORD + fresh.trailing_zeros() as usize,
                        (node, false),
                        sink,
                        demand,
                    );
                    fresh &= fresh - 1;
                    if *demand <= FLOW_TOLERANCE {
                        return;
                    }
                }
            }
            for arc in self.start[node]..self.start[node.index() + 1] {
                if self.arcs[arc].flow > FLOW_TOLERANCE
                    && self.arc_seen[arc / WORD] >> (arc % WORD) & 1 == 0
                {
                    self.enter(arc, (node, true), sink, demand);
                }
            }
        }
    }

    #[inline]
    fn discover(&mut self, node: Node, arc: usize) {
        if self.node_onward[node].is_none() {
            self.node_onward[node] = Some(arc);
            self.found.push(node);
        }
    }

    /// Takes the search into `arc`. `onward` is the node that it was met from, and whether that
    /// is its own node taking flow back.
    #[inline]
    fn enter(&mut self, arc: usize, onward: (Node, bool), sink: Node, demand: &mut f64) {
        self.arc_seen[arc / WORD] |= 1 << (arc % WORD);
        self.arc_onward[arc] = onward;
        for at in 0..self.arcs[arc].deliveries.len() {
            let (node, amount) = self.arcs[arc].deliveries[at];
            if amount > FLOW_TOLERANCE {
                self.discover(node, arc);
            }
        }
        let Hyperarc { node, capacity, flow, .. } = self.arcs[arc];
        if capacity - flow > FLOW_TOLERANCE {
            if self.is_source[node] {
                *demand -= self.send(node, arc, sink, *demand);
            } else {
                self.discover(node, arc);
            }
        }
    }

    /// Sends as much of `demand` as fits from `source`, through `first`, along the search's steps.
    fn send(&mut self, source: Node, first: usize, sink: Node, demand: f64) -> f64 {
        let mut amount = demand;
        for is_sending in [false, true] {
            let mut node = source;
            let mut at = first;
            loop {
                let arc = &mut self.arcs[at];
                let (next, takes_back) = self.arc_onward[at];
                // The step into the arc adds flow at its own node, or withdraws a delivery.
                if !is_sending {
                    let room = if arc.node == node {
                        arc.capacity - arc.flow
                    } else {
                        *arc.delivery(node)
                    };
                    amount =
                        amount.min(room).min(if takes_back { arc.flow } else { f64::INFINITY });
                    if amount <= FLOW_TOLERANCE {
                        return 0.0;
                    }
                } else {
                    self.used.push(at);
                    if arc.node == node {
                        arc.flow += amount
                    } else {
                        *arc.delivery(node) -= amount
                    }
                    if takes_back { arc.flow -= amount } else { *arc.delivery(next) += amount }
                }
                let Some(onward) = self.node_onward[next].filter(|_| next != sink) else { break };
                node = next;
                at = onward;
            }
        }
        amount
    }
}

impl Hyperarc {
    fn delivery(&mut self, node: Node) -> &mut f64 {
        let at =
            self.deliveries.iter().position(|delivery| delivery.0 == node).unwrap_or_else(|| {
                self.deliveries.push((node, 0.0));
                self.deliveries.len() - 1
            });
        &mut self.deliveries[at].1
    }
}
