//! The methods that a name starts with: what each can do, and how it is called.

use crate::settings::Settings;
use mpb_core::{Control, Outcome, Problem, SolveError, StopReason};
use mpb_exact::ExactParameters;
use mpb_heuristics::SearchParameters;
use mpb_mip::MipParameters;
use mpb_sa::{AnnealingParameters, AnnealingStart};
use std::io::Write;
use strum::{EnumString, IntoStaticStr, VariantNames};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, EnumString, IntoStaticStr, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub(super) enum Base {
    #[default]
    Auto,
    Exact,
    Mip,
    Search,
    #[strum(serialize = "sa")]
    Annealing,
    Bip,
    Mst,
    RandomTree,
    #[strum(serialize = "acs")]
    AntColony,
    ClusterMerge,
    Ewma,
    Rbop,
    InternalNodes,
    Evolutionary,
}

impl Base {
    pub(super) fn is_heuristic(self) -> bool {
        !matches!(self, Self::Auto | Self::Exact | Self::Mip)
    }

    /// Whether power that costs nothing is taken away where it is needless. The methods from the
    /// literature return what their authors defined.
    pub(super) fn saves_free_power(self) -> bool {
        matches!(self, Self::Auto | Self::Exact | Self::Mip | Self::Search)
    }

    pub(super) fn solve(
        self,
        problem: &Problem,
        settings: &Settings,
        proof: Option<&mut (dyn Write + Send)>,
        control: &Control,
    ) -> Result<Outcome, SolveError> {
        let seed = settings.seed;
        let built = |tree| Ok(Outcome::new(problem, tree, None, StopReason::Finished)?);
        match self {
            Self::Auto => mpb_exact::auto(problem, &for_exact(settings), proof, control),
            Self::Exact => {
                let parameters = for_exact(settings).with_root_only(settings.root_only);
                mpb_exact::exact(problem, &parameters, proof, control)
            }
            Self::Mip => mpb_mip::mip(problem, &for_mip(settings), control),
            Self::Search => mpb_heuristics::search(problem, &for_search(settings), control),
            Self::Annealing => mpb_sa::anneal(problem, &for_annealing(settings), seed, control),
            Self::Bip => built(mpb_heuristics::bip(problem)),
            Self::Mst => built(mpb_sa::mst(problem)),
            Self::RandomTree => built(mpb_sa::random_tree(problem, seed)),
            Self::AntColony => mpb_sa::ant_colony(problem, seed, control),
            Self::ClusterMerge => mpb_sa::cluster_merge(problem, seed, control),
            Self::Ewma => mpb_sa::ewma(problem, control),
            Self::Rbop => mpb_sa::rbop(problem, control),
            Self::InternalNodes => mpb_sa::internal_nodes(problem, control),
            Self::Evolutionary => mpb_sa::evolve(problem, seed, control),
        }
    }
}

fn for_exact(settings: &Settings) -> ExactParameters {
    let mut parameters = ExactParameters::default().with_seed(settings.seed);
    parameters.start = settings.start.clone();
    parameters.checkpoint = settings.checkpoint.clone();
    parameters
}

fn for_mip(settings: &Settings) -> MipParameters {
    let mut parameters = MipParameters::default().with_seed(settings.seed);
    parameters.start = settings.start.clone();
    parameters.formulation = settings.formulation;
    parameters.cuts = settings.cuts;
    parameters.relaxation = settings.relaxation;
    parameters
}

fn for_search(settings: &Settings) -> SearchParameters {
    let mut parameters = SearchParameters::default().with_seed(settings.seed);
    parameters.start = settings.start.clone();
    parameters.work_budget = settings.work_budget;
    parameters
}

fn for_annealing(settings: &Settings) -> AnnealingParameters {
    let mut parameters = settings.annealing.clone();
    parameters.iterations = settings.annealing_iterations();
    if let Some(start) = &settings.start {
        parameters.start = AnnealingStart::Given(start.clone());
    }
    parameters
}
