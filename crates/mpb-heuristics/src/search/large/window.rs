//! A neighbourhood of a large tree, as a small problem of its own.
//!
//! Nodes outside the window keep their parents. So each member has a *base*, the power that its
//! outside children need, and pays only for what is above it; and a member fed from outside hears
//! its nearest ancestor inside for free. Any solution of that problem fits back into the tree.
//!
//! A wide transmitter has too many children to take in, and they would pin it at its base. So
//! leaves may be left *lazy*: they set no base, and become members only if a solution misses them.

use super::tree::{Change, Tree};
use crate::search::small::LocalSearch;
use mpb_core::{Control, Network, Node, Options, Problem, Random};
use std::collections::BTreeMap;

/// A member whose chain of outside parents is this long is taken to be fed from the source. The
/// tree refuses the changes in the rare case that this makes a cycle.
const LONGEST_DETOUR: usize = 1_000;
/// A link that costs less than this share of the window's power counts as free in it.
const NEGLIGIBLE: f64 = 1e-100;
/// A window is solved at most this many times, each with so many of the missed leaves taken in.
pub(super) const ROUNDS: usize = 8;
const TAKEN_IN: usize = 8;

pub(super) struct Window<'t> {
    tree: &'t Tree<'t>,
    /// Sorted. A member's place here is its index in the small problem.
    members: Vec<Node>,
    /// Sorted, and no members.
    lazy: Vec<Node>,
}

/// A solution of a window.
struct Answer {
    changes: Vec<Change>,
    /// The members that transmit, with their whole powers.
    powers: BTreeMap<Node, f64>,
}

impl<'t> Window<'t> {
    /// The window of `near`, their parents and the source, with the `lazy` leaves of some of them.
    pub(super) fn new(tree: &'t Tree<'t>, near: Vec<Node>, mut lazy: Vec<Node>) -> Self {
        let mut members: Vec<Node> = near.iter().filter_map(|&node| tree.parent(node)).collect();
        members.extend(near);
        members.push(tree.problem.source());
        members.sort_unstable();
        members.dedup();
        lazy.retain(|node| members.binary_search(node).is_err());
        lazy.sort_unstable();
        Self { tree, members, lazy }
    }

    fn place(&self, node: Node) -> Option<usize> {
        self.members.binary_search(&node).ok()
    }

    /// The place of the ancestor that feeds `node` through nodes outside the window, if any does.
    fn feeder(&self, node: Node) -> Option<usize> {
        let parent = self.tree.parent(node).filter(|&parent| self.place(parent).is_none())?;
        std::iter::successors(Some(parent), |&node| self.tree.parent(node))
            .take(LONGEST_DETOUR)
            .chain([self.tree.problem.source()])
            .find_map(|node| self.place(node))
    }

    fn base(&self, node: Node) -> Option<f64> {
        let is_outside =
            |child| self.place(child).is_none() && self.lazy.binary_search(&child).is_err();
        self.tree.children(node).find(|&(child, _)| is_outside(child)).map(|link| link.1)
    }

    /// Anneals the window for `moves` moves a round, and returns the parents that differ.
    pub(super) fn solve(
        mut self,
        moves: u64,
        random: &mut Random,
        control: &Control,
    ) -> Option<Vec<Change>> {
        let tree = self.tree;
        let mut powers: BTreeMap<Node, f64> =
            self.members.iter().map(|&node| (node, tree.power(node))).collect();
        let before: f64 = powers.values().sum();
        for round in 1.. {
            let mut answer = self.anneal(&powers, moves, random, control)?;
            let mut missed = self.hand_over_lazy_leaves(&mut answer)?;
            if missed.is_empty() || round == ROUNDS {
                return Some(answer.changes);
            }
            powers = answer.powers;
            if powers.values().sum::<f64>() > before || control.stop_reason().is_some() {
                break;
            }
            // The worst, and some others, which may lie on another side.
            missed.sort_by(|a, b| b.0.total_cmp(&a.0));
            random.shuffle(&mut missed[1..]);
            self.members.extend(missed.iter().take(TAKEN_IN).map(|&(_, leaf)| leaf));
            self.members.sort_unstable();
            self.lazy.retain(|leaf| self.members.binary_search(leaf).is_err());
        }
        None
    }

