//! A checked result.

use crate::error::{bad_input, raised};
use crate::keywords::time_limit;
use crate::problem::Problem;
use crate::solution_file::SolutionFile;
use crate::worker::interruptibly;
use mpb::{Node, Proposal, ResultFormat, Solver, TracePoint};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};

#[pyclass(frozen, module = "mpb._mpb")]
pub(crate) struct Solved {
    pub(crate) solved: mpb::Solved,
    #[pyo3(get)]
    pub(crate) problem: Problem,
}

#[derive(IntoPyObject)]
struct Figures {
    total_power: f64,
    total_cost: f64,
    status: String,
    lower_bound: Option<f64>,
    gap: Option<f64>,
    lifetime: Option<f64>,
    lifetime_unit: Option<String>,
    stop_reason: String,
    method: String,
    seed: u64,
    seconds: f64,
}

#[derive(IntoPyObject)]
struct Excess {
    at_least: f64,
    at_most: f64,
    optimum: Option<f64>,
    best_known: f64,
    best_bound: f64,
    description: String,
}

/// Nodes are given by their places.
#[derive(IntoPyObject)]
struct WeakPoints {
    roles: Vec<&'static str>,
    cuts_off: Option<Vec<usize>>,
    worst_loss: Option<usize>,
    cannot_answer: Option<Vec<usize>>,
}

type Change<'s> = (&'s str, Option<f64>, Option<f64>);
type Array<'py, T> = Bound<'py, PyArray1<T>>;

impl Solved {
    pub(crate) fn of(problem: &Problem, solved: Result<mpb::Solved, mpb::Error>) -> PyResult<Self> {
        Ok(Self { solved: solved.map_err(raised)?, problem: problem.clone() })
    }
}

#[pymethods]
impl Solved {
    /// A negative parent is none.
    #[staticmethod]
    fn of_proposal(
        py: Python,
        problem: &Problem,
        powers: Option<PyReadonlyArray1<f64>>,
        parents: Option<PyReadonlyArray1<i64>>,
    ) -> PyResult<Self> {
        let powers = powers.map(|powers| powers.as_array().to_vec());
        // A place past the last node stays past it, for the check to refuse.
        let past = problem.instance.problem().node_count();
        let parent = |&at: &i64| usize::try_from(at).ok().map(|at| Node::new(at.min(past)));
        let tree = parents
            .map(|parents| Proposal::from_parents(parents.as_array().iter().map(parent).collect()));
        let proposal = match (tree, powers) {
            (Some(tree), powers) => powers.into_iter().fold(tree, Proposal::with_powers),
            (None, Some(powers)) => Proposal::from_powers(powers),
            (None, None) => return Err(bad_input("a solution needs powers or parents")),
        };
        Self::of(
            problem,
            py.detach(|| mpb::Solved::from_proposal(problem.instance.clone(), &proposal)),
        )
    }

    #[staticmethod]
    fn of_file(py: Python, problem: &Problem, file: &SolutionFile) -> PyResult<Self> {
        Self::of(problem, py.detach(|| mpb::Solved::from_file(problem.instance.clone(), &file.0)))
    }

    #[new]
    fn restore(py: Python, problem: &Problem, json: &str) -> PyResult<Self> {
        Self::of_file(py, problem, &SolutionFile::parse(py, "the pickle", json.as_bytes())?)
    }

    fn __getnewargs__(&self, py: Python) -> PyResult<(Problem, String)> {
        Ok((self.problem.clone(), self.text(py, "json")?))
    }

    /// Seconds, total and bound, with NaN for none.
    fn trace(&self) -> Option<Vec<[f64; 3]>> {
        let row = |it: &TracePoint| [it.seconds, it.total_cost, it.lower_bound.unwrap_or(f64::NAN)];
        Some(self.solved.trace()?.iter().map(row).collect())
    }

