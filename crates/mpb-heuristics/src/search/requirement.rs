//! The search of a problem that needs more than a tree: some simple drafts are mended, and the best
//! plan is annealed again and again.

use super::{SearchParameters, Searcher, search};
use crate::budget::Budget;
use crate::one_disc::one_disc;
use crate::requirement::{RequirementSearch, Sample};
use mpb_core::{
    Control, DEFAULT_SEED, Outcome, Problem, Random, Solution, SolveError, StopReason, Traffic,
};
use std::time::Instant;

struct Tuning {
    /// The search for a tree of the relaxed problem may take this share of the time, and this many
    /// moves for each node.
    tree_share: f64,
    tree_moves_per_node: u64,
    /// Below this size the annealing needs no such help.
    least_nodes_for_tree: usize,
    /// Raising the first draft may take this share of the time, since a crude end to it is dear.
    completion_share: f64,
    /// The other drafts may take this share of what is left, and lowering the first this share of
    /// that.
    first_plans_share: f64,
    lowering_share: f64,
    /// A draft is given up once its raises pass this many times the best plan.
    most_overspent: f64,
    /// The search of a sample may take this share of what is left of that time, and this many
    /// moves.
    sample_share: f64,
    sample_moves: u64,
    /// The chance that an annealing starts afresh, while there is time for this many more.
    fresh_chance: f64,
    rounds_in_hand: f64,
}

const TUNING: Tuning = Tuning {
    tree_share: 0.1,
    tree_moves_per_node: 50,
    least_nodes_for_tree: 100,
    completion_share: 0.8,
    first_plans_share: 0.5,
    lowering_share: 0.5,
    most_overspent: 2.0,
    sample_share: 0.5,
    sample_moves: 50_000,
    fresh_chance: 0.7,
    rounds_in_hand: 3.0,
};

/// Handing in a plan, and saying what it does, take about this many times its check.
const CHECKS_IN_RESERVE: u32 = 6;

/// The cheapest of the mended drafts. `control` can hurry it, but not stop it.
pub(super) fn first_plan(
    problem: &Problem,
    requirement: &RequirementSearch,
    control: &Control,
) -> Result<Solution, SolveError> {
    let random = &mut Random::new(DEFAULT_SEED);
    let mut drafts = requirement.drafts();
    let completing = control.with_share_of_time(TUNING.completion_share);
    let completed = requirement.complete(&drafts.remove(0), random, &completing);
    let control = &control.with_share_of_time(TUNING.first_plans_share).without_reports();
    let lowering = control.with_share_of_time(TUNING.lowering_share);
    let mut best =
        requirement.mend(&completed, f64::INFINITY, random, &lowering).unwrap_or(completed);
    if problem.options().traffic == Traffic::Broadcast {
        let trees = relaxed_trees(problem, control)?;
        drafts.splice(..0, trees.iter().map(|tree| tree.costs().to_vec()));
        drafts.splice(..0, plan_of_sample(problem, control)?);
    }
    for draft in drafts {
        let ceiling = TUNING.most_overspent * total(&best);
        if let Some(plan) = requirement.mend(&draft, ceiling, random, control)
            && total(&plan) < total(&best)
        {
            best = plan;
        }
    }
    Ok(Solution::from_costs(problem, &best)?)
}

/// The plan that a search finds for a sample of the nodes, if there is such a sample.
fn plan_of_sample(problem: &Problem, control: &Control) -> Result<Option<Vec<f64>>, SolveError> {
    let Some(sample) = Sample::of(problem) else { return Ok(None) };
    let parameters = SearchParameters::default().with_work_budget(TUNING.sample_moves);
    let found =
        search(&sample.problem, &parameters, &control.with_share_of_time(TUNING.sample_share))?;
    Ok(Some(sample.in_whole(found.solution().costs())))
}

/// One wide transmission, and the tree that a short search of the relaxed problem finds.
fn relaxed_trees(problem: &Problem, control: &Control) -> Result<Vec<Solution>, SolveError> {
    let relaxed = &problem.relaxed();
    let searcher = Searcher::new(relaxed);
    let control = &control.with_share_of_time(TUNING.tree_share);
    let mut trees = Vec::new();
    if let Some(paths) = searcher.shortest_paths(control).if_complete() {
        trees.extend(one_disc(relaxed, paths, f64::INFINITY, control));
    }
    let nodes = problem.node_count();
    if nodes < TUNING.least_nodes_for_tree {
        trees.push(searcher.first_tree(control)?.clone());
    } else {
        let moves = TUNING.tree_moves_per_node * nodes as u64;
        let parameters = SearchParameters::default().with_work_budget(moves);
        trees.push(searcher.search(&parameters, control)?.solution().clone());
    }
    Ok(trees)
}

/// Anneals the better of `first` and the start.
pub(super) fn improve(
    problem: &Problem,
    requirement: &RequirementSearch,
    first: &Solution,
    parameters: &SearchParameters,
    control: &Control,
) -> Result<Outcome, SolveError> {
    let start = match &parameters.start {
        Some(start) if start.total_cost() <= first.total_cost() => start,
        _ => first,
    };
    let checking = Instant::now();
    mpb_core::check(problem, start)?;
    let control = &control.with_reserve(CHECKS_IN_RESERVE * checking.elapsed());
    let work = parameters.work_for(problem, control);
    let mut budget = Budget::new(work, control).with_threads(control.threads())?;
    budget.report(start.total_cost());
    let best = anneal(requirement, start.costs(), &mut budget, &mut Random::new(parameters.seed));
    let solution = if total(&best) < start.total_cost() {
        Solution::from_costs(problem, &best)?
    } else {
        start.clone()
    };
    if solution.total_cost() == 0.0 {
        return Ok(Outcome::new(problem, solution, Some(0.0), StopReason::Finished)?);
    }
    let reason = budget.stop_reason().unwrap_or(StopReason::Finished);
    Ok(Outcome::new(problem, solution, None, reason)?)
}

/// The best plan of as many annealings as the budget allows. One annealing settles on a shape of
/// plan that later ones seldom leave, so while there is time for many, most start afresh.
fn anneal(
    requirement: &RequirementSearch,
    start: &[f64],
    budget: &mut Budget,
    random: &mut Random,
) -> Vec<f64> {
    let silence = vec![0.0; start.len()];
    let mut best = start.to_vec();
    let mut last_round = f64::INFINITY;
    while !budget.is_spent() && total(&best) > 0.0 {
        let spent_before = budget.share_spent();
        let has_time = TUNING.rounds_in_hand * last_round < 1.0 - spent_before;
        let found = budget.run_side_by_side(usize::MAX, 1, random, |budget, random| {
            let mut fresh = None;
            if has_time && random.chance(TUNING.fresh_chance) {
                fresh = requirement.mend(&silence, f64::INFINITY, random, budget.control);
                budget.count_time_from_now();
            }
            requirement.anneal(fresh.as_ref().unwrap_or(&best), budget, random)
        });
        for plan in found {
            if total(&plan) < total(&best) {
                best = plan;
            }
        }
        budget.report(total(&best));
        last_round = budget.share_spent() - spent_before;
    }
    best
}

fn total(plan: &[f64]) -> f64 {
    plan.iter().sum()
}
