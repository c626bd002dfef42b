//! `mpb._mpb`, the compiled part of the Python package.
//!
//! It only carries values across. The Python beside it is the public interface, and the other
//! crates do the work. `_mpb.pyi` states the types of all that is here.

mod equipment;
mod error;
mod keywords;
mod labelled;
mod network;
mod problem;
mod report;
mod solution_file;
mod solve;
mod solved;
mod solver_log;
mod start;
mod study;
mod worker;

#[pyo3::pymodule(name = "_mpb")]
mod extension {
    use pyo3::prelude::*;
    use std::ffi::OsString;

    #[pymodule_export]
    use crate::{
        keywords::Given, keywords::Settings, keywords::definitions, report::Report,
        report::verify_archive, solve::solve, solved::Solved, study::run_study,
    };
    #[pymodule_export]
    use crate::{network::Network, problem::Problem, solution_file::SolutionFile, start::Start};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const HAS_HIGHS: bool = cfg!(feature = "highs");

    #[pyfunction]
    fn is_method(name: &str) -> bool {
        name.parse::<mpb::Method>().is_ok()
    }

    #[pyfunction]
    fn is_radio(name: &str) -> bool {
        mpb::Radio::find(name).is_ok()
    }

    #[pyfunction]
    fn run_command(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| mpb_cli::run(arguments))
    }
}
