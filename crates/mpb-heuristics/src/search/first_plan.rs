//! The plan that a search under a requirement starts from: the cheapest of some simple drafts, once
//! they are mended.

use super::{SearchParameters, Searcher, search};
use crate::one_disc::one_disc;
use crate::requirement::{Drafts, RequirementSearch, Sample, total};
use mpb_core::{Control, DEFAULT_SEED, Problem, Random, Solution, SolveError, Traffic};
use std::iter::from_fn;
use std::time::{Duration, Instant};

struct Tuning {
    /// Further drafts are not begun after this share of the time.
    drafting_share: f64,
    /// Raising the first draft may take this share of the time, since a crude end to it is dear.
    completion_share: f64,
    /// The other drafts may take this share of what is left, and lowering the first this share of
    /// that.
    mending_share: f64,
    lowering_share: f64,
    /// A draft is given up once its raises pass this many times the best plan.
    most_overspent: f64,
    /// The search of a sample may take this share of what is left of that time, and this many
    /// moves.
    sample_share: f64,
    sample_moves: u64,
    /// The search for a tree of the relaxed problem may take this share of the time, and this many
    /// moves for each node.
    tree_share: f64,
    tree_moves_per_node: u64,
    /// Below this size the annealing needs no such help.
    least_nodes_for_tree: usize,
    /// Up to this size, full power is one of the drafts.
    most_nodes_at_full_power: usize,
}

const TUNING: Tuning = Tuning {
    drafting_share: 0.25,
    completion_share: 0.8,
    mending_share: 0.5,
    lowering_share: 0.5,
    most_overspent: 2.0,
    sample_share: 0.5,
    sample_moves: 50_000,
    tree_share: 0.1,
    tree_moves_per_node: 50,
    least_nodes_for_tree: 100,
    most_nodes_at_full_power: 100,
};

/// Handing in a plan, and saying what it does, take about this many times its check.
const CHECKS_IN_RESERVE: u32 = 7;

/// A plan that has been checked.
pub(super) struct FirstPlan {
    pub(super) solution: Solution,
    /// The time to keep back for handing in a plan like it.
    pub(super) reserve: Duration,
}

impl FirstPlan {
    /// `control` can hurry it, but not stop it.
    pub(super) fn new(
        problem: &Problem,
        requirement: &RequirementSearch,
        control: &Control,
    ) -> Result<Self, SolveError> {
        let drafts = requirement.drafts(&control.with_share_of_time(TUNING.drafting_share));
        let quick = Self::quick(problem, requirement, &drafts, control)?;
        let control = control.with_reserve(quick.reserve).with_share_of_time(TUNING.mending_share);
        let start = quick.solution.costs();
        let best = best_mended(problem, requirement, start, &drafts, &control.without_reports())?;
        if total(&best) < total(start) { Self::checked(problem, &best) } else { Ok(quick) }
    }

    /// The first draft, completed, unless a cheaper one is a plan as it stands.
    fn quick(
        problem: &Problem,
        requirement: &RequirementSearch,
        Drafts { first, others }: &Drafts,
        control: &Control,
    ) -> Result<Self, SolveError> {
        let mut drafts: Vec<&Vec<f64>> = others.iter().chain([first]).collect();
        drafts.sort_by(|a, b| total(a).total_cmp(&total(b)));
        let mut drafts = drafts.into_iter().peekable();
        let mut plan_within = |ceiling: f64| {
            let is_within = |draft: &&Vec<f64>| total(draft) <= ceiling.min(f64::MAX);
            from_fn(|| drafts.next_if(is_within)).find_map(|it| Self::checked(problem, it).ok())
        };
        if let Some(plan) = plan_within(total(first)) {
            return Ok(plan);
        }
        let completing = control.with_share_of_time(TUNING.completion_share);
        let completed = requirement.complete(first, &mut Random::new(DEFAULT_SEED), &completing);
        plan_within(total(&completed)).map_or_else(|| Self::checked(problem, &completed), Ok)
    }

    fn checked(problem: &Problem, costs: &[f64]) -> Result<Self, SolveError> {
        let started = Instant::now();
        let solution = Solution::from_costs(problem, costs)?;
        Ok(Self { solution, reserve: CHECKS_IN_RESERVE * started.elapsed() })
    }
}

/// The cheapest of the plan `start` and the other drafts, each mended as far as `control` allows.
fn best_mended(
    problem: &Problem,
    requirement: &RequirementSearch,
    start: &[f64],
    drafts: &Drafts,
    control: &Control,
) -> Result<Vec<f64>, SolveError> {
    let random = &mut Random::new(DEFAULT_SEED);
    let mut best = requirement.lower(start, &control.with_share_of_time(TUNING.lowering_share));
    let most_worth_trying = TUNING.most_overspent * total(&best);
    let mut try_draft = |draft: &[f64]| {
        let ceiling = TUNING.most_overspent * total(&best);
        if let Some(plan) = requirement.mend(draft, ceiling, random, control)
            && total(&plan) < total(&best)
        {
            best = plan;
        }
    };
    if problem.options().traffic == Traffic::Broadcast && control.stop_reason().is_none() {
        if let Some(draft) = plan_of_sample(problem, control)? {
            try_draft(&draft);
        }
        for tree in relaxed_trees(problem, control)? {
            try_draft(tree.costs());
        }
    }
    for draft in drafts.others.iter().filter(|&it| it != start && total(it) < most_worth_trying) {
        try_draft(draft);
    }
    if problem.node_count() <= TUNING.most_nodes_at_full_power {
        try_draft(&vec![f64::INFINITY; problem.node_count()]);
    }
    Ok(best)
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
