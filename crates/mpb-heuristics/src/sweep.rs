//! The post-optimisers that take away spare power: sweep and prune.

mod heard;
mod pass;

pub use pass::{Hearing, prune_in_place, sweep_in_place};

use crate::clock::Clock;
use crate::requirement::RequirementSearch;
use heard::Heard;
use mpb_core::{Control, Node, Plan, Problem, Reduction, Solution};
use pass::{Pass, Saving, THOROUGH_NODES};

/// Lowers each node in turn to the least power that keeps every destination reached. Past 2,000
/// nodes it looks only nearby for other ways to reach a node.
///
/// `solution` must pass [`mpb_core::check`]. Panics if the problem has a requirement.
pub fn sweep(problem: &Problem, solution: &Solution) -> Solution {
    problem.assert_plain("`sweep`");
    sweep_until_stopped(problem, solution, &Control::default())
}

/// The sweep of Wieselthier, Nguyen and Ephremides: silences each node in turn if the other
/// transmissions make its own needless, and leaves every other power as it is. Past 2,000 nodes it
/// looks only nearby for other ways to reach a node.
///
/// `solution` must pass [`mpb_core::check`]. Panics if the problem has a requirement.
pub fn prune(problem: &Problem, solution: &Solution) -> Solution {
    problem.assert_plain("`prune`");
    save(problem, solution, Saving::Silence, problem.nodes(), &Control::default())
}

/// [`sweep`] on the transmit powers and not on their costs, so that it also takes away needless
/// power that costs nothing. No node's cost rises. `control` can cut it short only where a tree
/// is not enough.
#[doc(hidden)]
pub fn sweep_free_power(problem: &Problem, solution: &Solution, control: &Control) -> Solution {
    let in_powers = problem.in_powers();
    let reduction = Reduction::new(&in_powers);
    let reduced = reduction.problem();
    let powers = Plan::new(problem, solution).powers().to_vec();
    let start = reduction.reduce(&Solution::new(powers, solution.parents().to_vec()));
    // Free nodes go first, since a paying node may keep a wide setting for being cheaper than a
    // narrow one.
    let mut order: Vec<Node> = problem.nodes().collect();
    order.sort_by_key(|&node| solution.cost(node) > 0.0);
    let swept = if reduced.has_requirement() {
        let lowered = RequirementSearch::new(reduced).lower_each(start.costs(), &order, control);
        let powers = reduction.restore_costs(&lowered);
        let Ok(lowered) = Solution::from_costs(&in_powers, &powers) else {
            return solution.clone();
        };
        problem.priced_at_least(&lowered)
    } else {
        let tree = save(reduced, &start, Saving::Lower, order.into_iter(), &Control::default());
        Solution::from_parents(problem, tree.parents())
    };
    // The check lets a rounded cost fall just short of its link.
    if swept.total_cost() <= solution.total_cost() { swept } else { solution.clone() }
}

/// One pass of [`sweep`], over the nodes of `order`.
#[doc(hidden)]
pub fn sweep_in_order(
    problem: &Problem,
    solution: &Solution,
    order: impl IntoIterator<Item = Node>,
) -> Solution {
    one_pass(problem, solution, Saving::Lower, order, &Control::default())
        .expect("the default never stops")
}

/// [`sweep`], which leaves the remaining nodes as they are once `control` says to stop.
pub(crate) fn sweep_until_stopped(
    problem: &Problem,
    solution: &Solution,
    control: &Control,
) -> Solution {
    save(problem, solution, Saving::Lower, problem.nodes(), control)
}

fn save(
    problem: &Problem,
    solution: &Solution,
    saving: Saving,
    order: impl Iterator<Item = Node> + Clone,
    control: &Control,
) -> Solution {
    let Some(mut swept) = one_pass(problem, solution, saving, order.clone(), control) else {
        return solution.clone();
    };
    // In a multicast, a relay can fall idle after its parent has had its turn.
    while problem.has_steiner_nodes()
        && problem.node_count() <= THOROUGH_NODES
        && let Some(again) = one_pass(problem, &swept, saving, order.clone(), control)
        && again.costs() != swept.costs()
    {
        swept = again;
    }
    swept
}

/// None if `control` stops it before any node has had its turn.
fn one_pass(
    problem: &Problem,
    solution: &Solution,
    saving: Saving,
    order: impl IntoIterator<Item = Node>,
    control: &Control,
) -> Option<Solution> {
    if control.stop_reason().is_some() {
        return None;
    }
    let mut powers = solution.costs().to_vec();
    let mut parents = solution.parents().to_vec();
    // The check lets a rounded power fall just short of its link.
    for node in problem.nodes() {
        if let Some(parent) = solution.parent(node) {
            powers[parent] = powers[parent].max(problem.cost(parent, node));
        }
    }
    let heard = Heard::new(problem, solution, &powers, control)?;
    let mut clock = Clock::new(control);
    let order = order.into_iter().take_while(|_| !clock.stops_after(1));
    Pass::new(problem, &heard, &mut powers, &mut parents).run(saving, order);
    let tree = Solution::from_parents(problem, &parents);
    if saving == Saving::Lower {
        return Some(tree);
    }
    let kept = |node| if tree.cost(node) > 0.0 { powers[node] } else { 0.0 };
    Some(Solution::new(problem.nodes().map(kept).collect(), tree.parents().to_vec()))
}
