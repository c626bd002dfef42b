//! What a study found, and the check of what it kept.

use crate::error::raised_in_study;
use crate::worker::interruptibly;
use mpb_bench::SummaryParameters;
use pyo3::prelude::*;
use std::path::PathBuf;

#[pyclass(frozen, module = "mpb._mpb")]
pub(crate) struct Report(mpb_bench::Report);

#[pymethods]
impl Report {
    #[new]
    fn of_file(path: PathBuf, target_excess: f64, methods: Vec<String>) -> PyResult<Self> {
        let parameters = SummaryParameters::default().with_target_excess(target_excess);
        let parameters = parameters.with_methods(methods);
        mpb_bench::summarise_file(path, &parameters).map(Self).map_err(raised_in_study)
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

    fn write_to(&self, folder: PathBuf, title: bool) -> PyResult<()> {
        let report = if title { self.0.clone() } else { self.0.clone().without_titles() };
        report.write_to(folder).map_err(raised_in_study)
    }
}

#[derive(IntoPyObject)]
pub(crate) struct ArchiveCheck {
    networks: usize,
    trees: usize,
    proofs: usize,
    rows: usize,
    faults: Vec<String>,
    unchecked: Vec<String>,
}

#[pyfunction]
pub(crate) fn verify_archive(
    py: Python,
    folder: PathBuf,
    runs: Option<PathBuf>,
) -> PyResult<ArchiveCheck> {
    interruptibly(py, move |control| {
        let check = mpb_bench::verify_archive(folder, runs.as_deref(), &control);
        let check = check.map_err(raised_in_study)?;
        Ok(ArchiveCheck {
            networks: check.networks,
            trees: check.trees,
            proofs: check.proofs,
            rows: check.rows,
            faults: check.faults,
            unchecked: check.notes,
        })
    })
}
