//! What can be asked of a method besides the problem and the limits.

use derive_setters::Setters;
use mpb_core::{
    DEFAULT_SEED, Definition, Message, OptionSet, Solution, SolveError, Words, message, options,
};
use mpb_mip::Formulation;
use mpb_sa::AnnealingParameters;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use std::path::PathBuf;

options! {
    /// The settings of every method. A method refuses any that it does not take.
    ///
    /// They serialise as one flat map. Its keys are the names that the command line and Python use,
    /// and a key that is left out has its default.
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
    pub struct Settings => { heading: "Methods" } {
        /// Seeds every random choice.
        pub seed: u64 = DEFAULT_SEED,
        /// A solution to start from. For `sa` it overrides the start in `annealing`.
        pub start: Option<Solution>,
        /// A file in which `exact` saves its search, at least every minute and when it stops, and
        /// from which it resumes.
        #[setters(into)]
        pub checkpoint: Option<PathBuf>,
        /// Stop once (total - bound) / total is at most this, as in 0.01.
        pub gap: Option<f64> => { value: "SHARE", methods: &["auto", "exact", "mip"] },
        /// Stop once the total is at most this.
        pub target: Option<f64> => { value: "COST" },
        /// Stop where the search would first branch, and give the root's bound.
        pub root_only: bool => { methods: &["exact"] },
        /// Stop after this many moves, with the same answer on any machine.
        pub work_budget: Option<u64> => { value: "MOVES", methods: &["search", "sa"] },
        /// The paper's integer program, or one of Das et al.
        pub formulation: Formulation => { value: "FORM", methods: &["mip"] },
        /// The valid inequalities (10).
        pub cuts: bool = true => { methods: &["mip"] },
        /// Solve only the LP relaxation, and give its value as the lower bound.
        pub relaxation: bool => { methods: &["mip"] },
        /// The parameters of `sa`.
        #[serde(flatten)]
        pub annealing: AnnealingParameters,
    }
}

impl Settings {
    /// Refuses a setting that makes no sense.
    pub fn validate(&self) -> Result<(), SolveError> {
        if let Some(target) = self.target.filter(|target| !(0.0..=f64::MAX).contains(target)) {
            let cause = message!("the target is a total cost, 0 or more, and not {target}");
            return Err(SolveError::BadParameter(cause));
        }
        if let Some(gap) = self.gap.filter(|gap| !(0.0..1.0).contains(gap)) {
            return Err(SolveError::BadParameter(message!(
                "the gap is a share from 0 to below 1, such as 0.05 for 5 %, and not {gap}"
            )));
        }
        self.annealing.validate()
    }

    /// The options that are not at their defaults, as a study file stores them.
    #[doc(hidden)]
    pub fn stored(&self) -> Map<String, Value> {
        let all = json!(Self { start: None, checkpoint: None, ..self.clone() });
        self.all_changed()
            .map(|option| (option.name.to_owned(), all[option.name].clone()))
            .collect()
    }

    /// The lower of the two limits on the iterations of `sa`.
    pub(crate) fn annealing_iterations(&self) -> Option<u64> {
        self.annealing.iterations.into_iter().chain(self.work_budget).min()
    }

    /// Its own options, and those of the annealing.
    pub(crate) fn all_definitions() -> impl Iterator<Item = &'static Definition> {
        Self::definitions().chain(AnnealingParameters::definitions())
    }

    pub(crate) fn all_changed(&self) -> impl Iterator<Item = &'static Definition> {
        self.changed().chain(self.annealing.changed())
    }

    pub(crate) fn parse_all(words: &Words) -> Result<Self, Message> {
        Ok(Self { annealing: AnnealingParameters::parse(words)?, ..Self::parse(words)? })
    }
}
