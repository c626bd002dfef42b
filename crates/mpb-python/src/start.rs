//! An earlier plan to start from.

use crate::error::raised;
use crate::problem::Problem;
use crate::solution_file::SolutionFile;
use crate::solved::Solved;
use pyo3::prelude::*;

#[pyclass(frozen, module = "mpb._mpb")]
pub(crate) struct Start(pub(crate) mpb::Start);

#[pymethods]
impl Start {
    #[staticmethod]
    fn of_file(py: Python, problem: &Problem, file: &SolutionFile) -> PyResult<Self> {
        let start = py.detach(|| mpb::Start::from_file(&file.0, problem.instance.problem()));
        start.map(Self).map_err(raised)
    }

    #[staticmethod]
    fn of_solved(solved: &Solved) -> Self {
        let solution = solved.solved.outcome().solution().clone();
        Self(mpb::Start::from_solution(solution, solved.solved.problem()))
    }

    fn notes(&self) -> Vec<String> {
        self.0.notes().to_vec()
    }
}
