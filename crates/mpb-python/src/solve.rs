//! Running a method.

use crate::error::raised;
use crate::keywords::{Settings, from_keywords, time_limit};
use crate::problem::Problem;
use crate::solved::Solved;
use crate::solver_log::Printing;
use crate::start::Start;
use crate::worker::Worker;
use mpb::{AtomicFile, Feature, FilesInUse, Method, Solver};
use pyo3::prelude::*;
use serde::Deserialize;
use std::path::PathBuf;

/// The keywords of one solve that are not options.
#[derive(Deserialize)]
struct RunKeywords {
    method: String,
    time_limit: Option<f64>,
    seed: u64,
    checkpoint: Option<PathBuf>,
    threads: Option<usize>,
    proof: Option<PathBuf>,
    start_file: Option<PathBuf>,
    trace_file: Option<PathBuf>,
    trace: bool,
    log: bool,
}

/// Also says whether Ctrl-C was pressed.
#[pyfunction]
pub(crate) fn solve(
    py: Python,
    problem: &Problem,
    keywords: &Bound<PyAny>,
    settings: &Settings,
    start: Option<&Start>,
) -> PyResult<(Solved, bool)> {
    let run: RunKeywords = from_keywords(keywords)?;
    let method: Method = run.method.parse().map_err(raised)?;
    let alone = std::slice::from_ref(&method);
    for (feature, is_given) in [
        (Feature::Start, start.is_some()),
        (Feature::Proof, run.proof.is_some()),
        (Feature::Log, run.log),
    ] {
        if is_given {
            feature.require(alone).map_err(raised)?;
        }
    }
    let mut settings = settings.0.clone().with_seed(run.seed);
    settings.checkpoint = run.checkpoint;

    let mut files = FilesInUse::default();
    if let Some(start_file) = &run.start_file {
        files.add_input(start_file);
    }
    for output in [&run.proof, &settings.checkpoint, &run.trace_file].into_iter().flatten() {
        files.add_output(output).map_err(raised)?;
        problem.instance.ensure_free(output).map_err(raised)?;
    }
    let trace_file = run.trace_file.map(AtomicFile::create).transpose().map_err(raised)?;

    let worker = Worker::new();
    let _printing = run.log.then(|| Printing::by(&worker.caller));
    let control = worker.caller.control(run.threads);
    let mut solver =
        Solver::new(method).with_settings(settings).with_control(control).with_trace(run.trace);
    if let Some(limit) = time_limit(run.time_limit)? {
        solver = solver.with_time_limit(limit);
    }
    if let Some(start) = start {
        solver = solver.with_start(start.0.clone());
    }
    let instance = problem.instance.clone();
    let (solved, interrupt) = worker.run(py, move || match run.proof {
        Some(path) => solver.solve_with_proof_file(&instance, path),
        None => solver.solve(&instance),
    })?;
    let solved = Solved::of(problem, solved)?;
    if let Some(mut file) = trace_file {
        mpb::write_trace(&mut file, solved.solved.trace().unwrap_or_default())?;
        file.commit()?;
    }
    Ok((solved, interrupt.is_some()))
}
