//! A study of built-in methods, programs and Python functions.

use crate::error::{bad_input, raised, raised_in_study};
use crate::network::Network;
use crate::problem::Problem;
use crate::settings::{from_keywords, time_limit};
use crate::solved::Solved;
use crate::worker::{Caller, Worker};
use mpb::{Control, Settings, Solution, SolveError};
use mpb_bench::{Program, Study};
use pyo3::prelude::*;
use serde::Deserialize;
use std::path::PathBuf;
use std::sync::Arc;

#[derive(FromPyObject)]
pub(crate) enum Entrant {
    Name(String),
    Command(Vec<String>),
    /// It is given a problem, a seed and the seconds left, and returns a `Solved` or the cause of
    /// its failure.
    Function(Py<PyAny>),
}

#[derive(Deserialize)]
struct StudyKeywords {
    out: PathBuf,
    nodes: Vec<usize>,
    network_seeds: Vec<u64>,
    side: f64,
    layouts: Vec<String>,
    kappas: Vec<f64>,
    destination_counts: Vec<Option<usize>>,
    seeds: Vec<u64>,
    time_limit: Option<f64>,
    optimum_limit: Option<f64>,
    threads: Option<usize>,
    shard: String,
    keep: Option<PathBuf>,
    retry_failed: bool,
}

#[pyfunction]
pub(crate) fn run_study(
    py: Python,
    entrants: Vec<(String, Entrant)>,
    networks: Vec<(String, PyRef<Network>, Bound<PyAny>)>,
    keywords: &Bound<PyAny>,
    settings: &Bound<PyAny>,
    progress: Option<Py<PyAny>>,
) -> PyResult<()> {
    let (plan, worker) = (from_keywords::<StudyKeywords>(keywords)?, Worker::new());
    let mut study = Study::default();
    add_entrants(&mut study, entrants, &from_keywords(settings)?, &worker.caller)?;
    for (name, network, keywords) in networks {
        let (Network { network, input, .. }, options) = network.with_options(&keywords)?;
        study.add_network(&name, network, &options, &input);
    }
    for (layout, &nodes) in
        plan.layouts.iter().flat_map(|it| plan.nodes.iter().map(move |nodes| (it, nodes)))
    {
        let layout = layout.parse().map_err(bad_input)?;
        // The options depend on the kind of network, and not on its size.
        let sample = Network::from(mpb::generate(layout, 1, plan.side, 1).map_err(raised)?);
        let (sample, options) = sample.with_options(keywords)?;
        study.sensitivity = sample.input.sensitivity;
        study.add_generated(layout, nodes, plan.side, plan.network_seeds.clone(), &options);
    }
    (study.seeds, study.kappas, study.destination_counts) =
        (plan.seeds, plan.kappas, plan.destination_counts);
    (study.keep, study.retries_failures) = (plan.keep, plan.retry_failed);
    study.shard = plan.shard.parse().map_err(raised_in_study)?;
    study.time_limit = time_limit(plan.time_limit)?;
    study.optimum_limit = time_limit(plan.optimum_limit)?.unwrap_or(study.optimum_limit);

    let (caller, progress) = (worker.caller.clone(), progress.map(Arc::new));
    let (runs, interrupt) = worker.run(py, move || {
        study.run(&plan.out, &caller.control(plan.threads), |state| {
            if let Some(progress) = progress.clone() {
                caller.ask(move |py| progress.call1(py, (state.runs_done, state.runs)).map(drop));
            }
        })
    })?;
    runs.map_err(raised_in_study)?;
    interrupt.map_or(Ok(()), Err)
}

fn add_entrants(
    study: &mut Study,
    entrants: Vec<(String, Entrant)>,
    settings: &Settings,
    caller: &Caller,
) -> PyResult<()> {
    for (label, entrant) in entrants {
        match entrant {
            Entrant::Name(name) => {
                study.add_variant(&label, name.parse().map_err(raised)?, settings)
            }
            Entrant::Command(words) => {
                study.add_program(&label, Program::new(words).map_err(raised_in_study)?)
            }
            Entrant::Function(function) => {
                let (function, caller) = (Arc::new(function), caller.clone());
                study.add_serial_heuristic(&label, move |problem, seed, control| {
                    call(function.clone(), &caller, problem, seed, control)
                });
            }
        }
    }
    Ok(())
}

fn call(
    function: Arc<Py<PyAny>>,
    caller: &Caller,
    problem: &mpb::Problem,
    seed: u64,
    control: &Control,
) -> Result<Solution, SolveError> {
    let mut origin = Network::from(problem.network().clone());
    origin.input.sensitivity = problem.network().sensitivity();
    let seconds = control.time_left().map(|left| left.as_secs_f64());
    let arguments = (Problem::assemble(problem.clone(), origin), seed, seconds);
    let answer = caller.ask(move |py| {
        let answer = function.call1(py, arguments)?.into_bound(py);
        Ok(match answer.cast::<Solved>() {
            Ok(solved) => Ok(solved.get().solved.outcome().solution().clone()),
            Err(_) => Err(answer.to_string()),
        })
    });
    answer.recv().unwrap_or_else(|_| Err("it was stopped".to_owned())).map_err(SolveError::Failed)
}

#[pyclass(frozen, module = "mpb._mpb")]
pub(crate) struct Report(mpb_bench::Report);

#[pymethods]
impl Report {
    #[new]
    fn of_file(path: PathBuf) -> PyResult<Self> {
        mpb_bench::summarise_file(path).map(Self).map_err(raised_in_study)
    }

    fn text(&self) -> String {
        self.0.to_string()
    }

    fn csv(&self, name: &str) -> Option<String> {
        self.0.csv(name)
    }

    fn latex(&self, name: &str) -> Option<String> {
        self.0.latex(name)
    }

    fn write_to(&self, folder: PathBuf) -> PyResult<()> {
        self.0.write_to(folder).map_err(raised_in_study)
    }
}
