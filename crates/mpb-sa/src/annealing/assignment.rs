//! A level for each node of a small network, with a tree that is mended as the levels change.
//!
//! The annealing asks "is every destination still reached?" after every change. Here only the
//! children that a change cuts off are looked at, by a short search backwards from each.

use mpb_core::{Level, Levels, Link, Node, Problem, Solution};
use mpb_heuristics::{Hearing, prune_in_place, sweep_in_place};

const BITS: usize = u64::BITS as usize;

/// What is known of a node since the last change.
#[derive(Clone, Copy, PartialEq)]
enum Standing {
    /// Its chain of parents ends at the source.
    Attached,
    /// Its chain of parents ends elsewhere.
    Detached,
    /// It is detached, and a search has been through it without finding a way in.
    Searched,
}

/// Each parent reaches its children, and changes can be rolled back to the last commit.
pub(super) struct Assignment<'p> {
    pub(super) problem: &'p Problem,
    pub(super) levels: &'p Levels,
    level: Vec<Level>,
    powers: Vec<f64>,
    parents: Vec<Option<Node>>,
    /// For each node, a bitset of `words` words: those whom it hears.
    senders: Vec<u64>,
    words: usize,
    /// The children that the last lowering cut off.
    orphans: Vec<Node>,
    /// Each node's standing, which is stale unless its number equals `epoch`.
    standings: Vec<(u64, Standing)>,
    epoch: u64,
    /// The queue of a search: a node, and the place of the entry that hears it.
    trail: Vec<(Node, usize)>,
    former_levels: Vec<(Node, Level)>,
    former_parents: Vec<(Node, Option<Node>)>,
}

impl<'p> Assignment<'p> {
    /// The tree `parents`, with each node at the least level that reaches its children.
    pub(super) fn new(problem: &'p Problem, levels: &'p Levels, parents: &[Option<Node>]) -> Self {
        let n = problem.node_count();
        let tree = Solution::from_parents(problem, parents);
        let mut assignment = Self {
            problem,
            levels,
            level: vec![Level::SILENT; n],
            powers: vec![0.0; n],
            parents: tree.parents().to_vec(),
            senders: vec![0; n * n.div_ceil(BITS)],
            words: n.div_ceil(BITS),
            orphans: Vec::new(),
            standings: vec![(0, Standing::Detached); n],
            epoch: 1,
            trail: Vec::new(),
            former_levels: Vec::new(),
            former_parents: Vec::new(),
        };
        for node in problem.nodes() {
            assignment.toggle_links(node, 0, levels.reached(node, Level::SILENT).len());
            assignment.set_level(node, levels.level_at(node, tree.cost(node)));
        }
        assignment
    }

    pub(super) fn level(&self, node: Node) -> Level {
        self.level[node]
    }

    pub(super) fn powers(&self) -> &[f64] {
        &self.powers
    }

    pub(super) fn total_power(&self) -> f64 {
        self.powers.iter().sum()
    }

    /// Each node that has changed since the last commit, with its level then.
    pub(super) fn changes(&self) -> &[(Node, Level)] {
        &self.former_levels
    }

    pub(super) fn commit(&mut self) {
        self.former_levels.clear();
        self.former_parents.clear();
    }

    pub(super) fn roll_back(&mut self) {
        while let Some((node, level)) = self.former_levels.pop() {
            self.set_level(node, level);
        }
        while let Some((node, parent)) = self.former_parents.pop() {
            self.parents[node] = parent;
        }
    }

    pub(super) fn raise(&mut self, node: Node, level: Level) {
        self.note_change(node, self.level(node));
        self.set_level(node, level);
    }

    /// Raises `sender`, which is reached, to `level`, at which it serves `orphan`, which was not.
    pub(super) fn reconnect(&mut self, orphan: Node, sender: Node, level: Level) {
        self.raise(sender, level);
        self.former_parents.push((orphan, self.parents[orphan].replace(sender)));
        self.orphans.retain(|&other| other != orphan);
    }

