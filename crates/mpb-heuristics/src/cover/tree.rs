//! The tree that joins the transmitters to the source, and mending it when one is lowered.

use crate::transmissions::TransmissionGraph;
use mpb_core::Node;

/// What the current search knows of a node. A mark is stale unless it equals the stamp.
#[derive(Clone, Copy, Default)]
struct Marks {
    visited: u32,
    /// It hangs from the orphan.
    below: u32,
    /// It is an ancestor of the orphan.
    above: u32,
}

pub(super) struct Tree {
    /// For each transmitter but the source, one that it hears.
    pub(super) parents: Vec<Option<Node>>,
    /// The changes that can be undone, as nodes with their former parents.
    pub(super) journal: Vec<(Node, Option<Node>)>,
    marks: Vec<Marks>,
    stamp: u32,
    /// The queue of a search: a node, and the place of the entry that it reaches.
    trail: Vec<(Node, usize)>,
}

impl Tree {
    pub(super) fn new(nodes: usize) -> Self {
        Self {
            parents: vec![None; nodes],
            journal: Vec::new(),
            marks: vec![Marks::default(); nodes],
            stamp: 0,
            trail: Vec::new(),
        }
    }

    pub(super) fn set_parent(&mut self, node: Node, parent: Option<Node>) {
        self.journal.push((node, self.parents[node]));
        self.parents[node] = parent;
    }

    pub(super) fn undo(&mut self) {
        while let Some((node, parent)) = self.journal.pop() {
            self.parents[node] = parent;
        }
    }

    /// Looks backwards from `orphan`, over the steps that are sent, for a transmitter outside its
    /// branch, and hangs the branch from there. It gives up after `most_visits` transmitters.
    pub(super) fn rehang(
        &mut self,
        orphan: Node,
        graph: &TransmissionGraph,
        is_sent: &[bool],
        most_visits: usize,
    ) -> bool {
        if self.stamp == u32::MAX {
            self.marks.fill(Marks::default());
            self.stamp = 0;
        }
        self.stamp += 1;
        self.marks[orphan].visited = self.stamp;
        self.marks[orphan].below = self.stamp;
        let mut ancestor = self.parents[orphan];
        self.trail.clear();
        self.trail.push((orphan, 0));
        let mut next = 0;
        while next < self.trail.len().min(most_visits) {
            let (node, _) = self.trail[next];
            for &step in graph.steps_into(node).iter().filter(|&&step| is_sent[step as usize]) {
                let sender = graph.sender(step);
                if self.marks[sender].visited == self.stamp {
                    continue;
                }
                self.marks[sender].visited = self.stamp;
                if self.is_outside_branch(sender, &mut ancestor) {
                    self.set_parent(node, Some(sender));
                    self.reverse_trail_from(next);
                    return true;
                }
                self.trail.push((sender, next));
            }
            next += 1;
        }
        false
    }

    /// Makes each node of the trail the parent of the one that it reaches, down to the orphan.
    fn reverse_trail_from(&mut self, mut place: usize) {
        while place > 0 {
            let (relay, onward) = self.trail[place];
            self.set_parent(self.trail[onward].0, Some(relay));
            place = onward;
        }
    }

    /// Climbs from `start` in step with `ancestor`, a climber on the orphan's side. So it stops
    /// about where their paths meet, and not at the far-off source.
    fn is_outside_branch(&mut self, start: Node, ancestor: &mut Option<Node>) -> bool {
        let mut node = start;
        while self.marks[node].below != self.stamp {
            if let Some(upper) = *ancestor {
                self.marks[upper].above = self.stamp;
                *ancestor = self.parents[upper];
            }
            match self.parents[node] {
                Some(parent) if self.marks[node].above != self.stamp => node = parent,
                _ => return true,
            }
        }
        self.marks[start].below = self.stamp;
        false
    }
}
