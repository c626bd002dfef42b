//! Running a method.

use crate::error::raised;
use crate::problem::Problem;
use crate::settings::{from_keywords, time_limit};
use crate::solved::Solved;
use crate::solver_log::Printing;
use crate::worker::Worker;
use mpb::{AtomicFile, Method, Settings, Solver};
use pyo3::prelude::*;
use serde::Deserialize;
use std::path::PathBuf;

/// The keywords of one solve that are not [`Settings`].
#[derive(Deserialize)]
struct RunKeywords {
    method: String,
    time_limit: Option<f64>,
    threads: Option<usize>,
    proof: Option<PathBuf>,
    log: bool,
}

/// Also says whether Ctrl-C was pressed.
#[pyfunction]
pub(crate) fn solve(
    py: Python,
    problem: &Problem,
    keywords: &Bound<PyAny>,
    settings: &Bound<PyAny>,
    start: Option<&Solved>,
) -> PyResult<(Solved, bool)> {
    let run: RunKeywords = from_keywords(keywords)?;
    let methods = [run.method.parse::<Method>().map_err(raised)?];
    let asked = [("start", start.is_some()), ("proof", run.proof.is_some()), ("log", run.log)];
    for (name, is_given) in asked {
        if is_given {
            Method::ensure_any_takes(&methods, name).map_err(raised)?;
        }
    }
    let mut settings: Settings = from_keywords(settings)?;
    settings.start = start.map(|start| start.solved.outcome().solution().clone());

    let (worker, [method]) = (Worker::new(), methods);
    let _printing = run.log.then(|| Printing::by(&worker.caller));
    let solver = Solver::new(method)
        .with_settings(settings)
        .with_control(worker.caller.control(run.threads));
    let solver = time_limit(run.time_limit)?.into_iter().fold(solver, Solver::with_time_limit);
    let (instance, proof) =
        (problem.instance.clone(), run.proof.map(AtomicFile::create).transpose()?);
    let (solved, interrupt) = worker.run(py, move || {
        let Some(mut proof) = proof else { return solver.solve(&instance) };
        let solved = solver.solve_with_proof(&instance, &mut proof)?;
        proof.commit()?;
        Ok(solved)
    })?;
    Ok((Solved::of(problem, solved)?, interrupt.is_some()))
}
