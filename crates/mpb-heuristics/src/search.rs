//! The tuned search: a first tree at once, the simple trees next, and then annealed
//! ruin-and-repair, as a population on small networks and on neighbourhoods of large ones. Radios
//! with a few settings of like cost have an annealer of their own, and so do requirements.

mod covering;
mod first_plan;
mod large;
mod population;
mod requirement;
mod small;
mod starts;

pub use population::Population;

use crate::budget::Budget;
use crate::requirement::RequirementSearch;
use crate::shortest_paths::ShortestPaths;
use crate::transmissions::TransmissionGraph;
use derive_setters::Setters;
use first_plan::FirstPlan;
use mpb_core::{
    Control, DEFAULT_SEED, OPTIMALITY_TOLERANCE, Outcome, Problem, Random, Solution, SolveError,
    StopReason, check, ensure_memory, solve_reduced,
};
use small::LocalSearch;
use starts::Starts;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

/// The work budget when there is no limit at all: about a second at 100 nodes.
const DEFAULT_MOVES_PER_NODE: u64 = 1_000;
const MOST_DEFAULT_MOVES: u64 = 1_000_000;

/// The bytes that a search takes for each node, and that each further thread adds, as measured on
/// a million nodes.
const BYTES_PER_NODE: usize = 200;
const BYTES_PER_NODE_AND_THREAD: usize = 130;
/// Dropping the step in hand and handing in the best tree take about this many times a check.
const CHECKS_IN_RESERVE: u32 = 5;
/// A sum along a path may have been rounded up by this share.
const PATH_ROUNDING: f64 = 1e-9;

/// The settings of [`search`]. None of them needs tuning.
#[derive(Clone, Debug, Setters)]
#[setters(prefix = "with_", strip_option)]
#[non_exhaustive]
pub struct SearchParameters {
    /// With the same seed and work budget, the answer is the same on any number of threads,
    /// unless a time limit cuts the run short.
    pub seed: u64,
    /// How many moves to try. With neither this nor a time limit, it is 1,000 for each node and
    /// at most 1,000,000.
    pub work_budget: Option<u64>,
    /// A solution to start from. The answer is never worse.
    pub start: Option<Solution>,
}

impl Default for SearchParameters {
    fn default() -> Self {
        Self { seed: DEFAULT_SEED, work_budget: None, start: None }
    }
}

impl SearchParameters {
    /// The work budget, or the default one if there is no time limit either.
    fn work_for(&self, problem: &Problem, control: &Control) -> Option<u64> {
        if self.work_budget.is_some() || control.time_left().is_some() {
            return self.work_budget;
        }
        Some((DEFAULT_MOVES_PER_NODE * problem.node_count() as u64).min(MOST_DEFAULT_MOVES))
    }
}

/// Searches until the time limit or the work budget runs out, on a network of any size. It gives
/// no bound, unless its tree costs no more than the path to the farthest destination: that is
/// optimal, and ends the search.
pub fn search(
    problem: &Problem,
    parameters: &SearchParameters,
    control: &Control,
) -> Result<Outcome, SolveError> {
    solve_reduced(problem, parameters.start.as_ref(), control, |problem, start, control| {
        Searcher::new(problem).search(&SearchParameters { start, ..*parameters }, control)
    })
}

/// Makes any number of searches of one [reduced](mpb_core::Reduction) problem, from any thread, and
/// builds its tables once.
#[doc(hidden)]
pub struct Searcher<'p> {
    problem: &'p Problem,
    starts: Starts<'p>,
    local: OnceLock<Option<LocalSearch<'p>>>,
    /// These two are only for a problem that has a requirement.
    requirement: RequirementSearch<'p>,
    first_plan: OnceLock<FirstPlan>,
}

impl<'p> Searcher<'p> {
    /// Does no work until a search needs it.
    pub fn new(problem: &'p Problem) -> Self {
        debug_assert!(!problem.has_floors());
        Self {
            problem,
            starts: Starts::new(problem),
            local: OnceLock::new(),
            requirement: RequirementSearch::new(problem),
            first_plan: OnceLock::new(),
        }
    }

