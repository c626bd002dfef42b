//! A weighting local search for broadcasts, as is usual for covers and dominating sets.
//!
//! It keeps the total just below the record, so some destinations go unreached. Each of those gains
//! weight at every move. A move lowers the transmitters that lose least weight for their cost, and
//! raises those that gain most. Now and then it also closes a cycle of the tree, which lets a relay
//! far round that cycle fall silent. It works on one window after another.

use super::greedy;
use super::lowerable::Lowerable;
use super::moves::{efficient_step, step_of_children};
use super::record::Record;
use super::relieved::Relieved;
use super::state::State;
use super::window::Window;
use crate::budget::Budget;
use crate::transmissions::{Step, TransmissionGraph};
use mpb_core::{Control, Node, Problem, Random, Solution};
use std::ops::Range;

/// Each window draws its own values from the ranges, as networks differ in what suits them.
struct Tuning {
    /// How many transmitters a window holds, and how many moves it gets for each.
    window_transmitters: Range<f64>,
    moves_per_transmitter: Range<f64>,
    /// How often a move closes a cycle, and how many nodes it tries for that.
    cycle_chance: Range<f64>,
    cycle_tries: usize,
    /// A lowering is the best of at most this many.
    sampled_lowerings: usize,
    /// A node that has been lowered is left alone for this many moves, and so is one that has been
    /// raised.
    tenure_after_lowering: Range<u64>,
    tenure_after_raise: Range<u64>,
}

const TUNING: Tuning = Tuning {
    window_transmitters: 15.0..240.0,
    moves_per_transmitter: 5.0..100.0,
    cycle_chance: 0.1..0.7,
    cycle_tries: 20,
    sampled_lowerings: 200,
    tenure_after_lowering: 1..4,
    tenure_after_raise: 2..4,
};

/// A move counts as this many of the annealer's, as it takes about as long.
const ANNEALING_MOVES_PER_MOVE: u64 = 16;
/// This many moves are made between looks at the budget.
const MOVES_PER_LOOK: u64 = 16;

/// A step for a node. Of two with the same rating, the node that changed longer ago is preferred.
#[derive(Clone, Copy)]
struct Choice {
    rating: f64,
    node: Node,
    step: Step,
}

/// The weights are the penalties of its state.
pub(super) struct Weighter<'g> {
    state: State<'g>,
    record: Record,
    /// For each step, the weights of the unreached nodes in its ring.
    gains: Vec<f64>,
    lowerable: Lowerable,
    relieved: Relieved,
    /// The number of the present move. For each node, that of its last change, and the first in
    /// which it may change again.
    now: u64,
    changed_at: Vec<u64>,
    free_at: Vec<u64>,
}

impl<'g> Weighter<'g> {
    pub(super) fn new(graph: &'g TransmissionGraph, start: &Solution) -> Self {
        let mut state = State::new(graph, 1.0);
        state.load(start);
        Self {
            record: Record::new(&state),
            state,
            gains: vec![0.0; graph.step_count()],
            lowerable: Lowerable::new(graph),
            relieved: Relieved::new(graph.node_count()),
            now: 0,
            changed_at: vec![0; graph.node_count()],
            free_at: vec![0; graph.node_count()],
        }
    }

    pub(super) fn into_solution(mut self, problem: &Problem, control: &Control) -> Solution {
        greedy::prune(&mut self.state, control);
        self.state.solution(problem)
    }

    /// Searches until the budget is spent, or it has made so many moves for each transmitter.
    pub(super) fn search(&mut self, moves_each: u64, budget: &mut Budget, random: &mut Random) {
        let graph = self.state.graph;
        let transmitters = graph.nodes().filter(|&node| self.state.transmits(node)).count();
        let last_move = self.now.saturating_add(moves_each.saturating_mul(transmitters as u64));
        let nodes_each = graph.node_count() as f64 / transmitters as f64;
        let mut window = Window::new(graph);
        while self.now < last_move && self.record.cost > 0.0 && !budget.is_spent() {
            let size = log_uniform(TUNING.window_transmitters, random).min(transmitters as f64);
            window.move_on(graph, (size * nodes_each) as usize, random);
            let moves = (size * log_uniform(TUNING.moves_per_transmitter, random)) as u64;
            self.search_window(&window, last_move.min(self.now + moves), budget, random);
        }
    }

