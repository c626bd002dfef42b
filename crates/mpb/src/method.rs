//! Every method by its name.

mod base;
mod post_optimiser;
mod validation;

use crate::feature::Feature;
use crate::settings::Settings;
use base::Base;
use mpb_core::{Control, Outcome, Problem, SolveError, solve_reduced};
use mpb_exact::DEFAULT_TIME_LIMIT;
use post_optimiser::PostOptimiser;
use std::fmt;
use std::io::Write;
use std::str::FromStr;
use std::time::Duration;
use strum::VariantNames;
pub(crate) use validation::require_setting;

/// The time that is kept back for taking away free power, where a tree is enough and where it is
/// not, and its greatest share of the limit.
const FREE_POWER_TIME_PER_NODE: Duration = Duration::from_micros(3);
const FREE_POWER_TIME_PER_NODE_BY_FLOODS: Duration = Duration::from_micros(300);
const MOST_FREE_POWER_SHARE: f64 = 0.2;
/// A start is kept unless something is cheaper by more than the order of a sum can change.
const SAME_TOTAL: f64 = 1.0 + 1e-12;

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
    "{0}; the methods are {names}, and a heuristic can be followed by +sweep, +prune or \
     +R-shrink, as in bip+1-shrink",
    names = Base::VARIANTS.join(", ")
)]
pub struct UnknownMethod(String);

impl FromStr for Method {
    type Err = UnknownMethod;

    fn from_str(name: &str) -> Result<Self, UnknownMethod> {
        let name = name.to_lowercase();
        let mut words = name.split('+').map(str::trim);
        let first = words.next().unwrap_or_default();
        let Ok(base) = first.parse::<Base>() else {
            return Err(UnknownMethod(format!("there is no method {first:?}")));
        };
        let mut post_optimisers = Vec::new();
        for word in words {
            if !base.is_heuristic() {
                return Err(UnknownMethod(format!("`{first}` takes no post-optimiser")));
            }
            let Some(post_optimiser) = PostOptimiser::parse(word) else {
                return Err(UnknownMethod(format!("there is no post-optimiser {word:?}")));
            };
            post_optimisers.push(post_optimiser);
        }
        Ok(Self { base, post_optimisers })
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut name = <&str>::from(self.base).to_owned();
        for post_optimiser in &self.post_optimisers {
            name += &format!("+{post_optimiser}");
        }
        f.pad(&name)
    }
}

impl Method {
    /// Whether the method can do what `feature` stands for.
    pub fn honours(&self, feature: Feature) -> bool {
        let is_undone = feature == Feature::Requirement && !self.post_optimisers.is_empty();
        feature.methods().contains(&self.base.into()) && !is_undone
    }

    /// Refuses a problem that has a requirement unless the method honours it, and names those that
    /// do.
    pub fn ensure_honours(&self, problem: &Problem) -> Result<(), SolveError> {
        if self.honours(Feature::Requirement) {
            return Ok(());
        }
        SolveError::unless_plain(&problem.net_of_floors(), &format!("`{self}`"))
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
    /// It refuses settings that it does not take, and a proof that it cannot write.
    pub fn solve(
        &self,
        problem: &Problem,
        settings: &Settings,
        proof: Option<&mut (dyn Write + Send)>,
        control: &Control,
    ) -> Result<Outcome, SolveError> {
        self.ensure_honours(problem)?;
        let alone = std::slice::from_ref(self);
        settings.validate_for(alone)?;
        if proof.is_some() {
            Feature::Proof.require(alone)?;
        }
        for post_optimiser in &self.post_optimisers {
            post_optimiser.ensure_it_takes(problem)?;
        }
        let mut control = control.clone();
        if let Some(gap) = settings.gap {
            control = control.with_gap_limit(gap);
        }
        if let Some(target) = settings.target {
            control = control.with_target(target);
        }
        let until_the_end = control.clone();
        let saves_free_power = self.base.saves_free_power() && problem.has_free_power();
        if saves_free_power && let Some(time) = control.time_left() {
            let each = if problem.needs_only_a_tree() {
                FREE_POWER_TIME_PER_NODE
            } else {
                FREE_POWER_TIME_PER_NODE_BY_FLOODS
            };
            let needed = each * problem.node_count() as u32;
            control = control.with_reserve(needed.min(time.mul_f64(MOST_FREE_POWER_SHARE)));
        }
        let mut outcome = self.run_stages(problem, settings, proof, &control)?;
        if let Some(start) = &settings.start
            && start.total_cost() <= outcome.total_cost() * SAME_TOTAL
        {
            let reason = outcome.stop_reason();
            outcome = outcome.improved(problem, start.clone(), reason)?;
        }
        if saves_free_power {
            let saved =
                mpb_heuristics::sweep_free_power(problem, outcome.solution(), &until_the_end);
            let reason = outcome.stop_reason();
            outcome = outcome.improved(problem, saved, reason)?;
        }
        Ok(outcome)
    }

    /// Runs the method that the name starts with, and then each post-optimiser.
    fn run_stages(
        &self,
        problem: &Problem,
        settings: &Settings,
        proof: Option<&mut (dyn Write + Send)>,
        control: &Control,
    ) -> Result<Outcome, SolveError> {
        solve_reduced(problem, settings.start.as_ref(), control, |problem, start, control| {
            let settings = Settings { start, ..settings.clone() };
            let mut outcome = self.base.solve(problem, &settings, proof, control)?;
            for post_optimiser in &self.post_optimisers {
                outcome = post_optimiser.improve(problem, outcome, control)?;
            }
            Ok(outcome)
        })
    }
}
