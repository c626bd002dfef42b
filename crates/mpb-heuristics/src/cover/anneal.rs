//! Annealing, first of the whole network and then of one window after another.
//!
//! A destination may go unreached, at a penalty that grows while it stays so. An annealed whole has
//! good parts and poor ones. So each window is then heated again, and keeps only what it gains.

use super::greedy;
use super::moves::Mover;
use super::record::Record;
use super::state::State;
use super::window::Window;
use crate::annealing::{Schedule, Stage, Walk, accepted_rise, anneal, geometric_cooling};
use crate::budget::Budget;
use crate::clock::Clock;
use crate::transmissions::TransmissionGraph;
use mpb_core::{Control, Node, Problem, Random, Solution};
use std::iter::Cycle;
use std::slice::Chunks;
use std::time::Instant;

/// Temperatures are shares of the mean cost of a transmission. A pass is a move at each node.
struct Tuning {
    whole_temperature: f64,
    window_temperature: f64,
    last_temperature: f64,
    /// The whole is annealed for this many passes, or for this share of the budget.
    whole_passes: u64,
    whole_share: f64,
    /// With time for fewer passes than this, it starts cooler.
    passes_for_full_heat: f64,
    /// A window holds about this many transmitters, and is annealed for this many passes.
    window_transmitters: f64,
    window_passes: u64,
    /// The windows that follow the whole make about as many moves as this many of its passes.
    brief_passes: u64,
    /// A penalty is at least this many times what the start spends on each destination.
    least_penalty: f64,
    /// At each pass it grows by this share of a transmission if its node is unreached, and
    /// otherwise loses this share of what it has gained.
    penalty_growth: f64,
    penalty_decay: f64,
    /// With time for fewer passes of the whole it grows faster, by up to this factor.
    most_growth_factor: f64,
}

const TUNING: Tuning = Tuning {
    whole_temperature: 0.11,
    window_temperature: 0.1,
    last_temperature: 0.027,
    whole_passes: 4_000,
    whole_share: 0.7,
    passes_for_full_heat: 200.0,
    window_transmitters: 18.0,
    window_passes: 60,
    brief_passes: 600,
    least_penalty: 3.0,
    penalty_growth: 0.03,
    penalty_decay: 0.01,
    most_growth_factor: 3.0,
};

/// The whole is annealed this many nodes at a time, between looks at the budget.
const BLOCK_NODES: usize = 2_048;
/// In a dense network a move takes a step of the clock for so many of its node's links.
const LINKS_PER_STEP: usize = 32;
/// Completing, pruning and handing in a tree take about this many times as long as setting up.
const SET_UPS_IN_RESERVE: u32 = 3;

pub(super) struct Annealer<'g> {
    state: State<'g>,
    mover: Mover,
    record: Record,
    /// The mean cost of a transmission.
    typical_cost: f64,
    least_penalty: f64,
    /// How many times faster than usual the penalties grow.
    growth_factor: f64,
}

impl<'g> Annealer<'g> {
    pub(super) fn new(
        problem: &Problem,
        graph: &'g TransmissionGraph,
        start: &Solution,
        budget: &mut Budget,
    ) -> Self {
        let setting_up = Instant::now();
        let transmitters = start.costs().iter().filter(|&&cost| cost > 0.0).count();
        let typical_cost = start.total_cost() / transmitters as f64;
        let cost_per_destination = start.total_cost() / problem.destinations().count() as f64;
        let least_penalty = TUNING.least_penalty * cost_per_destination;
        let mut state = State::new(graph, least_penalty);
        state.load(start);
        let mover = Mover::new(graph, typical_cost);
        let record = Record::new(&state);
        budget.reserve(SET_UPS_IN_RESERVE * setting_up.elapsed());
        Self { state, mover, record, typical_cost, least_penalty, growth_factor: 1.0 }
    }

    pub(super) fn into_solution(mut self, problem: &Problem, control: &Control) -> Solution {
        greedy::prune(&mut self.state, control);
        self.state.solution(problem)
    }

    pub(super) fn anneal_whole(&mut self, budget: &mut Budget, random: &mut Random) {
        let nodes: Vec<Node> = self.state.graph.nodes().collect();
        let schedule = Schedule {
            moves: TUNING.whole_passes * nodes.len() as u64,
            share_of_budget: Some(TUNING.whole_share),
            moves_per_look: 1,
        };
        let mut walk = WholeWalk { annealer: self, blocks: nodes.chunks(BLOCK_NODES).cycle() };
        anneal(&mut walk, schedule, budget, random);
        self.complete_or_restore(budget.control);
        budget.report(self.record.cost);
    }

    /// Reaches the last few destinations greedily, or goes back to the record if that is cheaper.
    fn complete_or_restore(&mut self, control: &Control) {
        let graph = self.state.graph;
        let steps: Vec<_> = graph.nodes().map(|node| self.state.chosen(node)).collect();
        let parents = self.state.tree.parents.clone();
        greedy::complete(&mut self.state);
        greedy::prune(&mut self.state, control);
        if self.state.total_cost() > self.record.cost {
            // The record knows only how it differs from the state before that.
            for node in graph.nodes() {
                self.state.force(node, steps[node]);
            }
            self.state.tree.parents = parents;
            self.record.restore(&mut self.state);
        }
        self.record = Record::new(&self.state);
    }

