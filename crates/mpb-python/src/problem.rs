//! A network with its options applied.

use crate::error::{all_worded, raised};
use crate::keywords::{Given, from_keywords};
use crate::network::Network;
use crate::solution_file::SolutionFile;
use mpb::Instance;
use numpy::{PyArray1, PyReadwriteArray2};
use pyo3::prelude::*;

#[pyclass(frozen, module = "mpb._mpb")]
#[derive(Clone)]
pub(crate) struct Problem {
    pub(crate) instance: Instance,
}

#[pymethods]
impl Problem {
    /// The problem that is `given`, or that a `solution` to be checked says that it solves.
    #[staticmethod]
    fn of(
        py: Python,
        network: &Network,
        given: &Given,
        solution: Option<&SolutionFile>,
    ) -> PyResult<Self> {
        let reading = network.0.clone();
        let instance = py.detach(|| match solution {
            Some(solution) => given.0.instance_for(reading, &solution.0),
            None => given.0.instance(reading),
        });
        Ok(Self { instance: instance.map_err(raised)? })
    }

    #[getter]
    fn network(&self) -> Network {
        Network(self.instance.reading())
    }

    /// What to tell whoever has just made it.
    #[getter]
    fn notes(&self) -> Vec<String> {
        all_worded(self.instance.notes())
    }

    #[new]
    fn restore(network: &Network, options: &Bound<PyAny>) -> PyResult<Self> {
        let options = from_keywords(options)?;
        let make = |network| Ok(mpb::Problem::new(network, &options)?);
        Ok(Self { instance: Instance::of_reading(network.0.clone(), make).map_err(raised)? })
    }

    fn __getnewargs__<'py>(&self, py: Python<'py>) -> PyResult<(Network, Bound<'py, PyAny>)> {
        Ok((self.network(), self.options(py)?))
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

    fn unreachable(&self) -> Vec<usize> {
        self.instance.problem().unreachable().iter().map(|node| node.index()).collect()
    }

    /// Python makes the matrix, so that one too large is a `MemoryError`.
    fn fill_costs(&self, py: Python, mut matrix: PyReadwriteArray2<f64>) -> PyResult<()> {
        let problem = self.instance.problem();
        let cells = matrix.as_slice_mut()?;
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