    /// Each id, with its power before and after.
    fn changes(&self) -> Option<Vec<Change<'_>>> {
        let changes = self.solved.run().changes.as_ref()?;
        Some(changes.iter().map(|change| (&*change.id, change.before, change.after)).collect())
    }

    fn figures(&self) -> Figures {
        let outcome = self.solved.outcome();
        let plan = self.solved.plan();
        let run = self.solved.run();
        Figures {
            total_power: plan.total_power(),
            total_cost: outcome.total_cost(),
            status: outcome.status().to_string(),
            lower_bound: outcome.lower_bound(),
            gap: outcome.gap(),
            lifetime: plan.lifetime().map(|(_, time)| time),
            lifetime_unit: plan.problem().lifetime_unit(),
            stop_reason: outcome.stop_reason().to_string(),
            method: run.method.clone(),
            seed: run.seed,
            seconds: run.seconds,
        }
    }

    fn statistics<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        Ok(pythonize::pythonize(py, &self.solved.outcome().statistics())?)
    }

    fn notes(&self) -> Vec<String> {
        let write_errors = self.solved.outcome().write_errors();
        self.solved.notes().iter().chain(write_errors).cloned().collect()
    }

    fn powers<'py>(&self, py: Python<'py>) -> Array<'py, f64> {
        PyArray1::from_slice(py, self.solved.plan().powers())
    }

    /// Each node's parent, hops and the destinations that it serves, with -1 for none.
    fn tree<'py>(&self, py: Python<'py>) -> [Array<'py, i64>; 3] {
        let plan = self.solved.plan();
        let column = |value: &dyn Fn(Node) -> Option<usize>| {
            PyArray1::from_iter(
                py,
                plan.problem().nodes().map(|node| value(node).map_or(-1, |it| it as i64)),
            )
        };
        [
            column(&|node| plan.solution().parent(node).map(Node::index)),
            column(&|node| plan.hops(node)),
            column(&|node| Some(plan.serves(node))),
        ]
    }

    fn weak_points(&self, py: Python) -> WeakPoints {
        py.detach(|| {
            let plan = self.solved.plan();
            let nodes = plan.problem().nodes();
            let places = |nodes: Vec<Node>| nodes.into_iter().map(Node::index).collect();
            WeakPoints {
                roles: nodes.clone().map(|node| plan.role(node).into()).collect(),
                cuts_off: nodes.map(|node| plan.cuts_off(node)).collect(),
                worst_loss: plan.worst_loss().map(Node::index),
                cannot_answer: plan.cannot_answer().map(places),
            }
        })
    }

    /// What a file with this extension would hold.
    fn text(&self, py: Python, extension: &str) -> PyResult<String> {
        let format = ResultFormat::from_path(&Path::new("result").with_extension(extension));
        let format = format.ok_or_else(|| bad_input("no such format"))?;
        let mut text = Vec::new();
        py.detach(|| self.solved.write_to(&mut text, format))?;
        Ok(String::from_utf8(text)?)
    }

    fn write(&self, py: Python, path: PathBuf) -> PyResult<()> {
        py.detach(|| self.solved.write(path)).map_err(raised)
    }

    fn with_proof(&self, py: Python, path: PathBuf) -> PyResult<Self> {
        let solved = self.solved.clone();
        let proof = BufReader::new(File::open(path)?);
        let solved = interruptibly(py, move |_| solved.with_proof(proof).map_err(raised))?;
        Ok(Self { solved, problem: self.problem.clone() })
    }

    fn excess(&self, py: Python, seconds: Option<f64>) -> PyResult<Excess> {
        let solver =
            time_limit(seconds)?.into_iter().fold(Solver::default(), Solver::with_time_limit);
        let solved = self.solved.clone();
        let excess = interruptibly(py, move |control| {
            solver.with_control(control).excess(&solved).map_err(raised)
        })?;
        Ok(Excess {
            at_least: excess.at_least(),
            at_most: excess.at_most(),
            optimum: excess.optimum(),
            best_known: excess.best_known(),
            best_bound: excess.best_bound(),
            description: excess.to_string(),
        })
    }
}