    pub(super) fn anneal_windows_briefly(
        &mut self,
        share: f64,
        budget: &mut Budget,
        random: &mut Random,
    ) {
        let moves = TUNING.brief_passes * self.state.graph.node_count() as u64;
        self.anneal_windows(budget.moves_made() + moves, share, budget, random);
    }

    /// Anneals windows until this `share` of the budget is spent, or `last_move` of it has been made.
    pub(super) fn anneal_windows(
        &mut self,
        last_move: u64,
        share: f64,
        budget: &mut Budget,
        random: &mut Random,
    ) {
        let graph = self.state.graph;
        let transmitters = self.record.cost / self.typical_cost;
        let mean_size = TUNING.window_transmitters * graph.node_count() as f64 / transmitters;
        let mut window = Window::new(graph);
        while budget.moves_made() < last_move && budget.share_spent() < share && !budget.is_spent()
        {
            let size = (mean_size * random.within(0.5..1.5)) as usize;
            window.move_on(graph, size, random);
            let moves = TUNING.window_passes * window.nodes.len() as u64;
            let schedule = Schedule { moves, share_of_budget: None, moves_per_look: 1 };
            let mut walk = WindowWalk { annealer: self, window: &window };
            anneal(&mut walk, schedule, budget, random);
            self.record.restore(&mut self.state);
            budget.report(self.record.cost);
        }
    }

    /// Makes a move at each of `nodes`, unless `control` stops it.
    fn pass(&mut self, nodes: &[Node], temperature: f64, random: &mut Random, control: &Control) {
        let mut clock = Clock::new(control);
        let growth = self.growth_factor * TUNING.penalty_growth * self.typical_cost;
        let kept = 1.0 - TUNING.penalty_decay;
        for &node in nodes {
            if clock.stops_after(self.state.graph.steps_into(node).len() / LINKS_PER_STEP) {
                return;
            }
            let penalty = self.state.penalty(node);
            if self.state.misses(node) {
                self.state.set_penalty(node, penalty + growth);
            } else if penalty > self.least_penalty {
                let surplus = penalty - self.least_penalty;
                self.state.set_penalty(node, self.least_penalty + kept * surplus);
            }
            let threshold = accepted_rise(temperature * self.typical_cost, random);
            if self.mover.make(&mut self.state, node, threshold, random) {
                self.record.commit(&mut self.state);
            } else {
                self.state.undo();
            }
        }
    }

    /// Makes a move at each destination outside the window that its moves have left unreached.
    fn seek_missed(
        &mut self,
        window: &Window,
        temperature: f64,
        random: &mut Random,
        control: &Control,
    ) {
        self.record.update_missed(&self.state);
        let missed = self.record.missed.iter().copied();
        let outside: Vec<Node> = missed.filter(|&node| !window.contains(node)).collect();
        self.pass(&outside, temperature, random, control);
    }
}

/// Passes over the whole network, a block of nodes at a time.
struct WholeWalk<'a, 'g> {
    annealer: &'a mut Annealer<'g>,
    blocks: Cycle<Chunks<'a, Node>>,
}

impl Walk for WholeWalk<'_, '_> {
    fn step(&mut self, stage: Stage, budget: &mut Budget, random: &mut Random) -> u64 {
        let passes = stage.moves_made as f64 / self.annealer.state.graph.node_count() as f64;
        let passes_in_all = if stage.progress > 0.0 { passes / stage.progress } else { 0.0 };
        let heat = libm::log(1.0 + passes_in_all) / libm::log(TUNING.passes_for_full_heat);
        let cooled = 1.0 - heat.min(1.0) * (1.0 - stage.progress);
        let temperature =
            geometric_cooling(TUNING.whole_temperature, TUNING.last_temperature, cooled);
        let shortfall = TUNING.whole_passes as f64 / passes_in_all;
        self.annealer.growth_factor = shortfall.sqrt().min(TUNING.most_growth_factor);
        let block = self.blocks.next().expect("a network has a node");
        self.annealer.pass(block, temperature, random, budget.control);
        block.len() as u64
    }
}

/// Passes over one window.
struct WindowWalk<'a, 'g> {
    annealer: &'a mut Annealer<'g>,
    window: &'a Window,
}

impl Walk for WindowWalk<'_, '_> {
    fn step(&mut self, stage: Stage, budget: &mut Budget, random: &mut Random) -> u64 {
        let temperature =
            geometric_cooling(TUNING.window_temperature, TUNING.last_temperature, stage.progress);
        self.annealer.pass(&self.window.nodes, temperature, random, budget.control);
        self.annealer.seek_missed(self.window, temperature, random, budget.control);
        self.window.nodes.len() as u64
    }
}
