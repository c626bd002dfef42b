//! Giving the primal heuristics a share of a thread's effort. Effort is counted, not timed, so that
//! a run on one thread repeats.
//!
//! The heuristics work in *runs* of annealing, of a few moves for each node. Each thread keeps a
//! population of trees, which runs from rounded LP solutions feed.

use crate::context::Context;
use crate::model::{Point, rounded};
use mpb_core::{Control, Random, Solution, SolveError};
use mpb_heuristics::{Population, SearchParameters, Searcher};
use std::time::Instant;

struct Tuning {
    /// The LP effort that earns a run, for each pair of nodes. A run takes as long as about 100.
    effort_per_run: u64,
    /// Each time that so many runs have found nothing better, a run costs that much again.
    patience: u64,
    /// But never more than this many times as much.
    most_slowdown: u64,
    /// What a run costs once a good tree matters as much as the bound, however long none is found.
    eager_effort_per_run: u64,
    /// A population that has found nothing better in so many runs has converged, and starts afresh.
    runs_per_restart: u64,
    /// The chance that a run starts from the LP's solution.
    rounding_chance: f64,
    /// A node is rounded up from a value drawn from here, so that nearly integral ones stay as they
    /// are.
    rounding_point: std::ops::Range<f64>,
    /// A network that is too large for a population gets a search for every so many runs, with this
    /// many moves for each node.
    runs_per_search: u64,
    search_moves_per_node: u64,
    /// So does a weighted connected cover, from this size on.
    least_nodes_for_cover: usize,
    /// Under a requirement: the chance that a run starts from the LP's solution, and its length.
    mending_chance: f64,
    mending_moves_per_node: u64,
}

const TUNING: Tuning = Tuning {
    effort_per_run: 500,
    patience: 200,
    most_slowdown: 8,
    eager_effort_per_run: 120,
    runs_per_restart: 300,
    rounding_chance: 0.3,
    rounding_point: 0.1..0.9,
    runs_per_search: 8,
    search_moves_per_node: 100,
    least_nodes_for_cover: 150,
    mending_chance: 0.7,
    mending_moves_per_node: 3,
};

pub(crate) struct Heuristics<'s, 'p> {
    context: Context<'s>,
    searcher: &'s Searcher<'p>,
    /// The run's limits, with one thread and no listener.
    control: Control,
    /// From when a good tree matters as much as the bound.
    eager_from: Option<Instant>,
    random: Random,
    population: Population,
    /// The effort that has not been spent yet.
    credit: u64,
    /// The best total at the last run, and how many runs have been made since it was found.
    record: f64,
    fruitless_runs: u64,
}

impl<'s, 'p> Heuristics<'s, 'p> {
    pub(crate) fn new(
        context: Context<'s>,
        searcher: &'s Searcher<'p>,
        random: Random,
        eager_from: Option<Instant>,
    ) -> Self {
        let first = context.incumbent.solution();
        Self {
            context,
            searcher,
            control: context.control.clone().with_threads(1).without_reports(),
            eager_from,
            random,
            population: Population::new(&first),
            credit: 0,
            record: first.total_cost(),
            fruitless_runs: 0,
        }
    }

    /// Spends what `effort` on the LP of `point` has earned.
    pub(crate) fn earn(&mut self, effort: u64, point: &Point) -> Result<(), SolveError> {
        let nodes = self.context.model.nodes as u64;
        self.credit += effort;
        while self.control.stop_reason().is_none() {
            let price = nodes * nodes * self.effort_per_run();
            let Some(left) = self.credit.checked_sub(price) else { break };
            self.credit = left;
            self.run(Some(point))?;
        }
        Ok(())
    }

    fn effort_per_run(&self) -> u64 {
        if self.eager_from.is_some_and(|from| Instant::now() >= from) {
            return TUNING.eager_effort_per_run;
        }
        let slowdown = (1 + self.fruitless_runs / TUNING.patience).min(TUNING.most_slowdown);
        TUNING.effort_per_run * slowdown
    }

    /// Makes one run, which may start from `point`.
    pub(crate) fn run(&mut self, point: Option<&Point>) -> Result<(), SolveError> {
        let Context { model, incumbent, .. } = self.context;
        let record = incumbent.total_cost();
        self.fruitless_runs = if record < self.record { 0 } else { self.fruitless_runs + 1 };
        self.record = record;
        if model.problem.has_requirement() {
            return self.mend(point);
        }
        if self.searcher.is_cover(&self.control) && model.nodes >= TUNING.least_nodes_for_cover {
            return self.search_at_times();
        }
        let Some(local) = self.searcher.local() else { return self.search_at_times() };
        let random = &mut self.random;
        if (self.fruitless_runs + 1).is_multiple_of(TUNING.runs_per_restart) {
            let silence = vec![0.0; model.nodes];
            self.population = Population::new(&local.improve(&silence, 0, random, &self.control));
        }
        let point = point.filter(|_| random.chance(TUNING.rounding_chance));
        let mut draw = || random.within(TUNING.rounding_point.clone());
        let costs = point.map(|point| rounded(model, point, &mut draw));
        let found = self.population.breed(local, costs.as_deref(), record, random, &self.control);
        if let Some(tree) = found {
            incumbent.offer(tree);
        }
        Ok(())
    }

    /// The run under a requirement: it mends `point` or the best plan, and anneals that.
    fn mend(&mut self, point: Option<&Point>) -> Result<(), SolveError> {
        let Context { model, incumbent, .. } = self.context;
        let random = &mut self.random;
        let draft = match point.filter(|_| random.chance(TUNING.mending_chance)) {
            Some(point) => rounded(model, point, || random.within(TUNING.rounding_point.clone())),
            None => incumbent.solution().costs().to_vec(),
        };
        let moves = TUNING.mending_moves_per_node * model.nodes as u64;
        if let Some(plan) = self.searcher.mend(&draft, moves, random, &self.control)
            && plan.iter().sum::<f64>() < incumbent.total_cost()
        {
            incumbent.offer(Solution::from_costs(model.problem, &plan)?);
        }
        Ok(())
    }

    fn search_at_times(&mut self) -> Result<(), SolveError> {
        let Context { model, incumbent, .. } = self.context;
        if self.fruitless_runs.is_multiple_of(TUNING.runs_per_search) {
            let parameters = SearchParameters::default()
                .with_seed(self.random.below(usize::MAX) as u64)
                .with_start(incumbent.solution())
                .with_work_budget(TUNING.search_moves_per_node * model.nodes as u64);
            let found = self.searcher.search(&parameters, &self.control)?;
            incumbent.offer(found.solution().clone());
        }
        Ok(())
    }
}
