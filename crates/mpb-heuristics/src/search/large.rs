//! The search on a large network: choose the wide transmissions, then improve the rest window by
//! window. Several choices race, and the best takes the remaining budget.

mod layout;
mod tree;
mod window;

use super::budget::Budget;
use layout::Planner;
use mpb_core::{Node, Problem, Random, Solution};
use tree::Tree;
use window::Window;

/// The share of the budget that goes on making layouts.
const LAYOUT_SHARE: f64 = 0.15;
/// The share by which their race is over.
const RACE_SHARE: f64 = 0.45;
const ENTRANTS: usize = 16;
/// Layouts stop sooner than their share when this many in a row have not joined the entrants.
const FRUITLESS_LAYOUTS: usize = 64;
/// How many windows are solved side by side before their changes are applied.
const BATCH: usize = 64;
/// Layouts of about this many nodes in all are made between rankings: enough to occupy the threads.
const NODES_PER_RANKING: usize = 100_000;
/// The nodes of a window in the first pass, what each pass may add, and the most that anneal fast.
const FIRST_WINDOW: usize = 60;
const WINDOW_GROWTH: usize = 20;
const LARGEST_WINDOW: usize = 200;
/// A window's moves for each node, which grow by one with each pass.
const FIRST_MOVES: usize = 4;
const MOST_MOVES: usize = 16;

/// `greedy` is BIP with sweep, and `start` is no worse than it.
pub(super) fn improve(
    problem: &Problem,
    greedy: &Solution,
    start: &Solution,
    budget: &mut Budget,
    random: &mut Random,
) -> Solution {
    let control = budget.control;
    let Some(planner) = Planner::new(problem, greedy, control) else { return start.clone() };
    let rank = |entrants: &mut Vec<Solution>, keep: usize| {
        entrants.sort_by(|a, b| a.total_power().total_cmp(&b.total_power()));
        entrants.dedup_by_key(|entrant| entrant.total_power());
        entrants.truncate(keep);
        control.report(entrants[0].total_power(), None);
    };

    let mut entrants = vec![start.clone(), planner.cheapest_paths()];
    rank(&mut entrants, ENTRANTS);
    let side_by_side = (NODES_PER_RANKING / problem.node_count()).clamp(2, ENTRANTS);
    // The share counts from here, so that a slow set-up cannot cost the search its layouts.
    let (mut fruitless, layouts_end) = (0, budget.share_spent() + LAYOUT_SHARE);
    while fruitless < FRUITLESS_LAYOUTS && budget.share_spent() < layouts_end && !budget.is_spent()
    {
        let before: Vec<f64> = entrants.iter().map(Solution::total_power).collect();
        let work = problem.node_count() as u64;
        entrants
            .extend(budget.run(0..side_by_side, work, random, |_, random| planner.plan(random)));
        rank(&mut entrants, ENTRANTS);
        fruitless = if entrants.iter().map(Solution::total_power).eq(before) {
            fruitless + side_by_side
        } else {
            0
        };
    }

    let mut pass = 0;
    while !budget.is_spent() {
        let mut raced = 0;
        while raced < entrants.len()
            && (raced == 0 || budget.share_spent() < RACE_SHARE)
            && !budget.is_spent()
        {
            entrants[raced] = improve_windows(problem, &entrants[raced], pass, budget, random);
            raced += 1;
        }
        rank(&mut entrants, (raced * 2 / 3).max(1));
        pass += 1;
    }
    entrants.swap_remove(0)
}

/// Re-solves windows until every transmitter has been in one. Later passes take larger windows
/// and longer runs, since the easy gains are gone.
fn improve_windows(
    problem: &Problem,
    solution: &Solution,
    pass: usize,
    budget: &mut Budget,
    random: &mut Random,
) -> Solution {
    let size = (FIRST_WINDOW + random.below(WINDOW_GROWTH * pass + 1)).min(LARGEST_WINDOW);
    let moves = (size * (FIRST_MOVES + pass).min(MOST_MOVES)) as u64;
    let control = budget.control;
    let mut tree = Tree::new(problem, solution);
    let mut centres: Vec<Node> =
        problem.nodes().filter(|&node| solution.power(node) > 0.0).collect();
    random.shuffle(&mut centres);
    let mut visited = vec![false; problem.node_count()];
    while !centres.is_empty() && !budget.is_spent() {
        let mut batch = Vec::new();
        while batch.len() < BATCH
            && let Some(centre) = centres.pop()
        {
            if !visited[centre] {
                let near: Vec<Node> = problem
                    .cheapest_links(centre, size)
                    .iter()
                    .map(|link| link.to)
                    .chain([centre])
                    .collect();
                near.iter().for_each(|node| visited[*node] = true);
                batch.push(near);
            }
        }
        let changes = budget.run(batch, moves, random, |near, random| {
            Window::new(&tree, near).solve(moves, random, control)
        });
        // Checking a change climbs the tree, which is slow in a very deep one.
        changes
            .iter()
            .take_while(|_| control.stop_reason().is_none())
            .for_each(|changes| tree.try_changes(changes));
    }
    tree.solution()
}
