//! Making one row: the network's optimum, then a timed and checked run.

use super::keep::{self, Keeper};
use super::{LabelledMethod, Study, VERSION};
use crate::heuristic::Figures;
use crate::reference::{Reference, Source};
use crate::run::{FAILED, FORMAT, matches};
use crate::runs_csv::on_one_line;
use crate::stopwatch::Stopwatch;
use crate::{BenchError, Run};
use mpb::Settings;
use mpb::{Benchmark, EXACT_MAX_NODES, TracePoint};
use mpb_core::{Control, Outcome, Problem, SolveError, Status};
use std::io::{self, Write};
use std::time::Duration;

/// A network made ready for its runs.
pub(super) struct Prepared {
    pub(super) network: usize,
    pub(super) reference: Reference,
    problem: Result<Problem, String>,
    /// Why `exact` failed, if it did.
    remark: String,
}

/// One call of a method.
struct Attempt {
    /// An outcome, or the cause of a failure.
    result: Result<Outcome, String>,
    seconds: f64,
    figures: Figures,
    trace: Option<Vec<TracePoint>>,
}

impl Attempt {
    fn failed(cause: String, seconds: f64) -> Self {
        Self { result: Err(cause), seconds, figures: Figures::default(), trace: None }
    }
}

/// A row, and its trace if one is kept.
pub(super) struct Measured {
    pub(super) run: Run,
    pub(super) trace: Option<Vec<TracePoint>>,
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

