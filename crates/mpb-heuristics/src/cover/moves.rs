//! The two moves: lower a node, or raise one and lower those that this relieves.

use super::relieved::Relieved;
use super::state::State;
use crate::transmissions::{Step, TransmissionGraph};
use mpb_core::{Node, Random};

struct Tuning {
    /// How often a raise is to the node's step that reaches most for its cost.
    efficient_chance: f64,
    /// Lowering the raised node again is hoped to save this share of a typical transmission.
    trimming_share: f64,
    /// How many of the relieved transmitters are tried.
    lowerings: usize,
}

const TUNING: Tuning = Tuning { efficient_chance: 0.6, trimming_share: 0.25, lowerings: 4 };

/// Makes moves. Each is left to be committed or undone.
pub(super) struct Mover {
    efficient_steps: Vec<Step>,
    trimming_hope: f64,
    relieved: Relieved,
    /// What lowering each of the relieved would change.
    savings: Vec<(f64, Node)>,
}

impl Mover {
    pub(super) fn new(graph: &TransmissionGraph, typical_cost: f64) -> Self {
        Self {
            efficient_steps: graph.nodes().map(|node| efficient_step(graph, node)).collect(),
            trimming_hope: TUNING.trimming_share * typical_cost,
            relieved: Relieved::new(graph.node_count()),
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

        self.relieved.start(node);
        let mut change = state.raise(node, step, |other| self.relieved.list(graph.sender(other)));
        self.relieved.list_cycles(state, node, graph.between(before, step));

        self.savings.clear();
        for &other in &self.relieved.nodes {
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
}

/// The step of `node` that reaches most for its cost.
pub(super) fn efficient_step(graph: &TransmissionGraph, node: Node) -> Step {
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
pub(super) fn step_of_children(state: &State, node: Node, lowest: Step) -> Step {
    let is_child = |&other: &Node| state.tree.parents[other] == Some(node);
    let mut steps = lowest + 1..state.chosen(node) + 1;
    steps.rfind(|&step| state.graph.ring(step).iter().any(is_child)).unwrap_or(lowest)
}
