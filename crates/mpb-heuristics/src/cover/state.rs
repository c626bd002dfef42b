//! A step for each node, such that every transmitter hears the message. A destination may not.

use super::tree::Tree;
use crate::transmissions::{Step, TransmissionGraph};
use mpb_core::{Node, Problem, Solution};

/// How many transmitters the search for another way to an orphan may visit.
const DETOUR_VISITS: usize = 100;

#[derive(Clone, Copy, Default)]
struct Listener {
    /// How many transmissions it hears.
    heard: u32,
    /// The exclusive or of the steps that it hears, which is that step if there is only one.
    steps: Step,
    /// What it costs to leave it unreached; 0 unless it is a destination.
    penalty: f64,
}

/// Each change reports what it does to the sum of the costs and of the unreached nodes' penalties.
/// It can be undone until it is committed.
pub(super) struct State<'g> {
    pub(super) graph: &'g TransmissionGraph,
    pub(super) tree: Tree,
    chosen: Vec<Step>,
    /// Whether each step is at or below its sender's chosen one.
    is_sent: Vec<bool>,
    listeners: Vec<Listener>,
    /// For each step that is sent, the penalties of those in its ring who hear nothing else.
    losses: Vec<f64>,
    /// The changes since the last commit, as nodes with their former steps.
    journal: Vec<(Node, Step)>,
}

impl<'g> State<'g> {
    /// Every node silent, and each destination with this `penalty`.
    pub(super) fn new(graph: &'g TransmissionGraph, penalty: f64) -> Self {
        let listener = |node| {
            let penalty = if graph.is_destination(node) { penalty } else { 0.0 };
            // The source counts as hearing twice, so that it depends on nobody.
            let heard = if node == graph.source { 2 } else { 0 };
            Listener { heard, steps: 0, penalty }
        };
        Self {
            graph,
            tree: Tree::new(graph.node_count()),
            chosen: graph.nodes().map(|node| graph.silence(node)).collect(),
            is_sent: vec![false; graph.step_count()],
            listeners: graph.nodes().map(listener).collect(),
            losses: vec![0.0; graph.step_count()],
            journal: Vec::new(),
        }
    }

    /// Takes on the transmissions of `solution`, from silence.
    pub(super) fn load(&mut self, solution: &Solution) {
        let graph = self.graph;
        let mut is_parent = vec![false; graph.node_count()];
        for &parent in solution.parents().iter().flatten() {
            is_parent[parent] = true;
        }
        let mut informed = vec![graph.source];
        while let Some(node) = informed.pop() {
            let own = graph.original(node);
            let silence = graph.silence(node);
            let affordable =
                graph.above(node, silence).rfind(|&it| graph.cost(it) <= solution.cost(own));
            if let Some(step) = affordable
                && is_parent[own]
            {
                informed.extend(graph.between(silence, step).iter().filter(|&&it| !self.hears(it)));
                self.raise(node, step, |_| {});
                self.commit();
            }
        }
    }

    /// The solution, once every destination is reached.
    pub(super) fn solution(&self, problem: &Problem) -> Solution {
        let graph = self.graph;
        let mut parents = vec![None; graph.node_count()];
        for node in graph.nodes().filter(|&node| node != graph.source) {
            let parent = self.tree.parents[node].or_else(|| self.some_sender_to(node));
            parents[graph.original(node)] = parent.map(|parent| graph.original(parent));
        }
        Solution::from_parents(problem, &parents)
    }

    #[inline]
    pub(super) fn chosen(&self, node: Node) -> Step {
        self.chosen[node]
    }

    #[inline]
    pub(super) fn hears(&self, node: Node) -> bool {
        self.listeners[node].heard > 0
    }

    /// Whether `node` is a destination, and hears nobody.
    #[inline]
    pub(super) fn misses(&self, node: Node) -> bool {
        !self.hears(node) && self.penalty(node) > 0.0
    }

    #[inline]
    pub(super) fn transmits(&self, node: Node) -> bool {
        self.chosen[node] != self.graph.silence(node)
    }

    #[inline]
    pub(super) fn loss(&self, step: Step) -> f64 {
        self.losses[step as usize]
    }

    /// Whether some destination hears `step`, which is sent, and nothing else.
    pub(super) fn is_needed(&self, step: Step) -> bool {
        let depends = |listener: &Listener| listener.heard == 1 && listener.penalty > 0.0;
        self.graph.ring(step).iter().any(|&node| depends(&self.listeners[node]))
    }

