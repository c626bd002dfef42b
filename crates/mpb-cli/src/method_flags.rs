//! The flags that only some methods honour, shared by `solve` and `bench run`.

use crate::Failure;
use crate::flags::one_of;
use mpb::{
    AnnealingMove, AnnealingParameters, AnnealingStart, Feature, Formulation, Method, Settings,
};

const ANNEALING: &str = "The paper's annealing (sa); the defaults are its Table I";

#[derive(clap::Args)]
#[command(next_help_heading = "Methods")]
pub(crate) struct MethodFlags {
    /// auto, exact, mip: stop once (total - bound) / total is at most this, as in 0.01
    #[arg(long, value_name = "SHARE", allow_negative_numbers = true)]
    gap: Option<f64>,
    /// search: stop after this many moves, with the same answer on any machine
    #[arg(long, value_name = "MOVES", allow_negative_numbers = true)]
    work_budget: Option<u64>,
    /// mip: the paper's integer program, or one of Das et al. [default: incremental]
    #[arg(long, value_name = "FORM", value_parser = one_of::<Formulation>(Formulation::NAMES))]
    formulation: Option<Formulation>,
    /// mip: leave out the valid inequalities (10)
    #[arg(long)]
    no_cuts: bool,
    /// mip: solve only the LP relaxation, and give its value as the lower bound
    #[arg(long)]
    relaxation: bool,
    #[command(flatten)]
    annealing: AnnealingFlags,
}

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = ANNEALING)]
struct AnnealingFlags {
    /// The tree to perturb and start from [default: bip]
    #[arg(long, value_name = "TREE", value_parser = one_of::<AnnealingStart>(AnnealingStart::NAMES))]
    sa_start: Option<AnnealingStart>,
    /// Lower a node by one level, as the paper says, or to a random lower one [default: step]
    #[arg(long, value_name = "MOVE", value_parser = one_of::<AnnealingMove>(AnnealingMove::NAMES))]
    sa_move: Option<AnnealingMove>,
    /// p_p: the chance that a node of the start is raised a level [default: 0.3]
    #[arg(long, value_name = "P", allow_negative_numbers = true)]
    sa_perturbation: Option<f64>,
    /// p_r: the chance that a random node reconnects the tree, not the cheapest [default: 0.2]
    #[arg(long, value_name = "P", allow_negative_numbers = true)]
    sa_random_reconnection: Option<f64>,
    /// t_init: the first temperature [default: 0.2]
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    sa_initial_temperature: Option<f64>,
    /// C_T: the iterations without a new best after which the temperature drops [default: 30000]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    sa_cooling_interval: Option<u64>,
    /// alpha: what the temperature is then multiplied by [default: 0.9]
    #[arg(long, value_name = "FACTOR", allow_negative_numbers = true)]
    sa_cooling_factor: Option<f64>,
    /// T_t: the run ends below this temperature [default: 0.1]
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    sa_final_temperature: Option<f64>,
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
    /// The settings, unless a flag is nonsense or none of `methods` honours it.
    pub(crate) fn settings(&self, methods: &[Method]) -> Result<Settings, Failure> {
        methods.iter().try_for_each(Method::ensure_available)?;
        for (feature, flag, is_given) in [
            (Feature::Gap, "--gap", self.gap.is_some()),
            (Feature::WorkBudget, "--work-budget", self.work_budget.is_some()),
            (Feature::Formulation, "--formulation", self.formulation.is_some()),
            (Feature::Formulation, "--no-cuts", self.no_cuts),
            (Feature::Formulation, "--relaxation", self.relaxation),
            (Feature::Annealing, "the --sa- flags", self.annealing != AnnealingFlags::default()),
        ] {
            refuse_unless_honoured(methods, feature, flag, is_given)?;
        }
        let mut settings = Settings::default();
        settings.formulation = self.formulation.unwrap_or_default();
        settings.cuts = !self.no_cuts;
        settings.relaxation = self.relaxation;
        settings.gap = self.gap;
        settings.work_budget = self.work_budget;
        settings.annealing = self.annealing.parameters();
        settings.validate()?;
        Ok(settings)
    }
}

impl AnnealingFlags {
    fn parameters(&self) -> AnnealingParameters {
        let mut sa = AnnealingParameters::default();
        for (parameter, given) in [
            (&mut sa.perturbation_probability, self.sa_perturbation),
            (&mut sa.random_reconnection_probability, self.sa_random_reconnection),
            (&mut sa.initial_temperature, self.sa_initial_temperature),
            (&mut sa.cooling_factor, self.sa_cooling_factor),
            (&mut sa.final_temperature, self.sa_final_temperature),
        ] {
            *parameter = given.unwrap_or(*parameter);
        }
        sa.cooling_interval = self.sa_cooling_interval.unwrap_or(sa.cooling_interval);
        sa.literal_temperatures = self.sa_literal_temperatures;
        sa.sweep_each_iteration = self.sa_sweep_each_iteration;
        sa.prune_each_iteration = self.sa_prune_each_iteration;
        sa.lowering = self.sa_move.unwrap_or_default();
        sa.start = self.sa_start.clone().unwrap_or_default();
        sa
    }
}

pub(crate) fn refuse_unless_honoured(
    methods: &[Method],
    feature: Feature,
    flag: &str,
    is_given: bool,
) -> Result<(), Failure> {
    is_given.then(|| feature.require(methods, flag)).transpose()?;
    Ok(())
}
