//! Table I, and the variants of the annealing that the paper discusses.

use derive_setters::Setters;
use mpb_core::{Choice, Solution, SolveError, message, options};
use serde::{Deserialize, Serialize};
use strum::{EnumString, VariantNames};

/// The tree that the annealing perturbs and starts from.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum AnnealingStart {
    /// [`bip`](mpb_heuristics::bip), as in the paper.
    #[default]
    Bip,
    /// [`mst`](crate::mst).
    Mst,
    /// [`random_tree`](crate::random_tree).
    RandomTree,
    /// A solution of the same problem. The result is never worse than it.
    #[strum(disabled)]
    Given(Solution),
}

impl Choice for AnnealingStart {}

/// How far a move lowers its node.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, EnumString, VariantNames,
)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum AnnealingMove {
    /// By one level, as section IV-B says.
    #[default]
    Step,
    /// To any lower level or to silence, each as likely as the others.
    AnyLevel,
}

impl Choice for AnnealingMove {}

options! {
    /// The parameters of [`anneal`](crate::anneal). The default is Table I. They serialise under
    /// the names that they have among the settings of all methods.
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Setters)]
    #[serde(default)]
    #[setters(prefix = "with_")]
    #[non_exhaustive]
    pub struct AnnealingParameters => {
        heading: "The paper's annealing; the defaults are its Table I",
        methods: &["sa"]
    } {
        /// The tree to perturb and start from.
        #[serde(rename = "sa_start")]
        pub start: AnnealingStart => { value: "TREE" },
        /// Lower a node by one level, as the paper says, or to a random lower one.
        #[serde(rename = "sa_move")]
        pub lowering: AnnealingMove => { value: "MOVE" },
        /// p_p: the chance that a node of the start is raised by one level.
        #[serde(rename = "sa_perturbation")]
        pub perturbation_probability: f64 = 0.3 => { value: "P" },
        /// p_r: the chance that a cut-off node is reconnected by a random node, not the cheapest.
        #[serde(rename = "sa_random_reconnection")]
        pub random_reconnection_probability: f64 = 0.2 => { value: "P" },
        /// t_init: the first temperature.
        #[serde(rename = "sa_initial_temperature")]
        pub initial_temperature: f64 = 0.2 => { value: "T" },
        /// C_T: the iterations without a new best solution after which the temperature drops.
        #[serde(rename = "sa_cooling_interval")]
        pub cooling_interval: u64 = 30_000 => { value: "N" },
        /// alpha: what the temperature is then multiplied by.
        #[serde(rename = "sa_cooling_factor")]
        pub cooling_factor: f64 = 0.9 => { value: "FACTOR" },
        /// T_t: the run ends below this temperature.
        #[serde(rename = "sa_final_temperature")]
        pub final_temperature: f64 = 0.1 => { value: "T" },
        /// Fit the whole schedule into this time, or into the time limit if that is shorter. Each
        /// temperature gets an equal share, unless a C_T of your own ends it sooner.
        #[serde(rename = "sa_cool_within")]
        #[setters(strip_option)]
        pub cool_within: Option<f64> => { value: "SECONDS" },
        /// Stop after this many iterations, if the cooling has not ended by then.
        #[serde(rename = "sa_iterations")]
        #[setters(strip_option)]
        pub iterations: Option<u64> => { value: "N" },
        /// Take the temperatures as powers. Otherwise they are multiplied by BIP's total over 12,
        /// which is about 1 on the paper's networks.
        #[serde(rename = "sa_literal_temperatures")]
        pub literal_temperatures: bool => {},
        /// Table II's variant: the paper's sweep, +prune, at each iteration.
        #[serde(rename = "sa_prune_each_iteration")]
        pub prune_each_iteration: bool => {},
        /// The same with +sweep.
        #[serde(rename = "sa_sweep_each_iteration")]
        pub sweep_each_iteration: bool => {},
    }
}

impl AnnealingParameters {
    /// Refuses values with which the annealing would make no sense or never end.
    pub fn validate(&self) -> Result<(), SolveError> {
        let require = |holds: bool, name: &str, range: &str, value: f64| {
            if holds {
                return Ok(());
            }
            let cause = message!("the annealing's {name} must be {range}, not {value}");
            Err(SolveError::BadParameter(cause))
        };
        for (name, value) in [
            ("perturbation probability", self.perturbation_probability),
            ("random reconnection probability", self.random_reconnection_probability),
        ] {
            require((0.0..=1.0).contains(&value), name, "from 0 to 1", value)?;
        }
        if self.sweep_each_iteration && self.prune_each_iteration {
            let cause = "the annealing can sweep or prune at each iteration, but not both";
            return Err(SolveError::BadParameter(cause.into()));
        }
        let (first, last) = (self.initial_temperature, self.final_temperature);
        for (name, value) in [("initial temperature", first), ("final temperature", last)] {
            // Cooling can stall among the subnormal numbers.
            require(value.is_normal() && value > 0.0, name, "finite and above 0", value)?;
        }
        let range = format!("at most the initial temperature {first}");
        require(last <= first, "final temperature", &range, last)?;
        if let Some(seconds) = self.cool_within {
            let is_a_time = seconds.is_finite() && seconds > 0.0;
            require(is_a_time, "time to cool within", "finite and above 0", seconds)?;
        }
        let factor = self.cooling_factor;
        require(factor > 0.0 && factor < 1.0, "cooling factor", "above 0 and below 1", factor)?;
        require(self.cooling_interval > 0, "cooling interval", "at least 1", 0.0)
    }
}
