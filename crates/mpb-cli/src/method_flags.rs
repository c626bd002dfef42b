//! The flags that only some methods honour, shared by `solve` and `bench run`.

use crate::Failure;
use crate::flags::one_of;
use clap::ArgAction;
use mpb::{AnnealingMove, AnnealingStart, Formulation, Method, Settings};
use serde::Serialize;
use serde_json::{Value, json};

const ANNEALING: &str = "The paper's annealing (sa); the defaults are its Table I";

// Each field has the name of its setting.
#[derive(Clone, clap::Args, Serialize)]
#[command(next_help_heading = "Methods")]
pub(crate) struct MethodFlags {
    /// auto, exact, mip: stop once (total - bound) / total is at most this, as in 0.01
    #[arg(long, value_name = "SHARE", allow_negative_numbers = true, value_parser = finite)]
    gap: Option<f64>,
    /// Stop once the total is at most this
    #[arg(long, value_name = "COST", allow_negative_numbers = true, value_parser = finite)]
    target: Option<f64>,
    /// exact: stop where it would first branch, and give the root's bound
    #[arg(long)]
    root_only: bool,
    /// search: stop after this many moves, with the same answer on any machine. For sa alone it
    /// means --sa-iterations
    #[arg(long, value_name = "MOVES", allow_negative_numbers = true)]
    work_budget: Option<u64>,
    /// mip: the paper's integer program, or one of Das et al. [default: incremental]
    #[arg(long, value_name = "FORM", value_parser = one_of::<Formulation>(Formulation::NAMES))]
    formulation: Option<Formulation>,
    /// mip: leave out the valid inequalities (10)
    #[arg(long = "no-cuts", action = ArgAction::SetFalse)]
    cuts: bool,
    /// mip: solve only the LP relaxation, and give its value as the lower bound. For exact alone it
    /// means --root-only
    #[arg(long)]
    relaxation: bool,
    #[command(flatten)]
    #[serde(flatten)]
    annealing: AnnealingFlags,
}

#[derive(Clone, clap::Args, Serialize)]
#[command(next_help_heading = ANNEALING)]
struct AnnealingFlags {
    /// The tree to perturb and start from [default: bip]
    #[arg(long, value_name = "TREE", value_parser = one_of::<AnnealingStart>(AnnealingStart::NAMES))]
    sa_start: Option<AnnealingStart>,
    /// Lower a node by one level, as the paper says, or to a random lower one [default: step]
    #[arg(long, value_name = "MOVE", value_parser = one_of::<AnnealingMove>(AnnealingMove::NAMES))]
    sa_move: Option<AnnealingMove>,
    /// p_p: the chance that a node of the start is raised a level [default: 0.3]
    #[arg(long, value_name = "P", allow_negative_numbers = true, value_parser = finite)]
    sa_perturbation: Option<f64>,
    /// p_r: the chance that a random node reconnects the tree, not the cheapest [default: 0.2]
    #[arg(long, value_name = "P", allow_negative_numbers = true, value_parser = finite)]
    sa_random_reconnection: Option<f64>,
    /// t_init: the first temperature [default: 0.2]
    #[arg(long, value_name = "T", allow_negative_numbers = true, value_parser = finite)]
    sa_initial_temperature: Option<f64>,
    /// C_T: the iterations without a new best after which the temperature drops [default: 30000]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    sa_cooling_interval: Option<u64>,
    /// alpha: what the temperature is then multiplied by [default: 0.9]
    #[arg(long, value_name = "FACTOR", allow_negative_numbers = true, value_parser = finite)]
    sa_cooling_factor: Option<f64>,
    /// T_t: the run ends below this temperature [default: 0.1]
    #[arg(long, value_name = "T", allow_negative_numbers = true, value_parser = finite)]
    sa_final_temperature: Option<f64>,
    /// Stop after this many iterations, if the cooling has not ended by then
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    sa_iterations: Option<u64>,
    /// Take the temperatures as powers, without scaling them to the network
    #[arg(long)]
    sa_literal_temperatures: bool,
    /// Table II's variant: the paper's sweep, +prune, at each iteration
    #[arg(long)]
    sa_prune_each_iteration: bool,
    /// The same with +sweep
    #[arg(long)]
    sa_sweep_each_iteration: bool,
}

impl MethodFlags {
    /// The settings, unless a flag is nonsense or none of `methods` takes it.
    pub(crate) fn settings(&self, methods: &[Method]) -> Result<Settings, Failure> {
        let settings = self.applied_to(&Settings::default(), methods)?;
        settings.validate_for(methods)?;
        Ok(settings)
    }

    /// `base` with the flags that are given, unless none of `methods` takes one of them.
    pub(crate) fn applied_to(
        &self,
        base: &Settings,
        methods: &[Method],
    ) -> Result<Settings, Failure> {
        let defaults = Settings::default().by_name();
        let mut values = base.by_name();
        for (name, value) in json!(self).as_object().into_iter().flatten() {
            // A switch always has a value, and any other flag only if it is given.
            if value.is_null() || (value.is_boolean() && *value == defaults[name]) {
                continue;
            }
            let name = Method::setting_meant_by(methods, name);
            Method::ensure_any_takes(methods, name)?;
            values[name] = value.clone();
        }
        serde_json::from_value(Value::Object(values)).map_err(Failure::bad_input)
    }
}

fn finite(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|number: &f64| number.is_finite()).ok_or("give a finite number")
}
