//! Keyword arguments as the crates' options and settings.

use crate::error::{bad_input, raised, worded};
use mpb::{
    AnnealingParameters, Method, Options, PowerSetting, Radio, ReadOptions, Settings, StatedPower,
};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use std::path::PathBuf;
use std::time::Duration;

/// A dictionary as `T`. A failure names the key.
pub(crate) fn from_keywords<T: DeserializeOwned>(keywords: &Bound<PyAny>) -> PyResult<T> {
    let mut reader = pythonize::Depythonizer::from_object(keywords);
    serde_path_to_error::deserialize(&mut reader).map_err(|error| {
        let message = error.to_string().replace("TypeError: ", "");
        let is_type = PyErr::from(error.into_inner()).is_instance_of::<PyTypeError>(keywords.py());
        if is_type && !message.contains("unknown variant") {
            PyTypeError::new_err(message)
        } else {
            bad_input(message)
        }
    })
}

pub(crate) fn time_limit(seconds: Option<f64>) -> PyResult<Option<Duration>> {
    match seconds {
        None => Ok(None),
        // A limit too long to count is no limit.
        Some(seconds @ 0.0..) => {
            Ok(Some(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)))
        }
        Some(_) => Err(bad_input("a time limit is a number of seconds, 0 or more")),
    }
}

/// The problem's keywords that are not [`Options`] as they stand.
#[derive(Deserialize)]
pub(crate) struct RadioKeywords {
    radio: Option<PathBuf>,
    sensitivity: Option<f64>,
    /// As the flags take them.
    stated_max_power: Option<String>,
    stated_power_levels: Option<Vec<String>>,
}

impl RadioKeywords {
    /// The radio's file, if it has one.
    pub(crate) fn file(&self) -> Option<PathBuf> {
        self.radio.as_ref()?.canonicalize().ok()
    }

    fn radio(&self) -> PyResult<Option<Radio>> {
        self.radio.as_ref().map(Radio::find).transpose().map_err(raised)
    }

    /// Gives `input` the sensitivity that is named, or keeps its own, or takes the radio's.
    pub(crate) fn complete_input(&self, input: &mut ReadOptions) -> PyResult<()> {
        input.sensitivity = self.sensitivity.or(input.sensitivity);
        self.radio()?.iter().for_each(|radio| radio.complete_input(input));
        Ok(())
    }

    pub(crate) fn complete_options(
        &self,
        options: &mut Options,
        in_milliwatts: bool,
        has_positions: bool,
    ) -> PyResult<()> {
        if let Some(text) = &self.stated_max_power {
            let power: StatedPower = text.parse().map_err(bad_input)?;
            options.max_power = Some(power.value(in_milliwatts).map_err(raised)?);
        }
        if let Some(texts) = &self.stated_power_levels {
            let settings: Result<Vec<PowerSetting>, _> =
                texts.iter().map(|text| text.parse()).collect();
            PowerSetting::apply(&settings.map_err(bad_input)?, options, in_milliwatts)
                .map_err(raised)?;
        }
        self.radio()?.iter().for_each(|radio| radio.complete_options(options, has_positions));
        Ok(())
    }
}

/// The `keywords` under the names of the settings that they mean to `methods`, and notes on them.
/// It refuses settings that are nonsense, or that none of the methods takes. One that has its
/// default changes nothing, and so gets only a note.
#[pyfunction]
pub(crate) fn checked_settings<'py>(
    keywords: &Bound<'py, PyDict>,
    methods: Vec<String>,
) -> PyResult<(Bound<'py, PyDict>, Vec<String>)> {
    let methods: Result<Vec<Method>, _> = methods.iter().map(|name| name.parse()).collect();
    let methods = methods.map_err(raised)?;
    let settings = PyDict::new(keywords.py());
    let mut notes = Vec::new();
    for (key, value) in keywords {
        let key = key.to_string();
        let name = Method::setting_meant_by(&methods, &key);
        notes.extend(Method::ensure_any_takes(&methods, name).err().map(worded));
        settings.set_item(name, value)?;
    }
    // These are also read apart, since an error among flattened fields does not name its key.
    from_keywords::<AnnealingParameters>(&settings)?;
    from_keywords::<Settings>(&settings)?.validate_for(&methods).map_err(raised)?;
    Ok((settings, notes))
}
