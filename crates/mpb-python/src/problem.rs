//! A problem, and what can be done with one: solving it, and checking a solution.

use crate::error::{bad_input, raised};
use crate::network::Network;
use crate::settings::{MethodKeywords, from_keywords, require, time_limit};
use crate::solved::Solved;
use crate::solver_log::Printing;
use crate::worker::Worker;
use mpb::{AtomicFile, Feature, Instance, Method, Node, Options, Proposal, Solver};
use numpy::{PyArray1, PyReadonlyArray1, PyReadwriteArray2};
use pyo3::prelude::*;
use serde::Deserialize;
use std::path::PathBuf;

#[pyclass(frozen, module = "mpb._mpb")]
#[derive(Clone)]
pub(crate) struct Problem {
    pub(crate) instance: Instance,
    #[pyo3(get)]
    network: Network,
}

/// The keywords of one solve.
#[derive(Deserialize)]
struct RunKeywords {
    method: String,
    seed: u64,
    time_limit: Option<f64>,
    threads: Option<usize>,
    proof: Option<PathBuf>,
    checkpoint: Option<PathBuf>,
    log: bool,
}

impl Problem {
    /// `origin` tells where the problem's network came from.
    pub(crate) fn assemble(problem: mpb::Problem, origin: Network) -> Self {
        let network = Network { network: problem.network().clone(), ..origin };
        Self {
            instance: Instance::new(problem).with_file(&network.name, network.input.clone()),
            network,
        }
    }

    fn build(py: Python, network: Network, options: &Options) -> PyResult<Self> {
        let problem = py.detach(|| mpb::Problem::new(network.network.clone(), options));
        Ok(Self::assemble(problem.map_err(raised)?, network))
    }

    fn solved(&self, solved: Result<mpb::Solved, mpb::Error>) -> PyResult<Solved> {
        Ok(Solved { solved: solved.map_err(raised)?, problem: self.clone() })
    }
}

#[pymethods]
impl Problem {
    #[new]
    fn new(py: Python, network: &Network, keywords: &Bound<PyAny>) -> PyResult<Self> {
        let (network, options) = network.with_options(keywords)?;
        Self::build(py, network, &options)
    }

