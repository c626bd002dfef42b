//! The search of a problem that needs more than a tree: the best plan is annealed again and again.

use super::SearchParameters;
use super::first_plan::FirstPlan;
use crate::budget::Budget;
use crate::requirement::{RequirementSearch, total};
use mpb_core::{Control, Outcome, Problem, Random, Solution, SolveError, StopReason};

/// The chance that an annealing starts afresh, while there is time for this many more.
const FRESH_CHANCE: f64 = 0.7;
const ROUNDS_IN_HAND: f64 = 3.0;

/// Anneals the better of `first` and the start.
pub(super) fn improve(
    problem: &Problem,
    requirement: &RequirementSearch,
    first: &FirstPlan,
    parameters: &SearchParameters,
    control: &Control,
) -> Result<Outcome, SolveError> {
    let start = match &parameters.start {
        Some(start) if start.total_cost() <= first.solution.total_cost() => start,
        _ => &first.solution,
    };
    let control = &control.with_reserve(first.reserve);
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
        let has_time = ROUNDS_IN_HAND * last_round < 1.0 - spent_before;
        let found = budget.run_side_by_side(usize::MAX, 1, random, |budget, random| {
            let mut fresh = None;
            if has_time && random.chance(FRESH_CHANCE) {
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
