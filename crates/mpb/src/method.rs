//! Every method by its name.

use crate::settings::{Feature, Settings};
use mpb_core::{Control, Outcome, Problem, SolveError, StopReason};
use mpb_exact::{DEFAULT_TIME_LIMIT, ExactParameters};
use mpb_heuristics::SearchParameters;
use mpb_mip::MipParameters;
use mpb_sa::AnnealingStart;
use std::fmt;
use std::io::Write;
use std::num::NonZeroUsize;
use std::str::FromStr;
use std::time::Duration;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Base {
    #[default]
    Auto,
    Exact,
    Mip,
    Search,
    Annealing,
    Bip,
    Mst,
    RandomTree,
    AntColony,
    ClusterMerge,
    Ewma,
    Rbop,
    InternalNodes,
    Evolutionary,
}

const BASES: [Base; 14] = {
    use Base::*;
    [
        Auto,
        Exact,
        Mip,
        Search,
        Annealing,
        Bip,
        Mst,
        RandomTree,
        AntColony,
        ClusterMerge,
        Ewma,
        Rbop,
        InternalNodes,
        Evolutionary,
    ]
};

impl Base {
    fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Exact => "exact",
            Self::Mip => "mip",
            Self::Search => "search",
            Self::Annealing => "sa",
            Self::Bip => "bip",
            Self::Mst => "mst",
            Self::RandomTree => "random-tree",
            Self::AntColony => "acs",
            Self::ClusterMerge => "cluster-merge",
            Self::Ewma => "ewma",
            Self::Rbop => "rbop",
            Self::InternalNodes => "internal-nodes",
            Self::Evolutionary => "evolutionary",
        }
    }

    fn is_heuristic(self) -> bool {
        !matches!(self, Self::Auto | Self::Exact | Self::Mip)
    }

    fn honours(self, feature: Feature) -> bool {
        match feature {
            Feature::Start => {
                !self.is_heuristic() || matches!(self, Self::Search | Self::Annealing)
            }
            Feature::Proof | Feature::Log => matches!(self, Self::Auto | Self::Exact),
            Feature::Gap => !self.is_heuristic(),
            Feature::Checkpoint => self == Self::Exact,
            Feature::WorkBudget => self == Self::Search,
            Feature::Formulation => self == Self::Mip,
            Feature::Annealing => self == Self::Annealing,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum PostOptimiser {
    Sweep,
    Prune,
    Shrink(NonZeroUsize),
}

/// A method, such as `exact`, `sa+sweep` or `bip+1-shrink`, parsed from its name. The default is
/// `auto`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Method {
    base: Base,
    post_optimisers: Vec<PostOptimiser>,
}

/// A name that is no method's. Its message lists those that are.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "{0}; the methods are {names}, and a heuristic can be followed by +sweep, +prune or +R-shrink, as in bip+1-shrink",
    names = BASES.map(Base::name).join(", ")
)]
pub struct UnknownMethod(String);

impl FromStr for Method {
    type Err = UnknownMethod;

    fn from_str(name: &str) -> Result<Self, UnknownMethod> {
        let name = name.to_lowercase();
        let mut parts = name.split('+').map(str::trim);
        let first = parts.next().unwrap_or_default();
        let base = BASES.into_iter().find(|base| base.name() == first);
        let base = base.ok_or_else(|| UnknownMethod(format!("there is no method {first:?}")))?;
        let post_optimiser = |part: &str| match part.strip_suffix("-shrink").map(str::parse) {
            _ if !base.is_heuristic() => Err(format!("`{first}` takes no post-optimiser")),
            Some(Ok(steps)) => Ok(PostOptimiser::Shrink(steps)),
            _ if part == "sweep" => Ok(PostOptimiser::Sweep),
            _ if part == "prune" => Ok(PostOptimiser::Prune),
            _ => Err(format!("there is no post-optimiser {part:?}")),
        };
        let post_optimisers = parts.map(post_optimiser).collect::<Result<_, _>>();
        Ok(Self { base, post_optimisers: post_optimisers.map_err(UnknownMethod)? })
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut name = self.base.name().to_owned();
        for post_optimiser in &self.post_optimisers {
            match post_optimiser {
                PostOptimiser::Sweep => name += "+sweep",
                PostOptimiser::Prune => name += "+prune",
                PostOptimiser::Shrink(steps) => name += &format!("+{steps}-shrink"),
            }
        }
        f.pad(&name)
    }
}

impl Method {
    /// Whether the method can do what `feature` stands for.
    pub fn honours(&self, feature: Feature) -> bool {
        self.base.honours(feature)
    }