    fn __getnewargs__<'py>(&self, py: Python<'py>) -> PyResult<(Network, Bound<'py, PyAny>)> {
        Ok((self.network.clone(), self.options(py)?))
    }

    fn options<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        Ok(pythonize::pythonize(py, self.instance.problem().options())?)
    }

    fn describe(&self) -> String {
        mpb::describe_problem(self.instance.problem())
    }

    #[getter]
    fn source(&self) -> usize {
        self.instance.problem().source().index()
    }

    fn destinations<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<i64>> {
        PyArray1::from_iter(
            py,
            self.instance.problem().destinations().map(|node| node.index() as i64),
        )
    }

    /// Python makes the matrix, so that one too large is a `MemoryError`.
    fn fill_costs(&self, py: Python, mut matrix: PyReadwriteArray2<f64>) -> PyResult<()> {
        let (problem, cells) = (self.instance.problem(), matrix.as_slice_mut()?);
        let pairs = problem.nodes().flat_map(|from| problem.nodes().map(move |to| (from, to)));
        py.detach(|| {
            cells
                .iter_mut()
                .zip(pairs)
                .for_each(|(cell, (from, to))| *cell = problem.cost(from, to))
        });
        Ok(())
    }

    /// Also says whether Ctrl-C was pressed.
    fn solve(
        &self,
        py: Python,
        keywords: &Bound<PyAny>,
        start: Option<&Solved>,
    ) -> PyResult<(Solved, bool)> {
        let run: RunKeywords = from_keywords(keywords)?;
        let methods = [run.method.parse::<Method>().map_err(raised)?];
        let mut settings = from_keywords::<MethodKeywords>(keywords)?.settings(&methods)?;
        let asked = [
            (Feature::Start, "start", start.is_some()),
            (Feature::Proof, "proof", run.proof.is_some()),
            (Feature::Checkpoint, "checkpoint", run.checkpoint.is_some()),
            (Feature::Log, "log", run.log),
        ];
        require(&methods, asked)?;
        (settings.seed, settings.checkpoint) = (run.seed, run.checkpoint);
        settings.start = start.map(|start| start.solved.outcome().solution().clone());

        let (worker, [method]) = (Worker::new(), methods);
        let _printing = run.log.then(|| Printing::by(&worker.caller));
        let solver = Solver::new(method)
            .with_settings(settings)
            .with_control(worker.caller.control(run.threads));
        let solver = time_limit(run.time_limit)?.into_iter().fold(solver, Solver::with_time_limit);
        let (instance, proof) =
            (self.instance.clone(), run.proof.map(AtomicFile::create).transpose()?);
        let (solved, interrupt) = worker.run(py, move || {
            let Some(mut proof) = proof else { return solver.solve(&instance) };
            let solved = solver.solve_with_proof(&instance, &mut proof)?;
            proof.commit()?;
            Ok(solved)
        })?;
        Ok((self.solved(solved)?, interrupt.is_some()))
    }

    /// A negative parent is none.
    fn check(
        &self,
        py: Python,
        powers: Option<PyReadonlyArray1<f64>>,
        parents: Option<PyReadonlyArray1<i64>>,
    ) -> PyResult<Solved> {
        let powers = powers.map(|powers| powers.as_array().to_vec());
        // A place past the last node stays past it, for the check to refuse.
        let past = self.instance.problem().node_count();
        let parent = |&at: &i64| usize::try_from(at).ok().map(|at| Node::new(at.min(past)));
        let tree = parents
            .map(|parents| Proposal::from_parents(parents.as_array().iter().map(parent).collect()));
        let proposal = match (tree, powers) {
            (Some(tree), powers) => powers.into_iter().fold(tree, Proposal::with_powers),
            (None, Some(powers)) => Proposal::from_powers(powers),
            (None, None) => return Err(bad_input("a solution needs powers or parents")),
        };
        self.solved(py.detach(|| mpb::Solved::from_proposal(self.instance.clone(), &proposal)))
    }

    pub(crate) fn verify(&self, py: Python, file: &SolutionFile) -> PyResult<Solved> {
        self.solved(py.detach(|| mpb::Solved::from_file(self.instance.clone(), &file.0)))
    }
}

#[pyclass(frozen, module = "mpb._mpb")]
pub(crate) struct SolutionFile(mpb::SolutionFile);

#[pymethods]
impl SolutionFile {
    #[new]
    pub(crate) fn parse(py: Python, name: &str, bytes: &[u8]) -> PyResult<Self> {
        py.detach(|| mpb::SolutionFile::parse(name, bytes)).map(Self).map_err(raised)
    }

    /// How a whole result says to read its network; none for any other solution.
    fn read_options<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        Ok(self.0.result().map(|saved| pythonize::pythonize(py, &saved.run().input)).transpose()?)
    }

    /// The problem that a whole result solves on `network`, which must have any `keywords` too; or
    /// else the one that they make.
    fn problem(&self, py: Python, network: &Network, keywords: &Bound<PyAny>) -> PyResult<Problem> {
        let Some(saved) = self.0.result() else { return Problem::new(py, network, keywords) };
        let input = saved.run().input;
        let network = network.with_sensitivity(input.sensitivity)?;
        let (wanted, options) = network.with_options(keywords)?;
        let problem = saved.problem(network.network.clone()).map_err(raised)?;
        let mut wanted_input = mpb::ReadOptions::default();
        wanted_input.sensitivity = wanted.input.sensitivity;
        mpb::SavedResult::verify_options(&problem, &input, &options, &wanted_input)
            .map_err(raised)?;
        Ok(Problem::assemble(problem, network))
    }
}
