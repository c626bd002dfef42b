//! Rerouting a multicast tree: a few adjacent key paths are taken out, and what they served is
//! joined again at least cost, through the nodes around them.
//!
//! A key node is the source, a destination or a fork, and a key path runs from one up to the next.

mod region;

use super::tree::{Change, Tree};
use crate::budget::Budget;
use crate::neighbours::Neighbours;
use mpb_core::{Control, Node, Random};
use region::Region;

/// How many groups of paths are rerouted side by side before their changes are applied.
const BATCH: usize = 4;
/// The terminals of a rerouting in the first pass, which grow by one with each, and the most. The
/// time triples with each.
const FIRST_TERMINALS: usize = 3;
const MOST_TERMINALS: usize = 9;
/// The region holds, for each node taken out, this share of a path's nodes, and a few more: its
/// width goes with the paths' length.
const WIDTH: std::ops::Range<f64> = 0.3..1.5;
const LEAST_WIDTH: f64 = 6.0;
/// The most nodes of a region, times the sets of its terminals: some 100 MB and a fifth of a second.
const MOST_STATES: usize = 1_000_000;
/// As many of those take as long as a move of the annealer.
const STATES_PER_MOVE: usize = 20;

/// Reroutes until every key path has been taken out once.
pub(super) fn improve(
    tree: &mut Tree,
    neighbours: &Neighbours,
    pass: usize,
    budget: &mut Budget,
    random: &mut Random,
) {
    let problem = tree.problem;
    let control = budget.control;
    let mut ends: Vec<Node> =
        problem.nodes().filter(|&node| tree.parent(node).is_some() && is_key(tree, node)).collect();
    random.shuffle(&mut ends);
    let mut is_done = vec![false; problem.node_count()];
    while !ends.is_empty() && !budget.is_spent() {
        let mut batch = Vec::new();
        let mut work = 0;
        while batch.len() < BATCH
            && let Some(end) = ends.pop()
        {
            if !is_done[end] && tree.parent(end).is_some() && is_key(tree, end) {
                let most_added = pass.min(MOST_TERMINALS - FIRST_TERMINALS);
                let most = FIRST_TERMINALS + random.below(most_added + 1);
                let ruin = Ruin::around(tree, end, most, random);
                for &end in &ruin.ends {
                    is_done[end] = true;
                }
                work += (ruin.region_size << ruin.terminals.len()) / STATES_PER_MOVE;
                batch.push(ruin);
            }
        }
        let changes =
            budget.run(batch, 1, random, |ruin, _| ruin.repair(tree, neighbours, control));
        budget.spend(work as u64);
        for changes in changes.iter().flatten() {
            tree.try_changes(changes);
        }
        budget.report(tree.total);
    }
}

fn is_key(tree: &Tree, node: Node) -> bool {
    let problem = tree.problem;
    node == problem.source() || problem.is_destination(node) || tree.children(node).nth(1).is_some()
}

/// The nodes of the key path that ends at `end`, upwards, without the key node at its top.
fn path_up(tree: &Tree, end: Node) -> impl Iterator<Item = Node> {
    std::iter::successors(Some(end), |&node| tree.parent(node).filter(|&up| !is_key(tree, up)))
}

/// The key node at the top of the path that ends at `end`.
fn top_of(tree: &Tree, end: Node) -> Option<Node> {
    tree.parent(path_up(tree, end).last()?)
}

/// The lower end of the key path through `node`.
fn end_below(tree: &Tree, mut node: Node) -> Node {
    while !is_key(tree, node)
        && let Some((child, _)) = tree.children(node).next()
    {
        node = child;
    }
    node
}

/// Some key paths that hang together.
struct Ruin {
    /// The lower end of each.
    ends: Vec<Node>,
    /// Those of them that must be reached again: destinations, and the roots of what is kept.
    terminals: Vec<Node>,
    /// Every node that loses its parent.
    orphans: Vec<Node>,
    region_size: usize,
}

impl Ruin {
    /// The path to `end`, and all paths at random adjacent key nodes, up to `most` terminals.
    fn around(tree: &Tree, end: Node, most: usize, random: &mut Random) -> Self {
        let mut ruin = Self::of(tree, vec![end], 0.0);
        let width = random.within(WIDTH);
        let mut border: Vec<Node> = top_of(tree, end).into_iter().chain([end]).collect();
        while !border.is_empty() {
            let key = border.swap_remove(random.below(border.len()));
            let below = tree.children(key).take(most + 1).map(|(child, _)| end_below(tree, child));
            let mut added: Vec<Node> = below.collect();
            if tree.parent(key).is_some() {
                added.push(key);
            }
            added.retain(|end| !ruin.ends.contains(end));
            let larger = Self::of(tree, [&ruin.ends[..], &added].concat(), width);
            if larger.terminals.len() <= most
                && larger.region_size << larger.terminals.len() <= MOST_STATES
            {
                ruin = larger;
                for end in added {
                    if end == key {
                        border.extend(top_of(tree, key));
                    } else {
                        border.push(end);
                    }
                }
            }
        }
        let mut ruin = Self::of(tree, ruin.ends, width);
        ruin.region_size = ruin.region_size.min(MOST_STATES >> ruin.terminals.len());
        ruin
    }

    fn of(tree: &Tree, ends: Vec<Node>, width: f64) -> Self {
        let mut orphans: Vec<Node> = ends.iter().flat_map(|&end| path_up(tree, end)).collect();
        orphans.sort_unstable();
        let is_needed = |&end: &Node| {
            tree.problem.is_destination(end)
                || tree.children(end).any(|(child, _)| orphans.binary_search(&child).is_err())
        };
        let terminals = ends.iter().copied().filter(is_needed).collect();
        let each = LEAST_WIDTH + width * orphans.len() as f64 / ends.len() as f64;
        let region_size = ((each * orphans.len() as f64) as usize).min(tree.problem.node_count());
        Self { ends, terminals, orphans, region_size }
    }

    fn repair(
        &self,
        tree: &Tree,
        neighbours: &Neighbours,
        control: &Control,
    ) -> Option<Vec<Change>> {
        let region = Region::new(tree, neighbours, &self.orphans, self.region_size);
        region.rejoin(&self.terminals, control)
    }
}