    /// What it searches.
    pub fn problem(&self) -> &'p Problem {
        self.problem
    }

    /// The annealer, unless the network is too large for it or the problem has a requirement.
    pub fn local(&self) -> Option<&LocalSearch<'p>> {
        self.local.get_or_init(|| LocalSearch::new(self.problem)).as_ref()
    }

    /// A decent tree, which takes little more than linear time. Under a requirement it is
    /// then improved for a part of the time. `control` can hurry it, but not stop it.
    pub fn first_tree(&self, control: &Control) -> Result<&Solution, SolveError> {
        if self.problem.has_requirement() {
            return Ok(&self.first_plan(control)?.solution);
        }
        self.starts.first_tree(control, || {
            let nodes = self.problem.node_count();
            ensure_memory(format_args!("a search of {nodes} nodes"), nodes * BYTES_PER_NODE)
                .map_err(SolveError::TooLarge)
        })
    }

    fn first_plan(&self, control: &Control) -> Result<&FirstPlan, SolveError> {
        if let Some(plan) = self.first_plan.get() {
            return Ok(plan);
        }
        let plan = FirstPlan::new(self.problem, &self.requirement, control)?;
        Ok(self.first_plan.get_or_init(|| plan))
    }

    /// The time that a search keeps back for handing in a plan like its first, if it has one.
    pub fn reserve(&self) -> Duration {
        self.first_plan.get().map_or(Duration::ZERO, |plan| plan.reserve)
    }

    /// For a problem that needs more than a tree: a plan that meets it, made of the costs of
    /// `draft` and then annealed for so many `moves`. None if `control` stops it first.
    pub fn mend(
        &self,
        draft: &[f64],
        moves: u64,
        random: &mut Random,
        control: &Control,
    ) -> Option<Vec<f64>> {
        let plan = self.requirement.mend(draft, f64::INFINITY, random, control)?;
        Some(self.requirement.anneal(&plan, &mut Budget::new(Some(moves), control), random))
    }

    /// The shortest paths from the source, as far as the first caller's `control` let them go.
    pub fn shortest_paths(&self, control: &Control) -> &ShortestPaths {
        self.starts.shortest_paths(control)
    }

    /// Whether the problem is searched as a weighted connected cover.
    pub fn is_cover(&self, control: &Control) -> bool {
        self.starts.cover(control).is_some()
    }

    /// Every transmission, if the nodes have few costs and `control` leaves time to list them.
    pub fn transmissions(&self, control: &Control) -> Option<&TransmissionGraph> {
        self.starts.transmissions(control)
    }

    /// The same as [`search`].
    pub fn search(
        &self,
        parameters: &SearchParameters,
        control: &Control,
    ) -> Result<Outcome, SolveError> {
        let problem = self.problem;
        if let Some(start) = &parameters.start {
            check(problem, start)?;
        }
        if problem.has_requirement() {
            let first = self.first_plan(control)?;
            return requirement::improve(problem, &self.requirement, first, parameters, control);
        }
        let first = self.first_tree(control)?;
        let checking = Instant::now();
        check(problem, first)?;
        let control = &control.with_reserve(CHECKS_IN_RESERVE * checking.elapsed());

        let work = parameters.work_for(problem, control);
        let mut budget = Budget::new(work, control).with_threads(self.threads(control))?;
        let random = &mut Random::new(parameters.seed);
        // The check lets a rounded power fall short of its link, which the moves do not.
        let start =
            parameters.start.as_ref().map(|it| Solution::from_parents(problem, it.parents()));
        let mut trees: Vec<Solution> = start.into_iter().chain([first.clone()]).collect();
        budget.report(trees.iter().map(Solution::total_cost).fold(f64::INFINITY, f64::min));
        trees.extend(self.starts.simple_trees(first, &mut budget, random));
        trees.sort_by(|a, b| a.total_cost().total_cmp(&b.total_cost()));
        budget.report(trees[0].total_cost());

        let mut bound = self.starts.shortest_paths(control).radius() * (1.0 - PATH_ROUNDING);
        if problem.has_whole_costs() {
            bound = bound.ceil();
        }
        let is_optimal =
            |tree: &Solution| tree.total_cost() * (1.0 - OPTIMALITY_TOLERANCE / 2.0) <= bound;
        let mut best = if is_optimal(&trees[0]) || budget.is_spent() {
            trees.swap_remove(0)
        } else if let Some(cover) = self.starts.cover(control) {
            covering::improve(cover, &trees[0], &mut budget, random)
        } else if let Some(local) = self.local() {
            population::evolve(local, &trees[0], &mut budget, random)
        } else {
            large::improve(problem, &self.starts, trees, &mut budget, random)
        };
        if let Some(start) = &parameters.start
            && start.total_cost() < best.total_cost()
        {
            best = start.clone();
        }
        if is_optimal(&best) {
            return Ok(Outcome::new(problem, best, Some(bound), StopReason::Finished)?);
        }
        let reason = budget.stop_reason().unwrap_or(StopReason::Finished);
        Ok(Outcome::new(problem, best, None, reason)?)
    }

    /// As many threads as are allowed and have room.
    fn threads(&self, control: &Control) -> usize {
        let bytes = |threads| {
            self.problem.node_count() * (BYTES_PER_NODE + BYTES_PER_NODE_AND_THREAD * threads)
        };
        let mut threads = control.threads();
        while threads > 1 && ensure_memory("", bytes(threads - 1)).is_err() {
            threads /= 2;
        }
        threads
    }
}
