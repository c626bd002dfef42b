//! What can be asked of a method besides the problem and the limits.

use derive_setters::Setters;
use mpb_core::{DEFAULT_SEED, Solution, SolveError};
use mpb_mip::Formulation;
use mpb_sa::{AnnealingParameters, AnnealingStart};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use std::path::PathBuf;

/// The settings of every method. Each method reads those that it [honours](crate::Method::honours).
///
/// They serialise as one flat map. Its keys are the names that the command line and Python use, and
/// a key that is left out has its default.
///
/// ```
/// let settings: mpb::Settings = serde_json::from_str(r#"{"sa_move": "any-level"}"#)?;
/// assert!(settings.validate_for(&["sa+sweep".parse()?]).is_ok());
/// assert!(settings.validate_for(&["bip".parse()?]).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default)]
#[setters(prefix = "with_", strip_option)]
#[non_exhaustive]
pub struct Settings {
    /// Seeds every random choice.
    pub seed: u64,
    /// A solution to start from. For `sa` it overrides the start in `annealing`.
    pub start: Option<Solution>,
    /// A file in which `exact` saves its search, at least every minute and when it stops, and from
    /// which it resumes.
    #[setters(into)]
    pub checkpoint: Option<PathBuf>,
    /// Stops `exact`, `auto` and `mip` once `(total - bound) / total` is at most this.
    pub gap: Option<f64>,
    /// Stops any method once its total is at most this.
    pub target: Option<f64>,
    /// Whether `exact` stops where it would first branch, so that its bound is the root's.
    pub root_only: bool,
    /// How many moves `search` may make.
    pub work_budget: Option<u64>,
    /// The integer program of `mip`.
    pub formulation: Formulation,
    /// Whether `mip` adds the inequalities (10); by default it does.
    pub cuts: bool,
    /// Whether `mip` solves only its LP relaxation, and gives that as the bound.
    pub relaxation: bool,
    /// The parameters of `sa`.
    #[serde(flatten)]
    pub annealing: AnnealingParameters,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            seed: DEFAULT_SEED,
            start: None,
            checkpoint: None,
            gap: None,
            target: None,
            root_only: false,
            work_budget: None,
            formulation: Formulation::default(),
            cuts: true,
            relaxation: false,
            annealing: AnnealingParameters::default(),
        }
    }
}

impl Settings {
    /// Refuses a setting that makes no sense.
    pub fn validate(&self) -> Result<(), SolveError> {
        self.validate_limits()?;
        self.annealing.validate()
    }

    /// The names of the settings that are not at their defaults.
    pub(crate) fn changed(&self) -> Vec<String> {
        let defaults = Self::default().by_name();
        let is_changed = |(name, value): &(String, Value)| *value != defaults[name];
        self.by_name().into_iter().filter(is_changed).map(|(name, _)| name).collect()
    }

    /// The serialised form, except that a starting solution, which may be huge, is left empty.
    #[doc(hidden)]
    pub fn by_name(&self) -> Map<String, Value> {
        let mut settings = self.clone();
        if let Some(start) = &mut settings.start {
            *start = Solution::new(Vec::new(), Vec::new());
        }
        if let AnnealingStart::Given(start) = &mut settings.annealing.start {
            *start = Solution::new(Vec::new(), Vec::new());
        }
        // JSON cannot hold a path that is not Unicode.
        settings.checkpoint = settings.checkpoint.map(|path| path.display().to_string().into());
        match serde_json::to_value(settings) {
            Ok(Value::Object(map)) => map,
            _ => unreachable!("the settings serialise as a map"),
        }
    }

    pub(crate) fn validate_limits(&self) -> Result<(), SolveError> {
        if let Some(target) = self.target.filter(|target| !(0.0..=f64::MAX).contains(target)) {
            let cause = format!("the target is a total cost, 0 or more, and not {target}");
            return Err(SolveError::BadParameter(cause));
        }
        match self.gap {
            Some(gap) if !(0.0..1.0).contains(&gap) => Err(SolveError::BadParameter(format!(
                "the gap is a share from 0 to below 1, such as 0.05 for 5 %, and not {gap}"
            ))),
            _ => Ok(()),
        }
    }
}
