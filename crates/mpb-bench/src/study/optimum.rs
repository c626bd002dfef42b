//! Learning what a network's runs are compared with: from the benchmark set, or from `exact`.

use super::keep::Keeper;
use super::measure::Attempt;
use super::resume::Pending;
use super::{LabelledMethod, Study};
use crate::BenchError;
use crate::reference::{Reference, Source};
use mpb::{Benchmark, EXACT_MAX_NODES, Settings};
use mpb_core::{Control, DEFAULT_SEED, Problem, ProblemError, Solution, Status};
use std::time::Duration;

/// A network made ready for its runs.
pub(super) struct Prepared {
    pub(super) network: usize,
    pub(super) reference: Reference,
    pub(super) problem: Result<Problem, ProblemError>,
    /// Why `exact` failed, if it did.
    pub(super) remark: String,
}

/// The seconds for seeking an optimum.
#[derive(Clone, Copy)]
struct Allowance {
    limit: f64,
    /// On earlier attempts.
    spent: f64,
}

impl Study {
    fn limit_for(&self, network: usize) -> Duration {
        self.subjects[network].optimum_limit.unwrap_or(self.optimum_limit)
    }

    /// Whether another attempt at the optimum could add to what is `known`.
    pub(super) fn may_improve(&self, network: usize, known: Reference) -> bool {
        known.optimum.is_none() && known.limit < self.limit_for(network).as_secs_f64()
    }

    /// Whether the benchmark set adds to what is `known`, as a later release's set may.
    pub(super) fn may_look_up(&self, network: usize, known: Reference) -> bool {
        if known.optimum.is_some() {
            return false;
        }
        let mut informed = known;
        if let Some(row) = self.listed(network) {
            informed.learn_from(row);
        }
        informed != known
    }

    pub(super) fn listed(&self, network: usize) -> Option<&'static Benchmark> {
        if self.uses_benchmark_set { self.subjects[network].benchmark() } else { None }
    }

    /// Makes the problem and seeks its optimum, unless the study is stopped first.
    pub(super) fn prepare(
        &self,
        pending: &Pending,
        control: &Control,
    ) -> Result<Option<Prepared>, BenchError> {
        let network = pending.network;
        let keeper = self.keeper(network);
        if let Some(keeper) = &keeper {
            keeper.start()?;
        }
        let known = pending.known.unwrap_or_default();
        // An archive's rows may claim only what is kept in it.
        let mut reference = if pending.is_unkept { Reference::default() } else { known };
        let limit = self.limit_for(network);
        let allowance =
            Allowance { limit: limit.as_secs_f64().max(known.limit), spent: known.limit };
        let is_open = reference.optimum.is_none() && reference.limit < allowance.limit;
        if is_open {
            reference.limit = allowance.limit;
        }
        let listed = self.listed(network);
        let seeks = match listed {
            // Whoever keeps solutions expects the optimum's among them, with its proof.
            Some(_) => keeper.is_some() && (is_open || reference.source == Source::None),
            None => is_open,
        };
        let problem = self.subjects[network].problem();
        let mut remark = String::new();
        if seeks && let Ok(problem) = &problem {
            let start = best_start(problem, listed, keeper.as_ref());
            let Some(attempt) = self.seek(problem, start, allowance, keeper.as_ref(), control)?
            else {
                return Ok(None);
            };
            match attempt.result {
                Ok(best) => {
                    reference.learn(Some(best.total_cost()), best.lower_bound());
                    reference.source = reference.source.max(Source::Solver);
                }
                Err(cause) => remark = format!("no optimum: {cause}"),
            }
        }
        if let Some(row) = listed {
            reference.learn_from(row);
        }
        Ok(Some(Prepared { network, reference, problem, remark }))
    }

    /// Runs `exact`, or `auto` past its size. If solutions are kept, so is the search of `exact`,
    /// and it goes on from earlier attempts.
    fn seek(
        &self,
        problem: &Problem,
        start: Option<Solution>,
        allowance: Allowance,
        keeper: Option<&Keeper>,
        control: &Control,
    ) -> Result<Option<Attempt>, BenchError> {
        let name = if problem.node_count() <= EXACT_MAX_NODES { "exact" } else { "auto" };
        let mut settings = Settings::default();
        settings.checkpoint = keeper.map(Keeper::checkpoint).filter(|_| name == "exact");
        settings.start = start;
        let attempt = |spent: f64| {
            let mut exact = LabelledMethod::named(name, name.parse().expect("a method"), &settings);
            let seconds = (allowance.limit - spent).max(0.0);
            exact.time_limit = Some(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
            let place = keeper.map(|keeper| (keeper, keeper.optimum.as_str()));
            self.attempt(problem, &exact, DEFAULT_SEED, place, control)
        };
        let Some(path) = &settings.checkpoint else { return attempt(0.0) };
        let is_resumed = path.exists();
        let mut ended = attempt(if is_resumed { allowance.spent } else { 0.0 })?;
        // The search may be of another network, if that changed before the study had rows of it.
        let has_failed = ended.as_ref().is_some_and(|attempt| attempt.result.is_err());
        if is_resumed && has_failed && std::fs::remove_file(path).is_ok() {
            ended = attempt(0.0)?;
        }
        let outcome = ended.as_ref().and_then(|attempt| attempt.result.as_ref().ok());
        if outcome.is_some_and(|outcome| outcome.status() == Status::Optimal) {
            // The proof now holds all that it did.
            _ = std::fs::remove_file(path);
        }
        Ok(ended)
    }
}

/// The better of the benchmark set's tree and the one that is kept.
fn best_start(
    problem: &Problem,
    listed: Option<&Benchmark>,
    keeper: Option<&Keeper>,
) -> Option<Solution> {
    let listed = listed.and_then(|row| Some(row.solution().ok()?.outcome().solution().clone()));
    let kept = keeper.and_then(|keeper| keeper.best_tree(problem));
    listed.into_iter().chain(kept).min_by(|a, b| a.total_cost().total_cmp(&b.total_cost()))
}
