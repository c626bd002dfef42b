//! The search of a weighted connected cover: several searches from one start, and then the windows
//! of the best. One search settles on a shape of tree that no window can change.

use crate::budget::Budget;
use crate::cover::Cover;
use mpb_core::{Random, Solution};

struct Tuning {
    /// This many of the annealer's moves count as one of a work budget, as they take about as long.
    moves_per_unit: u64,
    /// Another round begins only if this many times the last one's share of the budget is left.
    rounds_in_hand: f64,
    /// Past this size annealings end so nearly alike that one is enough.
    most_nodes_side_by_side: usize,
}

const TUNING: Tuning =
    Tuning { moves_per_unit: 5, rounds_in_hand: 1.3, most_nodes_side_by_side: 50_000 };

/// Improves on `start`, which must cost something.
pub(super) fn improve(
    cover: Cover,
    start: &Solution,
    budget: &mut Budget,
    random: &mut Random,
) -> Solution {
    let is_large = start.costs().len() > TUNING.most_nodes_side_by_side;
    let threads = if is_large { 1 } else { usize::MAX };
    let mut best = start.clone();
    let mut last_round = 0.0;
    while !budget.is_spent() && best.total_cost() > 0.0 {
        let spent_before = budget.share_spent();
        let is_last = TUNING.rounds_in_hand * last_round > 1.0 - spent_before;
        let search = |budget: &mut Budget, random: &mut Random| {
            if is_last {
                cover.polish(&best, budget, random)
            } else {
                cover.improve(start, budget, random)
            }
        };
        for tree in budget.run_side_by_side(threads, TUNING.moves_per_unit, random, search) {
            if tree.total_cost() < best.total_cost() {
                best = tree;
            }
        }
        budget.report(best.total_cost());
        if is_last {
            break;
        }
        last_round = budget.share_spent() - spent_before;
    }
    best
}
