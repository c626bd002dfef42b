//! A neighbourhood of a large tree, as a small problem of its own.
//!
//! Nodes outside the window keep their parents. So each member has a floor, the power that its
//! outside children need, and pays only for what is above it; and a member fed from outside hears
//! its nearest ancestor inside for free. Any solution of that problem fits back into the tree.

use super::tree::{Change, Tree};
use crate::search::small::LocalSearch;
use mpb_core::{Control, Network, Node, Options, Problem, Random};

pub(super) struct Window<'t> {
    tree: &'t Tree<'t>,
    /// Sorted. A member's place here is its index in the small problem.
    members: Vec<Node>,
}

impl<'t> Window<'t> {
    /// The window of `near`, their parents and the source.
    pub(super) fn new(tree: &'t Tree<'t>, near: Vec<Node>) -> Self {
        let mut members: Vec<Node> = near.iter().filter_map(|&node| tree.parent(node)).collect();
        members.extend(near);
        members.push(tree.problem.source());
        members.sort_unstable();
        members.dedup();
        Self { tree, members }
    }

    fn place(&self, node: Node) -> Option<usize> {
        self.members.binary_search(&node).ok()
    }

    /// The place of the ancestor that feeds `node` through nodes outside the window, if any does.
    fn feeder(&self, node: Node) -> Option<usize> {
        let parent = self.tree.parent(node).filter(|&parent| self.place(parent).is_none())?;
        std::iter::successors(Some(parent), |&node| self.tree.parent(node))
            .find_map(|node| self.place(node))
    }

    /// Anneals the window and returns the parents that differ.
    pub(super) fn solve(&self, moves: u64, random: &mut Random, control: &Control) -> Vec<Change> {
        let (tree, members) = (self.tree, &self.members);
        let floor = |&node: &Node| {
            tree.children(node).find(|&(child, _)| self.place(child).is_none()).map(|link| link.1)
        };
        let floors: Vec<Option<f64>> = members.iter().map(floor).collect();
        let feeders: Vec<Option<usize>> = members.iter().map(|&node| self.feeder(node)).collect();
        let problem = self.problem(&floors, &feeders);

        let above_floor =
            |(&node, floor): (&Node, &Option<f64>)| tree.power(node) - floor.unwrap_or(0.0);
        let powers: Vec<f64> = members.iter().zip(&floors).map(above_floor).collect();
        let local = LocalSearch::new(&problem).expect("a window is small");
        let solution = local.improve(&powers, moves, random, control);
        let moved = |(place, parent): &(usize, &Option<Node>)| {
            parent.is_none_or(|p| feeders[*place] != Some(p.index()))
        };
        let changes = solution.parents().iter().enumerate().filter(moved);
        let changes =
            changes.map(|(place, parent)| (members[place], parent.map(|parent| members[parent])));
        changes.filter(|&(node, parent)| tree.parent(node) != parent).collect()
    }

    fn problem(&self, floors: &[Option<f64>], feeders: &[Option<usize>]) -> Problem {
        let (whole, members) = (self.tree.problem, &self.members);
        let size = members.len();
        let links =
            (0..size).flat_map(|from| (0..size).map(move |to| (from, to))).map(|(from, to)| {
                let cost = whole.cost(members[from], members[to]) - floors[from].unwrap_or(0.0);
                (
                    Node::new(from),
                    Node::new(to),
                    if feeders[to] == Some(from) { 0.0 } else { cost.max(0.0) },
                )
            });
        let network =
            Network::from_links((0..size).map(|place| place.to_string()).collect(), links);
        let needed = (0..size)
            .filter(|&place| floors[place].is_some() || whole.is_destination(members[place]));
        let mut options = Options::default();
        options.source = self.place(whole.source()).map(|place| place.to_string());
        options.destinations = Some(needed.map(|place| place.to_string()).collect());
        Problem::new(network.expect("costs are valid"), &options)
            .expect("the tree itself solves its window")
    }
}
