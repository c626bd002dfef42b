//! The search of a weighted connected cover: several annealings of one start, and then the windows
//! of the best. One annealing settles on a shape of tree that no window can change.

use super::budget::Budget;
use crate::allowance::Allowance;
use crate::cover::Cover;
use mpb_core::{Random, Solution};

/// This many of the annealer's moves count as one of a work budget, as they take about as long.
const MOVES_PER_WORK: u64 = 5;
/// Another round begins only if this many times the last one's share of the budget is left.
const ROUNDS_IN_HAND: f64 = 1.3;
/// Past this size annealings end so nearly alike that one is enough.
const MOST_NODES_SIDE_BY_SIDE: usize = 50_000;

/// Improves on `start`, which must cost something.
pub(super) fn improve(
    cover: Cover,
    start: &Solution,
    budget: &mut Budget,
    random: &mut Random,
) -> Solution {
    let mut best = start.clone();
    let mut last_round = 0.0;
    while !budget.is_spent() && best.total_cost() > 0.0 {
        let spent_before = budget.share_spent();
        let is_last = ROUNDS_IN_HAND * last_round > 1.0 - spent_before;
        let moves = budget.work_left().map(|work| work.saturating_mul(MOVES_PER_WORK));
        // With a work budget, the answer must not depend on the threads.
        let is_alone = moves.is_some() || start.costs().len() > MOST_NODES_SIDE_BY_SIDE;
        let side_by_side = if is_alone { 1 } else { budget.threads() };
        let control = budget.control;
        let found = budget.run(0..side_by_side, 0, random, |_, random| {
            let mut allowance = Allowance::new(control, moves).reporting_below(best.total_cost());
            let tree = if is_last {
                cover.polish(&best, &mut allowance, random)
            } else {
                cover.anneal(start, &mut allowance, random)
            };
            (tree, allowance.moves_made)
        });
        for (tree, moves_made) in found {
            budget.spend(moves_made.div_ceil(MOVES_PER_WORK));
            if tree.total_cost() < best.total_cost() {
                best = tree;
            }
        }
        control.report(best.total_cost(), None);
        if is_last {
            break;
        }
        last_round = budget.share_spent() - spent_before;
    }
    best
}