    pub(super) fn keeper(&self, network: usize) -> Option<Keeper<'_>> {
        Some(Keeper::new(self.keep.as_ref()?, &self.subjects[network]))
    }

    fn listed(&self, network: usize) -> Option<&'static Benchmark> {
        if self.uses_benchmark_set { self.subjects[network].benchmark() } else { None }
    }

    /// Makes the problem and seeks its optimum, unless the study is stopped first.
    pub(super) fn prepare(
        &self,
        network: usize,
        known: Option<Reference>,
        control: &Control,
    ) -> Result<Option<Prepared>, BenchError> {
        let subject = &self.subjects[network];
        let limit = self.limit_for(network);
        let problem = subject.problem().map_err(|error| error.to_string());
        let mut reference = known.unwrap_or_default();
        let mut remark = String::new();
        if let Some(keeper) = self.keeper(network) {
            keeper.start()?;
        }
        let listed = self.listed(network);
        if self.may_improve(network, reference) {
            let spent = std::mem::replace(&mut reference.limit, limit.as_secs_f64());
            let is_settled =
                listed.is_some_and(|row| row.is_proved() || limit <= Benchmark::BOUND_LIMIT);
            // Whoever keeps solutions expects the optimum's among them, with its proof.
            if let Ok(problem) = &problem
                && (!is_settled || self.keep.is_some())
            {
                match self.seek_optimum(network, problem, spent, control)?.map(|it| it.result) {
                    None => return Ok(None),
                    Some(Ok(best)) => {
                        reference.learn(Some(best.total_cost()), best.lower_bound());
                        reference.source = reference.source.max(Source::Solver);
                    }
                    Some(Err(cause)) => remark = format!("no optimum: {cause}"),
                }
            }
        }
        if let Some(row) = listed {
            reference.learn_from(row);
        }
        Ok(Some(Prepared { network, reference, problem, remark }))
    }

    /// Runs `exact`, or `auto` past its size. If solutions are kept, so is the search of `exact`,
    /// and it goes on from the `spent` seconds of earlier attempts.
    fn seek_optimum(
        &self,
        network: usize,
        problem: &Problem,
        spent: f64,
        control: &Control,
    ) -> Result<Option<Attempt>, BenchError> {
        let keeper = self.keeper(network);
        let name = if problem.node_count() <= EXACT_MAX_NODES { "exact" } else { "auto" };
        let checkpoint = keeper.as_ref().map(Keeper::checkpoint).filter(|_| name == "exact");
        let start = keeper.filter(|_| spent > 0.0).and_then(|keeper| keeper.best_tree(problem));
        let attempt = |spent: f64| {
            let mut settings = Settings::default();
            settings.checkpoint.clone_from(&checkpoint);
            settings.start.clone_from(&start);
            let mut exact = LabelledMethod::named(name, name.parse().expect("a method"), &settings);
            let spent = Duration::try_from_secs_f64(spent).unwrap_or_default();
            exact.time_limit = Some(self.limit_for(network).saturating_sub(spent));
            self.attempt(network, problem, &exact, None, control)
        };
        let Some(path) = &checkpoint else { return attempt(0.0) };
        let is_resumed = path.exists();
        let mut ended = attempt(if is_resumed { spent } else { 0.0 })?;
        // The folder may hold another study's search, which is replaced like its solutions.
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

    /// One row, unless the study is stopped first.
    pub(super) fn measure(
        &self,
        prepared: &Prepared,
        labelled: &LabelledMethod,
        seed: u64,
        control: &Control,
    ) -> Result<Option<Measured>, BenchError> {
        let attempt = match &prepared.problem {
            Ok(problem) => {
                self.attempt(prepared.network, problem, labelled, Some(seed), control)?
            }
            Err(cause) => Some(Attempt::failed(cause.clone(), 0.0)),
        };
        let Some(Attempt { result, seconds, figures, trace }) = attempt else { return Ok(None) };
        let subject = &self.subjects[prepared.network];
        let mut run = Run {
            network: subject.name.clone(),
            nodes: subject.nodes,
            method: labelled.label.clone(),
            seed,
            status: FAILED.to_owned(),
            seconds,
            error: on_one_line(&prepared.remark),
            version: VERSION.to_owned(),
            format: Some(FORMAT),
            ..Run::default()
        };
        subject.describe(&mut run);
        if let Ok(problem) = &prepared.problem {
            run.cost_unit = on_one_line(&problem.cost_unit());
        }
        match result.and_then(|outcome| unless_contradicted(outcome, prepared.reference)) {
            Ok(outcome) => {
                run.status = outcome.status().to_string();
                run.stop_reason = outcome.stop_reason().to_string();
                run.total_power = Some(outcome.total_cost());
                run.lower_bound = outcome.lower_bound();
                run.root_bound = outcome.statistics().and_then(|statistics| statistics.root_bound);
                run.figures = figures.0;
            }
            Err(cause) => run.error = on_one_line(&cause),
        }
        prepared.reference.describe(&mut run);
        let trace = trace.filter(|_| run.total_power.is_some());
        Ok(Some(Measured { run, trace }))
    }

    /// Solves on one thread, and keeps the result if asked to. With no `seed`, it is the attempt
    /// at the optimum. Only a file that cannot be written is an error.
    fn attempt(
        &self,
        network: usize,
        problem: &Problem,
        labelled: &LabelledMethod,
        seed: Option<u64>,
        control: &Control,
    ) -> Result<Option<Attempt>, BenchError> {
        let keeper = self.keeper(network);
        let stem = seed.map_or(keep::OPTIMUM.to_owned(), |seed| keep::stem(&labelled.label, seed));
        let is_tracing = self.keeps_traces && seed.is_some();
        let seed = seed.unwrap_or(Settings::default().seed);
        let proving = keeper.as_ref().filter(|_| labelled.writes_proofs());
        let mut proof = proving.map(|keeper| keeper.create(&stem, "proof")).transpose()?;

        let limit = labelled.time_limit.or(self.time_limit);
        let mut stopwatch = Stopwatch::new(control, limit, is_tracing);
        let writer = proof.as_mut().map(|file| file as &mut (dyn Write + Send));
        let result = labelled.solve(problem, seed, writer, &mut stopwatch);
        let seconds = stopwatch.seconds();
        if control.stop_reason().is_some() {
            return Ok(None);
        }
        // Otherwise the next run would share its core.
        mpb::wait_for_highs(control);
        let (outcome, figures) = match result {
            // A full disk is the study's fault, and must not stay on record as the method's.
            Err(SolveError::Io(error)) if proof.is_some() || labelled.is_program() => {
                return Err(error.into());
            }
            Err(error) => return Ok(Some(Attempt::failed(error.to_string(), seconds))),
            Ok(answer) => answer,
        };
        if !outcome.write_errors().is_empty() {
            return Err(io::Error::other(outcome.write_errors().join("; ")).into());
        }
        if let Some(keeper) = keeper {
            proof.map(mpb_io::AtomicFile::commit).transpose()?;
            let run = mpb_io::Run::default().with_method(&labelled.label).with_seed(seed);
            keeper.write_result(&stem, problem, &outcome, run.with_seconds(seconds))?;
        }
        let trace = stopwatch.tracer().map(|tracer| tracer.finish(&outcome, seconds));
        Ok(Some(Attempt { result: Ok(outcome), seconds, figures, trace }))
    }
}

/// Two methods that contradict each other must not pass for a result.
fn unless_contradicted(outcome: Outcome, reference: Reference) -> Result<Outcome, String> {
    let pairs = [
        (reference.best_bound, Some(outcome.total_cost())),
        (outcome.lower_bound(), reference.best_known),
    ];
    match pairs
        .into_iter()
        .filter_map(|(bound, total)| bound.zip(total))
        .find(|&(bound, total)| !matches(bound, total))
    {
        Some((bound, total)) => Err(format!(
            "it contradicts what is known of the optimum: the bound {bound} is above the total \
             {total}"
        )),
        None => Ok(outcome),
    }
}
