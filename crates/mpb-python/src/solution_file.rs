//! A result or another program's solution, as it is read.

use crate::error::raised;
use pyo3::prelude::*;

#[pyclass(frozen, module = "mpb._mpb")]
pub(crate) struct SolutionFile(pub(crate) mpb::SolutionFile);

#[pymethods]
impl SolutionFile {
    #[new]
    pub(crate) fn parse(py: Python, name: &str, bytes: &[u8]) -> PyResult<Self> {
        py.detach(|| mpb::SolutionFile::parse(name, bytes)).map(Self).map_err(raised)
    }
}
