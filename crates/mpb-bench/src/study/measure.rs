//! Making one row: a timed and checked run.

use super::keep::{self, Keeper};
use super::optimum::Prepared;
use super::{LabelledMethod, Study, VERSION};
use crate::heuristic::Figures;
use crate::reference::Reference;
use crate::run::{CONTRADICTION, FAILED, FORMAT, NO_SOLUTION, matches};
use crate::runs_csv::on_one_line;
use crate::stopwatch::Stopwatch;
use crate::{BenchError, Run};
use mpb::TracePoint;
use mpb_core::{Control, Outcome, Problem, ProblemError, SolveError};
use std::io::{self, Write};

/// One call of a method.
pub(super) struct Attempt {
    /// An outcome, or the cause of a failure.
    pub(super) result: Result<Outcome, String>,
    seconds: f64,
    cpu_seconds: f64,
    figures: Figures,
    trace: Option<Vec<TracePoint>>,
}

impl Attempt {
    fn failed(cause: String) -> Self {
        let figures = Figures::default();
        Self { result: Err(cause), seconds: 0.0, cpu_seconds: 0.0, figures, trace: None }
    }
}

/// A row, and its trace if one is kept.
pub(super) struct Measured {
    pub(super) run: Run,
    pub(super) trace: Option<Vec<TracePoint>>,
}

impl Study {
    pub(super) fn keeper(&self, network: usize) -> Option<Keeper<'_>> {
        Some(Keeper::new(self.keep.as_ref()?, &self.subjects[network], self.shard))
    }

    /// One row, unless the study is stopped first.
    pub(super) fn measure(
        &self,
        prepared: &Prepared,
        labelled: &LabelledMethod,
        seed: u64,
        control: &Control,
    ) -> Result<Option<Measured>, BenchError> {
        let keeper = self.keeper(prepared.network);
        let stem = keep::stem(&labelled.label, seed);
        if let Some(keeper) = &keeper {
            keeper.retire(&stem, prepared.reference)?;
        }
        let place = keeper.as_ref().map(|keeper| (keeper, stem.as_str()));
        let attempt = match &prepared.problem {
            Ok(problem) => self.attempt(problem, labelled, seed, place, control)?,
            Err(error) => Some(Attempt::failed(error.to_string())),
        };
        let Some(Attempt { result, seconds, cpu_seconds, figures, trace }) = attempt else {
            return Ok(None);
        };
        let subject = &self.subjects[prepared.network];
        let mut run = Run {
            network: subject.name.clone(),
            nodes: subject.nodes,
            method: labelled.label.clone(),
            seed,
            status: FAILED.to_owned(),
            seconds,
            cpu_seconds: Some(cpu_seconds),
            error: on_one_line(&prepared.remark),
            version: VERSION.to_owned(),
            format: Some(FORMAT),
            ..Run::default()
        };
        subject.describe(&mut run);
        if let Ok(problem) = &prepared.problem {
            run.cost_unit = on_one_line(&problem.cost_unit());
        }
        if prepared.problem.as_ref().is_err_and(ProblemError::is_infeasible) {
            run.stop_reason = NO_SOLUTION.to_owned();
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

    /// Solves on one thread. With a `place`, its keeper keeps the result under its stem. Only a file
    /// that cannot be written is an error.
    pub(super) fn attempt(
        &self,
        problem: &Problem,
        labelled: &LabelledMethod,
        seed: u64,
        place: Option<(&Keeper, &str)>,
        control: &Control,
    ) -> Result<Option<Attempt>, BenchError> {
        let proving = place.filter(|_| labelled.writes_proofs());
        let mut proof = proving.map(|(keeper, stem)| keeper.create(stem, "proof")).transpose()?;

        let limit = labelled.time_limit.or(self.time_limit);
        let mut stopwatch = Stopwatch::new(control, limit, self.keeps_traces);
        let writer = proof.as_mut().map(|file| file as &mut (dyn Write + Send));
        let result = labelled.solve(problem, seed, writer, &mut stopwatch);
        let seconds = stopwatch.seconds();
        let cpu_seconds = stopwatch.cpu_seconds();
        if control.stop_reason().is_some() {
            return Ok(None);
        }
        let (outcome, figures) = match result {
            // A full disk is the study's fault, and must not stay on record as the method's.
            Err(SolveError::Io(error)) if proof.is_some() || labelled.is_program() => {
                return Err(error.into());
            }
            Err(error) => {
                return Ok(Some(Attempt {
                    seconds,
                    cpu_seconds,
                    ..Attempt::failed(error.to_string())
                }));
            }
            Ok(answer) => answer,
        };
        if !outcome.write_errors().is_empty() {
            return Err(io::Error::other(outcome.write_errors().join("; ")).into());
        }
        if let Some((keeper, stem)) = place {
            proof.map(mpb_io::AtomicFile::commit).transpose()?;
            let run = mpb_io::Run::default().with_method(&labelled.label).with_seed(seed);
            keeper.write_result(stem, problem, &outcome, run.with_seconds(seconds))?;
        }
        let trace = stopwatch.tracer().map(|tracer| tracer.finish(&outcome, seconds));
        Ok(Some(Attempt { result: Ok(outcome), seconds, cpu_seconds, figures, trace }))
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
        Some((bound, total)) => {
            Err(format!("{CONTRADICTION}: the bound {bound} is above the total {total}"))
        }
        None => Ok(outcome),
    }
}
