//! Table I, and the variants of the annealing that the paper discusses.

use derive_setters::Setters;
use mpb_core::{Solution, SolveError};
use serde::{Deserialize, Serialize};
use std::str::FromStr;

/// The tree that the annealing perturbs and starts from.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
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
    Given(Solution),
}

impl AnnealingStart {
    /// The names that [`FromStr`] takes.
    pub const NAMES: &[&str] = &["bip", "mst", "random-tree"];
}

impl FromStr for AnnealingStart {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        mpb_core::choose_by_name(name, Self::NAMES, [Self::Bip, Self::Mst, Self::RandomTree])
    }
}

/// How far a move lowers its node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum AnnealingMove {
    /// By one level, as section IV-B says.
    #[default]
    Step,
    /// To any lower level or to silence, each as likely as the others.
    AnyLevel,
}

impl AnnealingMove {
    /// The names that [`FromStr`] takes.
    pub const NAMES: &[&str] = &["step", "any-level"];
}

impl FromStr for AnnealingMove {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        mpb_core::choose_by_name(name, Self::NAMES, [Self::Step, Self::AnyLevel])
    }
}

/// The parameters of [`anneal`](crate::anneal). The default is Table I. They serialise under the
/// names that they have among the settings of all methods.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default)]
#[setters(prefix = "with_")]
#[non_exhaustive]
pub struct AnnealingParameters {
    /// `p_p`: the chance that a node of the start is raised by one level.
    #[serde(rename = "sa_perturbation")]
    pub perturbation_probability: f64,
    /// `p_r`: the chance that a cut-off node is reconnected by a random node, not the cheapest.
    #[serde(rename = "sa_random_reconnection")]
    pub random_reconnection_probability: f64,
    /// `t_init`: the first temperature.
    #[serde(rename = "sa_initial_temperature")]
    pub initial_temperature: f64,
    /// `C_T`: how many iterations without a new best solution are made at each temperature.
    #[serde(rename = "sa_cooling_interval")]
    pub cooling_interval: u64,
    /// `alpha`: what the temperature is multiplied by when it drops.
    #[serde(rename = "sa_cooling_factor")]
    pub cooling_factor: f64,
    /// `T_t`: the run ends when the temperature is below this.
    #[serde(rename = "sa_final_temperature")]
    pub final_temperature: f64,
    /// Takes both temperatures as powers in the network's own unit. Otherwise they are multiplied
    /// by BIP's total over 12, which is about 1 on the paper's networks.
    #[serde(rename = "sa_literal_temperatures")]
    pub literal_temperatures: bool,
    /// Table II's variant: each new solution is swept before it is judged.
    #[serde(rename = "sa_sweep_each_iteration")]
    pub sweep_each_iteration: bool,
    /// The same with the paper's own sweep, [`prune`](mpb_heuristics::prune).
    #[serde(rename = "sa_prune_each_iteration")]
    pub prune_each_iteration: bool,
    /// How far a move lowers its node.
    #[serde(rename = "sa_move")]
    pub lowering: AnnealingMove,
    /// Stops after this many iterations, if the cooling has not ended by then.
    #[serde(rename = "sa_iterations")]
    #[setters(strip_option)]
    pub iterations: Option<u64>,
    /// Where to start.
    #[serde(rename = "sa_start")]
    pub start: AnnealingStart,
}

impl Default for AnnealingParameters {
    fn default() -> Self {
        Self {
            perturbation_probability: 0.3,
            random_reconnection_probability: 0.2,
            initial_temperature: 0.2,
            cooling_interval: 30_000,
            cooling_factor: 0.9,
            final_temperature: 0.1,
            literal_temperatures: false,
            sweep_each_iteration: false,
            prune_each_iteration: false,
            lowering: AnnealingMove::Step,
            iterations: None,
            start: AnnealingStart::Bip,
        }
    }
}

impl AnnealingParameters {
    /// Refuses values with which the annealing would make no sense or never end.
    pub fn validate(&self) -> Result<(), SolveError> {
        let require = |holds: bool, name: &str, range: &str, value: f64| {
            let cause = || format!("the annealing's {name} must be {range}, not {value}");
            holds.then_some(()).ok_or_else(|| SolveError::BadParameter(cause()))
        };
        for (name, value) in [
            ("perturbation probability", self.perturbation_probability),
            ("random reconnection probability", self.random_reconnection_probability),
        ] {
            require((0.0..=1.0).contains(&value), name, "from 0 to 1", value)?;
        }
        if self.sweep_each_iteration && self.prune_each_iteration {
            let cause = "the annealing can sweep or prune at each iteration, but not both";
            return Err(SolveError::BadParameter(cause.to_owned()));
        }
        let (first, last) = (self.initial_temperature, self.final_temperature);
        for (name, value) in [("initial temperature", first), ("final temperature", last)] {
            // Cooling can stall among the subnormal numbers.
            require(value.is_normal() && value > 0.0, name, "finite and above 0", value)?;
        }
        let range = format!("at most the initial temperature {first}");
        require(last <= first, "final temperature", &range, last)?;
        let factor = self.cooling_factor;
        require(factor > 0.0 && factor < 1.0, "cooling factor", "above 0 and below 1", factor)?;
        require(self.cooling_interval > 0, "cooling interval", "at least 1", 0.0)
    }
}