    #[inline]
    pub(super) fn penalty(&self, node: Node) -> f64 {
        self.listeners[node].penalty
    }

    pub(super) fn set_penalty(&mut self, node: Node, penalty: f64) {
        let listener = &mut self.listeners[node];
        if listener.heard == 1 {
            self.losses[listener.steps as usize] += penalty - listener.penalty;
        }
        listener.penalty = penalty;
    }

    pub(super) fn total_cost(&self) -> f64 {
        self.chosen.iter().map(|&step| self.graph.cost(step)).sum()
    }

    /// The changes since the last commit, as nodes with their former steps.
    pub(super) fn changes(&self) -> &[(Node, Step)] {
        &self.journal
    }

    /// Raises `node`, which must hear the message. `relieve` is told of a step each time that one
    /// of its listeners stops depending on it.
    #[inline]
    pub(super) fn raise(&mut self, node: Node, step: Step, relieve: impl FnMut(Step)) -> f64 {
        if !self.transmits(node) && node != self.graph.source {
            self.tree.set_parent(node, self.some_sender_to(node));
        }
        self.journal.push((node, self.chosen[node]));
        self.switch_on(node, step, relieve)
    }

    /// Lowers `node`, unless no other way is found to a transmitter that hangs from it.
    pub(super) fn lower(&mut self, node: Node, step: Step) -> Option<f64> {
        let before = self.chosen[node];
        let dropped = step as usize + 1..before as usize + 1;
        self.is_sent[dropped.clone()].fill(false);
        for &child in self.graph.between(step, before) {
            if self.tree.parents[child] == Some(node) && !self.rehang(child) {
                self.is_sent[dropped].fill(true);
                return None;
            }
        }
        self.journal.push((node, before));
        if step == self.graph.silence(node) {
            self.tree.set_parent(node, None);
        }
        Some(self.switch_off(node, step))
    }

    pub(super) fn commit(&mut self) {
        self.journal.clear();
        self.tree.journal.clear();
    }

    pub(super) fn undo(&mut self) {
        while let Some((node, step)) = self.journal.pop() {
            self.force(node, step);
        }
        self.tree.undo();
    }

    /// Gives `node` this step with no regard for the tree, as part of going back to an earlier
    /// state.
    pub(super) fn force(&mut self, node: Node, step: Step) {
        if step > self.chosen[node] {
            self.switch_on(node, step, |_| {});
        } else {
            self.switch_off(node, step);
        }
    }

    fn rehang(&mut self, orphan: Node) -> bool {
        let hears_another = self.listeners[orphan].heard > 1;
        hears_another && self.tree.rehang(orphan, self.graph, &self.is_sent, DETOUR_VISITS)
    }

    fn some_sender_to(&self, node: Node) -> Option<Node> {
        let step = self.graph.steps_into(node).iter().find(|&&step| self.is_sent[step as usize])?;
        Some(self.graph.sender(*step))
    }

    #[inline]
    fn switch_on(&mut self, node: Node, top: Step, mut relieve: impl FnMut(Step)) -> f64 {
        let before = std::mem::replace(&mut self.chosen[node], top);
        let mut change = self.graph.cost(top) - self.graph.cost(before);
        for step in before + 1..top + 1 {
            let mut gained = 0.0;
            for &receiver in self.graph.ring(step) {
                let listener = &mut self.listeners[receiver];
                if listener.heard == 0 {
                    gained += listener.penalty;
                } else if listener.heard == 1 {
                    self.losses[listener.steps as usize] -= listener.penalty;
                    relieve(listener.steps);
                }
                listener.heard += 1;
                listener.steps ^= step;
            }
            self.is_sent[step as usize] = true;
            self.losses[step as usize] = gained;
            change -= gained;
        }
        change
    }

    #[inline]
    fn switch_off(&mut self, node: Node, top: Step) -> f64 {
        let before = std::mem::replace(&mut self.chosen[node], top);
        let mut change = self.graph.cost(top) - self.graph.cost(before);
        for step in top + 1..before + 1 {
            for &receiver in self.graph.ring(step) {
                let listener = &mut self.listeners[receiver];
                listener.heard -= 1;
                listener.steps ^= step;
                if listener.heard == 1 {
                    self.losses[listener.steps as usize] += listener.penalty;
                }
            }
            self.is_sent[step as usize] = false;
            change += self.losses[step as usize];
        }
        change
    }
}
