//! A study of built-in methods, programs and Python functions.

use crate::error::{bad_input, raised, raised_in_study};
use crate::keywords::{Given, from_keywords, time_limit};
use crate::labelled::LabelledMethod;
use crate::network::Network;
use crate::worker::Worker;
use mpb_bench::Study;
use pyo3::prelude::*;
use serde::Deserialize;
use std::path::PathBuf;
use std::sync::Arc;

#[derive(Deserialize)]
struct StudyKeywords {
    out: PathBuf,
    nodes: Vec<usize>,
    network_seeds: Vec<u64>,
    side: f64,
    integer: bool,
    layouts: Vec<String>,
    kappas: Vec<f64>,
    destination_counts: Vec<Option<usize>>,
    seeds: Vec<u64>,
    time_limit: Option<f64>,
    optimum_limit: Option<f64>,
    threads: Option<usize>,
    shard: String,
    keep: Option<PathBuf>,
    trace: bool,
    retry_failed: bool,
    redo: Vec<String>,
    unchanged: Vec<String>,
}

/// Gives the warnings on its runs.
#[pyfunction]
pub(crate) fn run_study(
    py: Python,
    methods: Vec<LabelledMethod>,
    networks: Vec<(String, PyRef<Network>)>,
    given: &Given,
    keywords: &Bound<PyAny>,
    progress: Option<Py<PyAny>>,
) -> PyResult<Vec<String>> {
    let plan = from_keywords::<StudyKeywords>(keywords)?;
    let worker = Worker::new();
    let mut study = Study::default();
    for method in methods {
        method.add_to(&mut study, &worker.caller)?;
    }
    study.has_whole_coordinates = plan.integer;
    for (name, network) in networks {
        let mut reading = network.0.clone();
        let options = given.0.options_for(&mut reading).map_err(raised)?;
        study.add_network(&name, reading.network, &options, &reading.input);
    }
    for layout in &plan.layouts {
        let layout = mpb::parse_choice(layout).map_err(bad_input)?;
        for &nodes in &plan.nodes {
            let seeds = plan.network_seeds.clone();
            let added = study.add_generated_with(layout, nodes, plan.side, seeds, &given.0);
            added.map_err(raised_in_study)?;
        }
    }
    study.seeds = plan.seeds;
    study.kappas = plan.kappas;
    study.destination_counts = plan.destination_counts;
    study.keep = plan.keep;
    study.keeps_traces = plan.trace;
    study.retries_failures = plan.retry_failed;
    study.redo = plan.redo;
    study.unchanged = plan.unchanged;
    study.shard = plan.shard.parse().map_err(raised_in_study)?;
    study.time_limit = time_limit(plan.time_limit)?;
    study.optimum_limit = time_limit(plan.optimum_limit)?.unwrap_or(study.optimum_limit);

    let caller = worker.caller.clone();
    let progress = progress.map(Arc::new);
    let (runs, interrupt) = worker.run(py, move || {
        study.run(&plan.out, &caller.control(plan.threads), |state| {
            if let Some(progress) = progress.clone().filter(|_| !state.is_replaying) {
                caller.ask(move |py| progress.call1(py, (state.runs_done, state.runs)).map(drop));
            }
        })
    })?;
    let runs = runs.map_err(raised_in_study)?;
    interrupt.map_or_else(|| Ok(mpb_bench::warnings(&runs)), Err)
}
