//! What only some methods can do.

/// Something that only some methods can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Feature {
    /// Starting from a given solution.
    Start,
    /// Writing a proof of the lower bound.
    Proof,
    /// Stopping after a number of moves.
    WorkBudget,
    /// The formulation of a MIP, its cuts and its relaxation.
    Formulation,
    /// The parameters of the paper's annealing.
    Annealing,
    /// Saving the search, to resume it or share it out.
    Checkpoint,
    /// Stopping at a gap.
    Gap,
    /// Writing its progress to the `log` crate.
    Log,
    /// Solving a problem that [has a requirement](mpb_core::Problem::has_requirement).
    Requirement,
    /// Stopping after the root of its search.
    RootOnly,
}

impl Feature {
    /// What the option `name` asks of a method, unless every method takes it. The options are the
    /// keys of the [`Settings`](crate::Settings), `proof` and `log`.
    pub(crate) fn asked_by(name: &str) -> Option<Self> {
        match name {
            "start" => Some(Self::Start),
            "proof" => Some(Self::Proof),
            "log" => Some(Self::Log),
            "checkpoint" => Some(Self::Checkpoint),
            "root_only" => Some(Self::RootOnly),
            "gap" => Some(Self::Gap),
            "work_budget" => Some(Self::WorkBudget),
            "formulation" | "cuts" | "relaxation" => Some(Self::Formulation),
            _ if name.starts_with("sa_") => Some(Self::Annealing),
            _ => None,
        }
    }
}
