//! The greedy cover: add the transmission with the most new nodes for its cost, and then prune.

use super::branches;
use super::state::State;
use crate::clock::Clock;
use crate::transmissions::Step;
use mpb_core::{Control, Node};
use std::collections::BinaryHeap;

/// Raises nodes until every destination is reached.
pub(super) fn complete(state: &mut State) {
    if state.graph.has_steiner_nodes {
        branches::complete(state);
    } else {
        complete_broadcast(state);
    }
}

fn complete_broadcast(state: &mut State) {
    let graph = state.graph;
    let mut missing = graph.nodes().filter(|&node| state.misses(node)).count();
    // The bits of non-negative floats order as the floats do. A rating can only fall while it
    // waits.
    let rated = |state: &State, node| {
        let (rating, _) = best_raise(state, node)?;
        Some((rating.to_bits(), node))
    };
    let informed = graph.nodes().filter(|&node| missing > 0 && state.hears(node));
    let mut queue: BinaryHeap<_> = informed.filter_map(|node| rated(state, node)).collect();
    let mut newcomers: Vec<Node> = Vec::new();
    while missing > 0 {
        let (queued, node) = queue.pop().expect("every problem has a solution");
        let Some((rating, step)) = best_raise(state, node) else { continue };
        if rating.to_bits() < queued {
            queue.push((rating.to_bits(), node));
            continue;
        }
        newcomers.clear();
        let receivers = graph.between(state.chosen(node), step);
        newcomers.extend(receivers.iter().filter(|&&it| !state.hears(it)));
        missing -= newcomers.len();
        state.raise(node, step, |_| {});
        state.commit();
        queue.extend(newcomers.iter().chain([&node]).filter_map(|&it| rated(state, it)));
    }
}

/// The most new nodes for the extra cost that `node` can reach, and the step that does.
fn best_raise(state: &State, node: Node) -> Option<(f64, Step)> {
    let graph = state.graph;
    let chosen = state.chosen(node);
    let mut gained = 0.0;
    let mut best = None;
    for step in graph.above(node, chosen) {
        gained += graph.ring(step).iter().filter(|&&it| !state.hears(it)).count() as f64;
        let rating = gained / (graph.cost(step) - graph.cost(chosen));
        if gained > 0.0 && best.is_none_or(|(record, _)| rating > record) {
            best = Some((rating, step));
        }
    }
    best
}

/// Lowers each node as far as leaves every destination reached. Free transmitters go last, so that
/// they can take over from those that cost something, and only while `control` allows.
pub(super) fn prune(state: &mut State, control: &Control) {
    let graph = state.graph;
    let mut clock = Clock::new(control);
    for lowers_free in [false, true] {
        let mut waiting: Vec<Node> = graph.nodes().filter(|&node| state.transmits(node)).collect();
        while let Some(node) = waiting.pop() {
            if lowers_free && clock.stops_after(graph.receivers(state.chosen(node)).len()) {
                return;
            }
            let parent = state.tree.parents[node];
            while state.transmits(node) {
                let step = state.chosen(node);
                let is_spared = graph.cost(step) == 0.0 && !lowers_free;
                if is_spared || state.is_needed(step) || state.lower(node, step - 1).is_none() {
                    break;
                }
            }
            state.commit();
            // A relay may have fallen idle with it.
            if let Some(parent) = parent
                && !state.transmits(node)
            {
                waiting.push(parent);
            }
        }
    }
}
