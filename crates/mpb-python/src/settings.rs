//! Keyword arguments as the crates' options and settings.

use crate::error::{bad_input, raised};
use mpb::{
    AnnealingParameters, Feature, Method, Options, PowerSetting, Radio, ReadOptions, Settings,
    StatedPower,
};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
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

/// The keywords that only some methods honour.
#[derive(Deserialize)]
pub(crate) struct MethodKeywords {
    gap: Option<f64>,
    work_budget: Option<u64>,
    formulation: Option<String>,
    cuts: Option<bool>,
    relaxation: Option<bool>,
    sa_start: Option<String>,
    sa_move: Option<String>,
    sa_perturbation: Option<f64>,
    sa_random_reconnection: Option<f64>,
    sa_initial_temperature: Option<f64>,
    sa_cooling_interval: Option<u64>,
    sa_cooling_factor: Option<f64>,
    sa_final_temperature: Option<f64>,
    sa_literal_temperatures: Option<bool>,
    sa_sweep_each_iteration: Option<bool>,
    sa_prune_each_iteration: Option<bool>,
}

impl MethodKeywords {
    /// The settings, unless a keyword is nonsense or would change nothing for any of `methods`.
    pub(crate) fn settings(&self, methods: &[Method]) -> PyResult<Settings> {
        methods.iter().try_for_each(Method::ensure_available).map_err(raised)?;
        let mut settings = Settings::default().with_annealing(self.annealing()?);
        settings.gap = self.gap;
        settings.work_budget = self.work_budget;
        settings.formulation = named(&self.formulation)?.unwrap_or_default();
        settings.cuts = self.cuts.unwrap_or(settings.cuts);
        settings.relaxation = self.relaxation.unwrap_or(settings.relaxation);
        let asked = [
            (Feature::Gap, "gap", settings.gap.is_some()),
            (Feature::WorkBudget, "work_budget", settings.work_budget.is_some()),
            (Feature::Formulation, "formulation", self.formulation.is_some()),
            (Feature::Formulation, "cuts", !settings.cuts),
            (Feature::Formulation, "relaxation", settings.relaxation),
            (Feature::Annealing, "the sa_ options", settings.annealing != Default::default()),
        ];
        require(methods, asked)?;
        settings.validate().map_err(raised)?;
        Ok(settings)
    }

    fn annealing(&self) -> PyResult<AnnealingParameters> {
        fn set<T>(parameter: &mut T, given: Option<T>) {
            given.into_iter().for_each(|value| *parameter = value);
        }
        let mut sa = AnnealingParameters::default();
        set(&mut sa.start, named(&self.sa_start)?);
        set(&mut sa.perturbation_probability, self.sa_perturbation);
        set(&mut sa.random_reconnection_probability, self.sa_random_reconnection);
        set(&mut sa.initial_temperature, self.sa_initial_temperature);
        set(&mut sa.cooling_interval, self.sa_cooling_interval);
        set(&mut sa.cooling_factor, self.sa_cooling_factor);
        set(&mut sa.final_temperature, self.sa_final_temperature);
        set(&mut sa.literal_temperatures, self.sa_literal_temperatures);
        set(&mut sa.sweep_each_iteration, self.sa_sweep_each_iteration);
        set(&mut sa.prune_each_iteration, self.sa_prune_each_iteration);
        set(&mut sa.lowering, named(&self.sa_move)?);
        Ok(sa)
    }
}

fn named<T: std::str::FromStr<Err = String>>(name: &Option<String>) -> PyResult<Option<T>> {
    name.as_deref().map(str::parse).transpose().map_err(bad_input)
}

/// Refuses each keyword that is given and that none of `methods` honours.
pub(crate) fn require(
    methods: &[Method],
    asked: impl IntoIterator<Item = (Feature, &'static str, bool)>,
) -> PyResult<()> {
    let mut given = asked.into_iter().filter(|(.., is_given)| *is_given);
    given.try_for_each(|(feature, keyword, _)| feature.require(methods, keyword)).map_err(raised)
}