    /// Lowers a transmitting `node` of a feasible assignment to `level`, and returns the links
    /// that it loses, cheapest first.
    pub(super) fn lower(&mut self, node: Node, level: Level) -> &'p [Link] {
        let levels = self.levels;
        let before = self.level(node);
        let lost = &levels.reached(node, before)[levels.reached(node, level).len()..];
        self.note_change(node, before);
        self.set_level(node, level);
        self.orphans.clear();
        for link in lost {
            if self.parents[link.to] == Some(node) {
                self.former_parents.push((link.to, self.parents[link.to].take()));
                self.orphans.push(link.to);
            }
        }
        lost
    }

    /// Whether every destination is reached, after a lowering and any raises.
    pub(super) fn is_feasible(&mut self) -> bool {
        let problem = self.problem;
        (0..self.orphans.len()).all(|at| self.is_reached(self.orphans[at]))
            || !problem.is_broadcast()
                && problem
                    .nodes()
                    .all(|node| !problem.is_destination(node) || self.is_reached(node))
    }

    /// Sweeps a feasible assignment.
    pub(super) fn sweep(&mut self) {
        let mut powers = self.powers.clone();
        let mut parents = self.parents.clone();
        sweep_in_place(self.problem, self, &mut powers, &mut parents, self.problem.nodes());
        self.change_to(&powers, parents);
    }

    /// Prunes a feasible assignment.
    pub(super) fn prune(&mut self) {
        let mut powers = self.powers.clone();
        let mut parents = self.parents.clone();
        prune_in_place(self.problem, self, &mut powers, &mut parents);
        self.change_to(&powers, parents);
    }

    fn change_to(&mut self, powers: &[f64], parents: Vec<Option<Node>>) {
        for node in self.problem.nodes() {
            if powers[node] != self.powers[node] {
                self.note_change(node, self.level(node));
                self.set_level(node, self.levels.level_at(node, powers[node]));
            }
            if parents[node] != self.parents[node] {
                self.former_parents.push((node, self.parents[node]));
            }
        }
        self.parents = parents;
        self.epoch += 1;
    }

    /// Whether the message reaches `node`. If it does, the node is hung on the tree.
    pub(super) fn is_reached(&mut self, node: Node) -> bool {
        match self.standing(node) {
            Standing::Attached => return true,
            Standing::Searched => return false,
            Standing::Detached => {}
        }
        self.trail.clear();
        self.enqueue(node, 0);
        let mut next = 0;
        while let Some(&(listener, _)) = self.trail.get(next) {
            for word in 0..self.words {
                for sender in members(word, self.senders[listener.index() * self.words + word]) {
                    match self.standing(sender) {
                        Standing::Attached => {
                            self.hang_trail(sender, next);
                            return true;
                        }
                        Standing::Detached => self.enqueue(sender, next),
                        Standing::Searched => {}
                    }
                }
            }
            next += 1;
        }
        false
    }

    fn enqueue(&mut self, node: Node, heard_at: usize) {
        self.standings[node] = (self.epoch, Standing::Searched);
        self.trail.push((node, heard_at));
    }

    /// Hangs the entry at `place` from `parent`, and so on down to where the search began.
    fn hang_trail(&mut self, mut parent: Node, mut place: usize) {
        self.epoch += 1;
        loop {
            let (node, onward) = self.trail[place];
            self.former_parents.push((node, self.parents[node].replace(parent)));
            self.standings[node] = (self.epoch, Standing::Attached);
            if place == 0 {
                return;
            }
            parent = node;
            place = onward;
        }
    }

    /// Climbs from `start` to a node whose standing is known, and marks the way.
    fn standing(&mut self, start: Node) -> Standing {
        let mut top = start;
        let above = loop {
            match (self.standings[top], self.parents[top]) {
                ((epoch, standing), _) if epoch == self.epoch => break standing,
                (_, Some(parent)) => top = parent,
                _ if top == self.problem.source() => break Standing::Attached,
                _ => break Standing::Detached,
            }
        };
        if top == start {
            return above;
        }
        let standing = if above == Standing::Attached { above } else { Standing::Detached };
        let mut node = start;
        while node != top {
            self.standings[node] = (self.epoch, standing);
            node = self.parents[node].unwrap_or(top);
        }
        standing
    }

    fn note_change(&mut self, node: Node, before: Level) {
        if self.former_levels.iter().all(|&(other, _)| other != node) {
            self.former_levels.push((node, before));
        }
    }

    fn set_level(&mut self, node: Node, level: Level) {
        let before = self.levels.reached(node, self.level(node)).len();
        let after = self.levels.reached(node, level).len();
        self.toggle_links(node, before.min(after), before.max(after));
        self.level[node] = level;
        self.powers[node] = self.levels.cost(node, level);
        self.epoch += 1;
    }

    /// Switches on or off the links of `node` from its `first` cheapest up to its `end`-th.
    fn toggle_links(&mut self, node: Node, first: usize, end: usize) {
        let word = node.index() / BITS;
        let bit = 1 << (node.index() % BITS);
        for link in &self.levels.reached(node, self.levels.top(node))[first..end] {
            self.senders[link.to.index() * self.words + word] ^= bit;
        }
    }
}

impl Hearing for Assignment<'_> {
    fn receivers(&self, node: Node) -> impl Iterator<Item = (Node, f64)> {
        self.levels.reached(node, self.level(node)).iter().rev().map(|link| (link.to, link.cost))
    }

    fn senders(&self, node: Node) -> impl Iterator<Item = (Node, f64)> {
        let words = self.senders[node.index() * self.words..][..self.words].iter().enumerate();
        let senders = words.flat_map(|(word, &bits)| members(word, bits));
        senders.map(move |sender| (sender, self.problem.cost(sender, node)))
    }
}

/// The nodes of the `bits` at place `word` of a bit set.
fn members(word: usize, mut bits: u64) -> impl Iterator<Item = Node> {
    std::iter::from_fn(move || {
        let bit = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(Node::new(word * BITS + bit))
    })
}