    /// The names of the methods that honour `feature`.
    pub fn names_honouring(feature: Feature) -> Vec<&'static str> {
        BASES.into_iter().filter(|base| base.honours(feature)).map(Base::name).collect()
    }

    /// How long the method runs when it is given no limit, if it stops by the clock at all.
    pub fn default_time_limit(&self) -> Option<Duration> {
        (self.base == Base::Auto).then_some(DEFAULT_TIME_LIMIT)
    }

    /// Refuses a method that this build leaves out, and says how to get it.
    pub fn ensure_available(&self) -> Result<(), SolveError> {
        if self.base == Base::Mip { mpb_mip::ensure_available() } else { Ok(()) }
    }

    /// Solves `problem`, and writes a proof of the bound to `proof` if there is one to write to.
    /// Settings that the method does not honour are passed over, but a proof that it cannot write
    /// is an error.
    pub fn solve(
        &self,
        problem: &Problem,
        settings: &Settings,
        proof: Option<&mut (dyn Write + Send)>,
        control: &Control,
    ) -> Result<Outcome, SolveError> {
        if proof.is_some() && !self.honours(Feature::Proof) {
            let able = Self::names_honouring(Feature::Proof).join("` and `");
            return Err(SolveError::BadParameter(format!("`{self}` writes no proof; `{able}` do")));
        }
        for post_optimiser in &self.post_optimisers {
            if let PostOptimiser::Shrink(steps) = post_optimiser {
                let name = format!("{steps}-shrink");
                SolveError::unless_within(problem, &name, mpb_sa::SHRINK_MAX_NODES)?;
            }
        }
        settings.validate_gap()?;
        let control = &match settings.gap.filter(|_| self.honours(Feature::Gap)) {
            Some(gap) => control.clone().with_gap_limit(gap),
            None => control.clone(),
        };
        let mut outcome = self.solve_base(problem, settings, proof, control)?;
        for post_optimiser in &self.post_optimisers {
            let mut reason = outcome.stop_reason();
            let improved = match post_optimiser {
                PostOptimiser::Sweep => mpb_heuristics::sweep(problem, outcome.solution()),
                PostOptimiser::Prune => mpb_heuristics::prune(problem, outcome.solution()),
                PostOptimiser::Shrink(steps) => {
                    let shrunk = mpb_sa::shrink(problem, outcome.solution(), steps.get(), control)?;
                    if shrunk.stop_reason() != StopReason::Finished {
                        reason = shrunk.stop_reason();
                    }
                    shrunk.solution().clone()
                }
            };
            outcome = Outcome::new(problem, improved, outcome.lower_bound(), reason)?;
        }
        Ok(outcome)
    }

    fn solve_base(
        &self,
        problem: &Problem,
        settings: &Settings,
        proof: Option<&mut (dyn Write + Send)>,
        control: &Control,
    ) -> Result<Outcome, SolveError> {
        let (seed, start) = (settings.seed, settings.start.clone());
        let built = |tree| Ok(Outcome::new(problem, tree, None, StopReason::Finished)?);
        match self.base {
            Base::Auto | Base::Exact => {
                let mut parameters = ExactParameters::default();
                (parameters.seed, parameters.start) = (seed, start);
                parameters.checkpoint.clone_from(&settings.checkpoint);
                let solve =
                    if self.base == Base::Auto { mpb_exact::auto } else { mpb_exact::exact };
                solve(problem, &parameters, proof, control)
            }
            Base::Search => {
                let mut parameters = SearchParameters::default();
                (parameters.seed, parameters.start) = (seed, start);
                parameters.work_budget = settings.work_budget;
                mpb_heuristics::search(problem, &parameters, control)
            }
            Base::Mip => {
                let mut parameters = MipParameters::default();
                (parameters.seed, parameters.start) = (seed, start);
                (parameters.cuts, parameters.relaxation) = (settings.cuts, settings.relaxation);
                parameters.formulation = settings.formulation;
                mpb_mip::mip(problem, &parameters, control)
            }
            Base::Annealing => {
                let mut parameters = settings.annealing.clone();
                parameters.start = start.map_or(parameters.start, AnnealingStart::Given);
                mpb_sa::anneal(problem, &parameters, seed, control)
            }
            Base::Bip => built(mpb_heuristics::bip(problem)),
            Base::Mst => built(mpb_sa::mst(problem)),
            Base::RandomTree => built(mpb_sa::random_tree(problem, seed)),
            Base::AntColony => mpb_sa::ant_colony(problem, seed, control),
            Base::ClusterMerge => mpb_sa::cluster_merge(problem, seed, control),
            Base::Ewma => mpb_sa::ewma(problem, control),
            Base::Rbop => mpb_sa::rbop(problem, control),
            Base::InternalNodes => mpb_sa::internal_nodes(problem, control),
            Base::Evolutionary => mpb_sa::evolve(problem, seed, control),
        }
    }
}
