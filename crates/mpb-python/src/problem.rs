//! A network with its options applied.

use crate::error::{raised, worded};
use crate::network::Network;
use mpb::{Instance, Options};
use numpy::{PyArray1, PyReadwriteArray2};
use pyo3::prelude::*;

#[pyclass(frozen, module = "mpb._mpb")]
#[derive(Clone)]
pub(crate) struct Problem {
    pub(crate) instance: Instance,
    #[pyo3(get)]
    network: Network,
    /// What to tell whoever has just made it.
    #[pyo3(get)]
    notes: Vec<String>,
}

impl Problem {
    /// `origin` tells where the problem's network came from.
    pub(crate) fn assemble(problem: mpb::Problem, origin: Network) -> Self {
        let network = Network { network: problem.network().clone(), ..origin };
        let mut instance = Instance::new(problem).with_file(&network.name, network.input.clone());
        for file in &network.files {
            instance = instance.with_input_file(file);
        }
        Self { instance, network, notes: Vec::new() }
    }

    fn build(py: Python, network: Network, options: &Options) -> PyResult<Self> {
        let problem = py.detach(|| mpb::Problem::new(network.network.clone(), options));
        let notes = options.notes(&network.network).into_iter().map(worded).collect();
        Ok(Self { notes, ..Self::assemble(problem.map_err(raised)?, network) })
    }
}

#[pymethods]
impl Problem {
    #[new]
    pub(crate) fn new(py: Python, network: &Network, keywords: &Bound<PyAny>) -> PyResult<Self> {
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

    fn sources<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<i64>> {
        let sources = self.instance.problem().sources();
        PyArray1::from_iter(py, sources.iter().map(|node| node.index() as i64))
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
}
