//! The crates' errors as Python's exceptions, with their options as keywords.

use mpb::{Error, Mention, Message, ProofErrorKind, SolveError};
use mpb_bench::BenchError;
use pyo3::prelude::*;
use std::io::ErrorKind;

mod classes {
    pyo3::import_exception!(mpb._errors, DamagedError);
    pyo3::import_exception!(mpb._errors, InfeasibleError);
    pyo3::import_exception!(mpb._errors, InputError);
    pyo3::import_exception!(mpb._errors, RejectedError);
    pyo3::import_exception!(mpb._errors, SolverError);
    pyo3::import_exception!(mpb._errors, UncheckedError);
}

/// An error or a note, with its options as they are typed in Python.
pub(crate) fn worded(message: impl Into<Message>) -> String {
    message.into().worded(|Mention { name, value, .. }| match value.as_deref() {
        None => format!("`{name}`"),
        Some("true") => format!("`{name}=True`"),
        Some("false") => format!("`{name}=False`"),
        Some(number) if number.parse::<f64>().is_ok() => format!("`{name}={number}`"),
        Some(text) => format!("`{name}={text:?}`"),
    })
}

pub(crate) fn all_worded(notes: &[impl Clone + Into<Message>]) -> Vec<String> {
    notes.iter().cloned().map(worded).collect()
}

pub(crate) fn bad_input(cause: impl Into<Message>) -> PyErr {
    classes::InputError::new_err(worded(cause))
}

pub(crate) fn failed(cause: impl Into<Message>) -> PyErr {
    classes::SolverError::new_err(worded(cause))
}

pub(crate) fn raised(error: impl Into<Error>) -> PyErr {
    let error = error.into();
    match error {
        Error::Io(error) if error.kind() == ErrorKind::InvalidInput => bad_input(error),
        Error::Io(error) | Error::Solve(SolveError::Io(error)) => error.into(),
        Error::Problem(cause) if cause.is_infeasible() => {
            classes::InfeasibleError::new_err(worded(cause))
        }
        Error::Rejected(cause) => {
            let unreached = cause.unreached().to_vec();
            classes::RejectedError::new_err((worded(cause), unreached))
        }
        Error::Proof(cause) => match cause.kind() {
            ProofErrorKind::Unchecked => classes::UncheckedError::new_err(cause.to_string()),
            ProofErrorKind::Damaged => classes::DamagedError::new_err(cause.to_string()),
            _ => classes::RejectedError::new_err(cause.to_string()),
        },
        Error::Solve(SolveError::Failed(_) | SolveError::Invalid(_)) => failed(error),
        _ => bad_input(error),
    }
}

pub(crate) fn raised_in_study(error: BenchError) -> PyErr {
    match error {
        BenchError::Io(error) => error.into(),
        _ => bad_input(error),
    }
}
