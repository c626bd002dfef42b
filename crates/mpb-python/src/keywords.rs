//! Keyword arguments as the crates' options and settings.

use crate::error::{bad_input, raised};
use mpb::{Group, Kind, Method, Words};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use serde::de::DeserializeOwned;
use std::time::Duration;

/// A dictionary as `T`. A failure names the key.
pub(crate) fn from_keywords<T: DeserializeOwned>(keywords: &Bound<PyAny>) -> PyResult<T> {
    let mut reader = pythonize::Depythonizer::from_object(keywords);
    serde_path_to_error::deserialize(&mut reader).map_err(|error| {
        let message = error.to_string().replace("TypeError: ", "");
        let is_type = PyErr::from(error.into_inner()).is_instance_of::<PyTypeError>(keywords.py());
        if is_type { PyTypeError::new_err(message) } else { bad_input(message) }
    })
}

pub(crate) fn time_limit(seconds: Option<f64>) -> PyResult<Option<Duration>> {
    seconds.map(mpb::time_limit).transpose().map_err(raised)
}

/// The name, the kind and the help of each option in a `group`.
#[pyfunction]
pub(crate) fn definitions(group: &str) -> PyResult<Vec<(&'static str, &'static str, String)>> {
    let group: Group = group.parse().map_err(|_| bad_input("there is no such group"))?;
    let mut all = Vec::new();
    for option in group.definitions() {
        let mut help = option.full_help();
        if let Kind::Choice(names) = &option.kind {
            help += &format!(" [one of: {}]", names.join(", "));
        }
        if !option.unit.is_empty() {
            help += &format!(" [in {}]", option.unit);
        }
        all.push((option.name, (&option.kind).into(), help));
    }
    Ok(all)
}

#[pyclass(frozen, module = "mpb._mpb")]
pub(crate) struct Given(pub(crate) mpb::Given);

#[pyclass(frozen, module = "mpb._mpb")]
pub(crate) struct Settings(pub(crate) mpb::Settings);

#[pymethods]
impl Given {
    #[new]
    fn parse(words: Words) -> PyResult<Self> {
        mpb::Given::parse(words).map(Self).map_err(raised)
    }

    /// Its settings for `methods`, in place of any that are `common` to a study.
    fn settings(&self, methods: Vec<String>, common: Option<&Self>) -> PyResult<Settings> {
        let methods: Result<Vec<Method>, _> = methods.iter().map(|name| name.parse()).collect();
        let common = common.map(|common| common.0.clone()).unwrap_or_default();
        self.0.settings(&common, &methods.map_err(raised)?).map(Settings).map_err(raised)
    }
}
