//! A result or another program's solution, as it is read.

use crate::error::raised;
use crate::network::Network;
use crate::problem::Problem;
use pyo3::prelude::*;
use std::path::PathBuf;

#[pyclass(frozen, module = "mpb._mpb")]
pub(crate) struct SolutionFile(pub(crate) mpb::SolutionFile);

#[pymethods]
impl SolutionFile {
    #[new]
    pub(crate) fn parse(py: Python, name: &str, bytes: &[u8]) -> PyResult<Self> {
        py.detach(|| mpb::SolutionFile::parse(name, bytes)).map(Self).map_err(raised)
    }

    /// How a whole result says to read its network; none for any other solution.
    fn read_options<'py>(
        &self,
        py: Python<'py>,
        network: PathBuf,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let input = self.0.result().map(|saved| saved.input_for(network));
        Ok(input.map(|input| pythonize::pythonize(py, &input)).transpose()?)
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