    /// Lowers only the nodes of `window`, and those that its moves come to. It ends at the record.
    fn search_window(
        &mut self,
        window: &Window,
        last_move: u64,
        budget: &mut Budget,
        random: &mut Random,
    ) {
        self.lowerable.clear();
        for &node in &window.nodes {
            self.lowerable.release(&self.state, node);
        }
        let cycle_chance = random.within(TUNING.cycle_chance);
        while self.now < last_move && !budget.is_spent() {
            for _ in 0..MOVES_PER_LOOK {
                self.make_move(window, cycle_chance, random);
            }
            budget.spend(ANNEALING_MOVES_PER_MOVE * MOVES_PER_LOOK);
            budget.report(self.record.cost);
        }
        self.record.update_missed(&self.state);
        for &node in &self.record.missed {
            add_gain(&mut self.gains, self.state.graph, node, -self.state.penalty(node));
        }
        self.record.restore(&mut self.state);
    }

    fn make_move(&mut self, window: &Window, cycle_chance: f64, random: &mut Random) {
        self.now += 1;
        while !self.record.is_undercut() && self.lower_best(random) {}
        self.lower_best(random);
        if random.chance(cycle_chance) && self.close_cycle(window, random) {
            while !self.record.is_undercut() && self.lower_best(random) {}
        }
        self.record.update_missed(&self.state);
        for &node in &self.record.missed {
            self.state.set_penalty(node, self.state.penalty(node) + 1.0);
            add_gain(&mut self.gains, self.state.graph, node, 1.0);
        }
        while self.raise_best(random) && self.record.is_undercut() {}
    }

    /// Raises a silent node of `window` that reaches two transmitters, if it finds one.
    fn close_cycle(&mut self, window: &Window, random: &mut Random) -> bool {
        let graph = self.state.graph;
        for _ in 0..TUNING.cycle_tries {
            let node = window.nodes[random.below(window.nodes.len())];
            if !self.state.hears(node) || self.state.transmits(node) {
                continue;
            }
            let step = efficient_step(graph, node);
            if graph.receivers(step).iter().filter(|&&it| self.state.transmits(it)).count() >= 2 {
                self.raise(node, step);
                return true;
            }
        }
        false
    }

    /// Makes the best raise that reaches a random one of the unreached, if there is any.
    fn raise_best(&mut self, random: &mut Random) -> bool {
        self.record.update_missed(&self.state);
        let missed = &self.record.missed;
        let (earlier, later) = missed.split_at(random.below(missed.len()));
        let best = later.iter().chain(earlier).find_map(|&target| self.best_raise_to(target));
        let Some(Choice { node, step, .. }) = best else { return false };
        self.raise(node, step);
        self.leave_alone(node, TUNING.tenure_after_raise, random);
        true
    }

    fn best_raise_to(&self, target: Node) -> Option<Choice> {
        let graph = self.state.graph;
        let mut best = None;
        for &least in graph.steps_into(target) {
            let node = graph.sender(least);
            if !self.state.hears(node) || self.free_at[node] > self.now {
                continue;
            }
            let chosen = self.state.chosen(node);
            let mut gain = 0.0;
            for step in graph.above(node, chosen) {
                gain += self.gains[step as usize];
                if step >= least {
                    let rating = gain / (graph.cost(step) - graph.cost(chosen));
                    self.keep_better(&mut best, Choice { rating, node, step });
                }
            }
        }
        best
    }