    /// Gives each lazy leaf that no longer hears its parent to the transmitter that needs the least
    /// extra power for it. Returns those that need some, with how much. None if nobody transmits.
    fn hand_over_lazy_leaves(&self, answer: &mut Answer) -> Option<Vec<(f64, Node)>> {
        let problem = self.tree.problem;
        let mut missed = Vec::new();
        for &leaf in &self.lazy {
            if let Some(parent) = self.tree.parent(leaf)
                && let Some(&power) = answer.powers.get(&parent)
                && problem.cost(parent, leaf) <= power
            {
                continue;
            }
            let offer =
                |(&sender, power): (&Node, &f64)| (problem.cost(sender, leaf) - power, sender);
            let offers = answer.powers.iter().map(offer);
            let (extra, sender) = offers.min_by(|a, b| a.0.total_cmp(&b.0))?;
            answer.changes.push((leaf, Some(sender)));
            if extra > 0.0 {
                missed.push((extra, leaf));
            }
        }
        Some(missed)
    }

    /// One run from the whole powers `start`. None if the window has nothing to save.
    fn anneal(
        &self,
        start: &BTreeMap<Node, f64>,
        moves: u64,
        random: &mut Random,
        control: &Control,
    ) -> Option<Answer> {
        let tree = self.tree;
        let members = &self.members;
        let bases: Vec<Option<f64>> = members.iter().map(|&node| self.base(node)).collect();
        let feeders: Vec<Option<usize>> = members.iter().map(|&node| self.feeder(node)).collect();
        let above_base = |place: usize, power: f64| power - bases[place].unwrap_or(0.0);
        let places = 0..members.len();
        let total: f64 = places.map(|place| above_base(place, tree.power(members[place]))).sum();
        if total <= 0.0 {
            return None;
        }
        let problem = self.problem(&bases, &feeders, total);
        let mut shares = Vec::with_capacity(members.len());
        for (place, node) in members.iter().enumerate() {
            let power = start.get(node).copied().unwrap_or(0.0);
            shares.push(above_base(place, power) / total);
        }
        let solution = LocalSearch::new(&problem)?.improve(&shares, moves, random, control);

        let mut answer = Answer { changes: Vec::new(), powers: BTreeMap::new() };
        for (&node, &base) in members.iter().zip(&bases) {
            if let Some(base) = base {
                answer.powers.insert(node, base);
            }
        }
        for ((&node, parent), &feeder) in members.iter().zip(solution.parents()).zip(&feeders) {
            if parent.is_some_and(|parent| feeder == Some(parent.index())) {
                continue;
            }
            let parent = parent.map(|parent| members[parent]);
            if let Some(parent) = parent {
                let power = answer.powers.entry(parent).or_default();
                *power = power.max(tree.problem.cost(parent, node));
            }
            if parent != tree.parent(node) {
                answer.changes.push((node, parent));
            }
        }
        Some(answer)
    }

    /// The small problem, with costs in shares of `total`, and without the links dearer than that.
    fn problem(&self, bases: &[Option<f64>], feeders: &[Option<usize>], total: f64) -> Problem {
        let whole = self.tree.problem;
        let members = &self.members;
        let mut links = Vec::new();
        let mut destinations = Vec::new();
        for (from, &sender) in members.iter().enumerate() {
            let base = bases[from].unwrap_or(0.0);
            for (to, &receiver) in members.iter().enumerate() {
                let share = (whole.cost(sender, receiver) - base) / total;
                let is_free = feeders[to] == Some(from) || share < NEGLIGIBLE;
                let cost = if is_free { 0.0 } else { share };
                if cost <= 1.0 {
                    links.push((Node::new(from), Node::new(to), cost));
                }
            }
            if bases[from].is_some() || whole.is_destination(sender) {
                destinations.push(from.to_string());
            }
        }
        let ids = (0..members.len()).map(|place| place.to_string()).collect();
        let network = Network::from_links(ids, links).expect("costs are valid");
        let mut options = Options::default();
        options.source = self.place(whole.source()).map(|place| place.to_string());
        options.destinations = Some(destinations);
        Problem::new(network, &options).expect("the tree itself solves its window")
    }
}
