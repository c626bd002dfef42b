//! The two moves: lower a node, or raise one and lower those that this relieves.

use super::state::State;
use crate::transmissions::{Step, TransmissionGraph};
use mpb_core::{Node, Random};

struct Tuning {
    /// How often a raise is to the node's step that reaches most for its cost.
    efficient_chance: f64,
    /// Lowering the raised node again is hoped to save this share of a typical transmission.
    trimming_share: f64,
    /// A cycle that a raise closes is followed for this many transmitters on each side.
    cycle_reach: usize,
    /// How many of the relieved transmitters are tried.
    lowerings: usize,
}

const TUNING: Tuning =
    Tuning { efficient_chance: 0.6, trimming_share: 0.25, cycle_reach: 14, lowerings: 4 };

/// What a move knows of a node. A mark is stale unless it is the move's number.
#[derive(Clone, Copy, Default)]
struct Marks {
    listed: u64,
    /// It is on the path up from the raised node.
    on_path: u64,
    place_on_path: u32,
}

/// Makes moves. Each is left to be committed or undone.
pub(super) struct Mover {
    efficient_steps: Vec<Step>,
    trimming_hope: f64,
    number: u64,
    marks: Vec<Marks>,
    relieved: Vec<Node>,
    path: Vec<Node>,
    /// What lowering each of the relieved would change.
    savings: Vec<(f64, Node)>,
}

impl Mover {
    pub(super) fn new(graph: &TransmissionGraph, typical_cost: f64) -> Self {
        Self {
            efficient_steps: graph.nodes().map(|node| efficient_step(graph, node)).collect(),
            trimming_hope: TUNING.trimming_share * typical_cost,
            number: 0,
            marks: vec![Marks::default(); graph.node_count()],
            relieved: Vec::new(),
            path: Vec::new(),
            savings: Vec::new(),
        }
    }

    /// Makes a move at `node`, and says whether its change is below the `threshold`.
    #[inline]
    pub(super) fn make(
        &mut self,
        state: &mut State,
        node: Node,
        threshold: f64,
        random: &mut Random,
    ) -> bool {
        let graph = state.graph;
        if state.hears(node) {
            let is_at_top = graph.above(node, state.chosen(node)).is_empty();
            if state.transmits(node) && (is_at_top || random.chance(0.5)) {
                return lower_within(state, node, threshold).is_some();
            }
            return !is_at_top && self.raise(state, node, 0, threshold, random);
        }
        let steps = graph.steps_into(node);
        let Some(&least) = steps.get(random.below(steps.len())) else { return false };
        let sender = graph.sender(least);
        state.hears(sender) && self.raise(state, sender, least, threshold, random)
    }

    /// Raises `node` to the step `least` or higher, and lowers what that makes worth lowering.
    fn raise(
        &mut self,
        state: &mut State,
        node: Node,
        least: Step,
        threshold: f64,
        random: &mut Random,
    ) -> bool {
        let graph = state.graph;
        let before = state.chosen(node);
        let higher = graph.above(node, before);
        let mut step = self.efficient_steps[node];
        if step <= before || !random.chance(TUNING.efficient_chance) {
            step = higher.start + random.below(higher.len()) as Step;
        }
        step = step.max(least);

        self.number += 1;
        self.relieved.clear();
        self.marks[node].listed = self.number;
        let mut change = state.raise(node, step, |other| self.list(graph.sender(other)));
        self.list_cycles(state, node, graph.between(before, step));

        self.savings.clear();
        for &other in &self.relieved {
            let (saving, _) = best_lowering(state, other, graph.silence(other));
            if saving < 0.0 {
                self.savings.push((saving, other));
            }
        }
        let trimming = if step > before + 1 { self.trimming_hope } else { 0.0 };
        let mut hope = self.savings.iter().map(|&(saving, _)| saving).sum::<f64>() - trimming;
        self.savings.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        for &(saving, other) in self.savings.iter().take(TUNING.lowerings) {
            if change + hope >= threshold {
                return false;
            }
            hope -= saving;
            change += lower_within(state, other, 0.0).unwrap_or(0.0);
        }
        if change - trimming < threshold {
            let lowest = step_of_children(state, node, before + 1);
            let (saving, trimmed) = best_lowering(state, node, lowest);
            if saving < 0.0 {
                change += state.lower(node, trimmed).unwrap_or(0.0);
            }
        }
        change < threshold
    }