    fn raise(&mut self, node: Node, step: Step) {
        let graph = self.state.graph;
        let receivers = graph.between(self.state.chosen(node), step);
        for &receiver in receivers.iter().filter(|&&it| self.state.misses(it)) {
            add_gain(&mut self.gains, graph, receiver, -self.state.penalty(receiver));
        }
        self.state.raise(node, step, |_| {});
        self.record.commit(&mut self.state);
        self.changed_at[node] = self.now;
        self.relieved.start(node);
        self.relieved.list_cycles(&self.state, node, receivers);
        for &other in self.relieved.nodes.iter().chain([&node]) {
            self.lowerable.release(&self.state, other);
        }
    }

    /// Makes the best lowering that leaves every transmitter reached, if there is any.
    fn lower_best(&mut self, random: &mut Random) -> bool {
        while let Some(Choice { node, step, .. }) = self.best_lowering(random) {
            if self.lower(node, step) {
                self.leave_alone(node, TUNING.tenure_after_lowering, random);
                return true;
            }
        }
        false
    }

    fn best_lowering(&self, random: &mut Random) -> Option<Choice> {
        let graph = self.state.graph;
        let nodes = &self.lowerable.nodes;
        let is_sampled = nodes.len() > TUNING.sampled_lowerings;
        let mut best = None;
        for turn in 0..nodes.len().min(TUNING.sampled_lowerings) {
            let node = nodes[if is_sampled { random.below(nodes.len()) } else { turn }];
            if self.free_at[node] > self.now {
                continue;
            }
            let chosen = self.state.chosen(node);
            let mut loss = 0.0;
            for step in (self.lowerable.floor(node)..chosen).rev() {
                loss += self.state.loss(step + 1);
                let rating = -loss / (graph.cost(chosen) - graph.cost(step));
                self.keep_better(&mut best, Choice { rating, node, step });
            }
        }
        best
    }

    /// Lowers `node`, unless a transmitter that hangs from it would be cut off.
    fn lower(&mut self, node: Node, step: Step) -> bool {
        let graph = self.state.graph;
        let receivers = graph.between(step, self.state.chosen(node));
        let parent = self.state.tree.parents[node];
        let is_lowered = self.state.lower(node, step).is_some();
        self.record.commit(&mut self.state);
        if !is_lowered {
            let floor = step_of_children(&self.state, node, step + 1);
            self.lowerable.set_floor(&self.state, node, floor);
            return false;
        }
        for &receiver in receivers.iter().filter(|&&it| self.state.misses(it)) {
            add_gain(&mut self.gains, graph, receiver, self.state.penalty(receiver));
        }
        self.changed_at[node] = self.now;
        self.lowerable.set_floor(&self.state, node, self.lowerable.floor(node));
        if let Some(parent) = parent {
            self.lowerable.release(&self.state, parent);
        }
        true
    }

    #[inline]
    fn keep_better(&self, best: &mut Option<Choice>, new: Choice) {
        let is_older = |old: Choice| self.changed_at[new.node] <= self.changed_at[old.node];
        if best.is_none_or(|old| {
            new.rating > old.rating || (new.rating == old.rating && is_older(old))
        }) {
            *best = Some(new);
        }
    }

    fn leave_alone(&mut self, node: Node, tenure: Range<u64>, random: &mut Random) {
        let spread = (tenure.end - tenure.start) as usize;
        self.free_at[node] = self.now + tenure.start + random.below(spread) as u64;
    }
}

/// Adds `gain` to each step whose ring holds `node`.
#[inline]
fn add_gain(gains: &mut [f64], graph: &TransmissionGraph, node: Node, gain: f64) {
    for &step in graph.steps_into(node) {
        gains[step as usize] += gain;
    }
}

/// A number in `range`, of which each doubling is as likely.
fn log_uniform(range: Range<f64>, random: &mut Random) -> f64 {
    range.start * libm::pow(range.end / range.start, random.unit())
}
