//! A neighbourhood of a large tree, as a small problem of its own.
//!
//! Nodes outside the window keep their parents. So each member has a base, the power that its
//! outside children need, and pays only for what is above it; and a member fed from outside hears
//! its nearest ancestor inside for free. Any solution of that problem fits back into the tree.
//!
//! A wide transmitter has too many children to take in, and they would pin it at its base. So
//! leaves may be left lazy: they set no base, and become members only if a solution misses them.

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
        let problem = self.tree.problem;
        let mut powers: BTreeMap<Node, f64> =
            self.members.iter().map(|&node| (node, tree.power(node))).collect();
        let before: f64 = powers.values().sum();
        for round in 1.. {
            let Answer { mut changes, powers: found } =
                self.anneal(&powers, moves, random, control)?;
            powers = found;
            let mut missed = Vec::new();
            for &leaf in &self.lazy {
                let extra =
                    |(&sender, power): (&Node, &f64)| (problem.cost(sender, leaf) - power, sender);
                let own = tree.parent(leaf).and_then(|parent| powers.get_key_value(&parent));
                if own.is_none_or(|own| extra(own).0 > 0.0) {
                    let (extra, sender) =
                        powers.iter().map(extra).min_by(|a, b| a.0.total_cmp(&b.0))?;
                    changes.push((leaf, Some(sender)));
                    missed.extend((extra > 0.0).then_some((extra, leaf)));
                }
            }
            if missed.is_empty() || round == ROUNDS {
                return Some(changes);
            }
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
        let above_bases = |power: &dyn Fn(Node) -> f64| -> Vec<f64> {
            members
                .iter()
                .zip(&bases)
                .map(|(&node, base)| power(node) - base.unwrap_or(0.0))
                .collect()
        };
        let total: f64 = above_bases(&|node| tree.power(node)).iter().sum();
        (total > 0.0).then_some(())?;
        let problem = self.problem(&bases, &feeders, total);
        let mut shares = above_bases(&|node| start.get(&node).copied().unwrap_or(0.0));
        shares.iter_mut().for_each(|power| *power /= total);
        let solution = LocalSearch::new(&problem)?.improve(&shares, moves, random, control);

        let at_base = members.iter().zip(&bases).filter_map(|(&node, &base)| Some((node, base?)));
        let mut answer = Answer { changes: Vec::new(), powers: at_base.collect() };
        for ((&node, parent), &feeder) in members.iter().zip(solution.parents()).zip(&feeders) {
            if parent.is_some_and(|parent| feeder == Some(parent.index())) {
                continue;
            }
            let parent = parent.map(|parent| members[parent]);
            if let Some(parent) = parent {
                let power = answer.powers.entry(parent).or_default();
                *power = power.max(tree.problem.cost(parent, node));
            }
            answer.changes.extend((parent != tree.parent(node)).then_some((node, parent)));
        }
        Some(answer)
    }

    /// The small problem, with costs in shares of `total`, and without the links dearer than that.
    fn problem(&self, bases: &[Option<f64>], feeders: &[Option<usize>], total: f64) -> Problem {
        let whole = self.tree.problem;
        let members = &self.members;
        let size = members.len();
        let pairs = (0..size).flat_map(|from| (0..size).map(move |to| (from, to)));
        let links = pairs.filter_map(|(from, to)| {
            let share =
                (whole.cost(members[from], members[to]) - bases[from].unwrap_or(0.0)) / total;
            let cost = if feeders[to] == Some(from) || share < NEGLIGIBLE { 0.0 } else { share };
            (cost <= 1.0).then_some((Node::new(from), Node::new(to), cost))
        });
        let network =
            Network::from_links((0..size).map(|place| place.to_string()).collect(), links);
        let needed = (0..size)
            .filter(|&place| bases[place].is_some() || whole.is_destination(members[place]));
        let mut options = Options::default();
        options.source = self.place(whole.source()).map(|place| place.to_string());
        options.destinations = Some(needed.map(|place| place.to_string()).collect());
        Problem::new(network.expect("costs are valid"), &options)
            .expect("the tree itself solves its window")
    }
}
