//! Finding violated cuts greedily, which misses some but is many times as fast as maximum flow.
//!
//! A set grows from a destination by taking in the node that sends it most, as in a maximum
//! adjacency ordering. As with the flows, each destination then joins the source.

use crate::model::{Model, Point};
use fixedbitset::FixedBitSet;
use mpb_core::{Level, Node};
use multiversion::multiversion;

/// Capacities are whole numbers, of which this many make 1.
const ONE: u32 = 1 << 16;
/// Below a capacity come the bits of its sender, so that the greatest names its node.
const NODE_BITS: u32 = 10;
const _: () = assert!(crate::EXACT_MAX_NODES <= 1 << NODE_BITS);
/// Lines are padded to whole vectors.
const LANES: usize = 1 << 4;
type Block = [u32; LANES];

/// What enters a set: from all nodes, from those that have joined the source, and from the one
/// other node that sends most.
struct Inflow {
    total: u32,
    from_source: u32,
    greatest: u32,
}

/// Sets that hold a destination, not the source, and that `point` enters less than `enough`.
pub(crate) fn grown_sets(model: &Model, point: &Point, enough: f64) -> Vec<FixedBitSet> {
    let width = model.nodes.next_multiple_of(LANES);
    let enough = (enough * f64::from(ONE)) as u32;
    let capacities = capacities(model, point, width);
    let into = |node: usize| capacities[node * width..][..width].as_chunks().0;
    let mut source_mask = vec![0; width];
    let mut supply = vec![0; model.nodes];
    let mut outside = vec![0; width];
    let mut entering = vec![0; width];
    let mut waiting: Vec<usize> = model.problem.destinations().map(Node::index).collect();
    let mut sets = Vec::new();
    let mut members = Vec::new();
    let mut joining = model.problem.source().index();
    loop {
        source_mask[joining] = u32::MAX;
        let mut best = None;
        for (at, &node) in waiting.iter().enumerate() {
            supply[node] += capacities[node * width + joining] >> NODE_BITS;
            best = best.max(Some(u64::from(supply[node]) << 32 | at as u64));
        }
        let Some(best) = best else { return sets };
        joining = waiting.swap_remove(best as u32 as usize);
        if supply[joining] >= enough {
            continue;
        }
        outside.fill(u32::MAX);
        entering.fill(0);
        members.clear();
        let mut next = joining;
        let mut least = enough;
        let mut size = 0;
        loop {
            members.push(next);
            outside[next] = 0;
            let masks = [outside.as_chunks().0, source_mask.as_chunks().0];
            let inflow = take_in(entering.as_chunks_mut().0, into(next), masks);
            if inflow.total < least {
                least = inflow.total;
                size = members.len();
            }
            if inflow.from_source >= least || inflow.greatest >> NODE_BITS == 0 {
                break;
            }
            next = inflow.greatest as usize % (1 << NODE_BITS);
        }
        if size > 0 {
            let mut set = FixedBitSet::with_capacity(model.nodes);
            set.extend(members[..size].iter().copied());
            sets.push(set);
        }
    }
}

/// How much of `point` goes over each link, rounded up, by receiver and then sender.
fn capacities(model: &Model, point: &Point, width: usize) -> Vec<u32> {
    let mut capacities = vec![0; model.nodes * width];
    let mut set = |from: Node, to: Node, value: f64| {
        let capacity = (value.min(1.0) * f64::from(ONE)) as u32 + 1;
        capacities[to.index() * width + from.index()] = capacity << NODE_BITS | from.index() as u32;
    };
    for own in point.chunk_by(|a, b| a.node == b.node) {
        let mut value = own.iter().map(|used| used.value).sum();
        let mut done = 0;
        for used in own {
            let links = model.levels.reached(used.node, used.level);
            links[done..].iter().for_each(|link| set(used.node, link.to, value));
            value -= used.value;
            done = links.len();
        }
    }
    for from in model.problem.nodes() {
        model.receivers(from, Level::SILENT).for_each(|to| set(from, to, 1.0));
    }
    capacities
}

/// Adds the links `into` a new member to what is `entering` a set. The masks pick the nodes that
/// are outside the set, and those that have joined the source.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn take_in(entering: &mut [Block], into: &[Block], masks: [&[Block]; 2]) -> Inflow {
    let [mut total, mut from_source, mut greatest] = [[0; LANES]; 3];
    for (((entering, into), outside), source) in
        entering.iter_mut().zip(into).zip(masks[0]).zip(masks[1])
    {
        let own: Block = std::array::from_fn(|at| entering[at].max(into[at]) & outside[at]);
        *entering = own;
        total = std::array::from_fn(|at| total[at] + (own[at] >> NODE_BITS));
        from_source =
            std::array::from_fn(|at| from_source[at] + ((own[at] & source[at]) >> NODE_BITS));
        greatest = std::array::from_fn(|at| greatest[at].max(own[at] & !source[at]));
    }
    Inflow {
        total: total.iter().sum(),
        from_source: from_source.iter().sum(),
        greatest: greatest.into_iter().fold(0, u32::max),
    }
}