    #[inline]
    fn list(&mut self, node: Node) {
        if self.marks[node].listed != self.number {
            self.marks[node].listed = self.number;
            self.relieved.push(node);
        }
    }

    /// A transmitter among the new `receivers` of `raised` closes a cycle in the tree. Any node on
    /// that cycle may then be needless, so they are all listed.
    fn list_cycles(&mut self, state: &State, raised: Node, receivers: &[Node]) {
        let parents = &state.tree.parents;
        let upwards = |from| {
            std::iter::successors(Some(from), |&node: &Node| parents[node]).take(TUNING.cycle_reach)
        };
        self.path.clear();
        let mut path_in_cycles = 0;
        for &receiver in receivers {
            let Some(parent) = parents[receiver] else { continue };
            if Some(receiver) == parents[raised] {
                continue;
            }
            if self.path.is_empty() {
                for (place, node) in (0..).zip(upwards(raised)) {
                    self.marks[node].on_path = self.number;
                    self.marks[node].place_on_path = place;
                    self.path.push(node);
                }
            }
            let ancestor = upwards(receiver).find(|&node| self.marks[node].on_path == self.number);
            let Some(ancestor) = ancestor else {
                self.list(parent);
                continue;
            };
            for node in upwards(receiver).take_while(|&node| node != ancestor) {
                self.list(node);
            }
            path_in_cycles = path_in_cycles.max(self.marks[ancestor].place_on_path as usize + 1);
        }
        for place in 0..path_in_cycles {
            self.list(self.path[place]);
        }
    }
}

/// The step of `node` that reaches most for its cost.
fn efficient_step(graph: &TransmissionGraph, node: Node) -> Step {
    let silence = graph.silence(node);
    let efficiency = |step| graph.between(silence, step).len() as f64 / graph.cost(step);
    let best = graph.above(node, silence).max_by(|&a, &b| efficiency(a).total_cmp(&efficiency(b)));
    best.unwrap_or(silence)
}

/// Lowers `node` to its best step, if that changes the sum by less than `threshold`. If that step
/// would cut off a transmitter, it tries the best that keeps the node's children.
fn lower_within(state: &mut State, node: Node, threshold: f64) -> Option<f64> {
    let (change, step) = best_lowering(state, node, state.graph.silence(node));
    if change >= threshold {
        return None;
    }
    if let Some(change) = state.lower(node, step) {
        return Some(change);
    }
    let (change, step) = best_lowering(state, node, step_of_children(state, node, step + 1));
    if change < threshold { state.lower(node, step) } else { None }
}

/// The step of `node`, from `lowest` up to below its own, that changes the sum least, and that
/// change. It is infinite if there is no such step.
#[inline]
fn best_lowering(state: &State, node: Node, lowest: Step) -> (f64, Step) {
    let graph = state.graph;
    let chosen = state.chosen(node);
    let mut loss = 0.0;
    let mut best = (f64::INFINITY, chosen);
    for step in (lowest..chosen).rev() {
        loss += state.loss(step + 1);
        let change = loss + graph.cost(step) - graph.cost(chosen);
        if change < best.0 {
            best = (change, step);
        }
    }
    best
}

/// The lowest step of `node`, from `lowest` up, that reaches every transmitter that hangs from it.
fn step_of_children(state: &State, node: Node, lowest: Step) -> Step {
    let is_child = |&other: &Node| state.tree.parents[other] == Some(node);
    let mut steps = lowest + 1..state.chosen(node) + 1;
    steps.rfind(|&step| state.graph.ring(step).iter().any(is_child)).unwrap_or(lowest)
}
