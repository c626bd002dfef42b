//! The search on a large network. Trees laid out around different discs race one another while
//! their neighbourhoods are re-solved, and the best takes the remaining budget.

mod rerouting;
mod steiner;
mod tree;
mod window;
mod windowing;

use super::starts::Starts;
use crate::budget::Budget;
use crate::discs::{Discs, multipliers_in};
use crate::neighbours::Neighbours;
use crate::sweep::sweep_until_stopped;
use mpb_core::{Control, Problem, Random, Solution};
use tree::Tree;

/// The share of the budget that goes on making layouts.
const LAYOUT_SHARE: f64 = 0.15;
/// The share of the rest by which their race is over.
const RACE_SHARE: f64 = 0.35;
/// The most trees in the race, and the most nodes that they may hold together.
const TREES_IN_RACE: usize = 16;
const NODES_IN_RACE: usize = 1_000_000;
/// A tree this many times as dear as the leader will not catch up.
const HOPELESS: f64 = 1.15;
/// Layouts stop sooner than their share when this many in a row have not joined the race.
const FRUITLESS_LAYOUTS: usize = 64;
/// Layouts of about this many nodes in all are made between rankings: enough to occupy the threads.
const NODES_PER_RANKING: usize = 100_000;
/// The groups that a layout may look at, for each node of the network.
const EFFORT_PER_NODE: usize = 150;
/// The share of its multiplier that a node left uncovered will cost after local search. It is not
/// known beforehand, so each layout draws its own.
const DISCOUNT: std::ops::Range<f64> = 0.76..0.98;

/// Improves on the best of `trees`, which holds at least one tree.
pub(super) fn improve(
    problem: &Problem,
    starts: &Starts,
    mut trees: Vec<Solution>,
    budget: &mut Budget,
    random: &mut Random,
) -> Solution {
    let control = budget.control;
    let neighbours = graph_for_rerouting(problem, starts, &trees, control);
    // Multipliers must come from a tree of short hops, which in a multicast the best may be.
    let greedy = match starts.greedy() {
        Some(greedy) if neighbours.is_none() => greedy.clone(),
        _ => trees[0].clone(),
    };
    add_layouts(problem, starts, &greedy, &mut trees, budget, random);
    drop(greedy);

    let race_end = budget.share_spent() + RACE_SHARE * (1.0 - budget.share_spent());
    for pass in 0.. {
        let mut raced = 0;
        while raced < trees.len()
            && (raced == 0 || budget.share_spent() < race_end)
            && !budget.is_spent()
        {
            let mut tree = Tree::new(problem, &trees[raced]);
            if let Some(neighbours) = &neighbours {
                rerouting::improve(&mut tree, neighbours, pass, budget, random);
            }
            windowing::improve_near(&mut tree, pass, budget, random);
            windowing::improve_wide(&mut tree, pass, budget, random);
            trees[raced] = tree.solution();
            raced += 1;
        }
        rank(&mut trees, (raced * 2 / 3).max(1), budget);
        if budget.is_spent() {
            break;
        }
    }
    trees.swap_remove(0)
}

/// Puts the cheapest first, and keeps at most `keep` that have a chance.
fn rank(trees: &mut Vec<Solution>, keep: usize, budget: &mut Budget) {
    trees.sort_by_cached_key(|tree| tree.total_cost().to_bits());
    trees.dedup_by_key(|tree| tree.total_cost());
    trees.truncate(keep);
    let least = trees[0].total_cost();
    trees.retain(|tree| tree.total_cost() <= HOPELESS * least);
    budget.report(least);
}

/// The graph on which paths are rerouted, if most nodes are there only to relay.
fn graph_for_rerouting(
    problem: &Problem,
    starts: &Starts,
    trees: &[Solution],
    control: &Control,
) -> Option<Neighbours> {
    if 4 * problem.destinations().count() > problem.node_count() {
        return None;
    }
    let mut links: Vec<_> = trees.iter().map(Solution::parents).collect();
    links.push(starts.shortest_paths(control).parents());
    Some(starts.neighbours(control)?.with_trees(problem, &links))
}

/// Adds trees around discs that would save on what `greedy` spends.
fn add_layouts(
    problem: &Problem,
    starts: &Starts,
    greedy: &Solution,
    trees: &mut Vec<Solution>,
    budget: &mut Budget,
    random: &mut Random,
) {
    let nodes = problem.node_count();
    let control = budget.control;
    let keep = (NODES_IN_RACE / nodes).clamp(1, TREES_IN_RACE);
    rank(trees, keep, budget);
    let multipliers = multipliers_in(problem, greedy);
    let paths = starts.shortest_paths(control).if_complete();
    let side_by_side = (NODES_PER_RANKING / nodes).clamp(2, TREES_IN_RACE);
    let mut fruitless = 0;
    // The share counts from here, so that a slow set-up cannot cost the search its layouts.
    let end = budget.share_spent() + LAYOUT_SHARE;
    while fruitless < FRUITLESS_LAYOUTS && budget.share_spent() < end && !budget.is_spent() {
        let layouts = budget.run(0..side_by_side, nodes as u64, random, |_, random| {
            let discount = random.within(DISCOUNT);
            let effort = EFFORT_PER_NODE * nodes;
            let discs =
                Discs::choose(problem, multipliers.clone(), discount, effort, random, control);
            if discs.is_empty() {
                return None;
            }
            let tree = discs.tree(problem, paths, control)?;
            Some(sweep_until_stopped(problem, &tree, control))
        });
        if layouts.iter().all(Option::is_none) {
            return;
        }
        let before: Vec<f64> = trees.iter().map(Solution::total_cost).collect();
        trees.extend(layouts.into_iter().flatten());
        rank(trees, keep, budget);
        let is_same = trees.iter().map(Solution::total_cost).eq(before);
        fruitless = if is_same { fruitless + side_by_side } else { 0 };
    }
}
