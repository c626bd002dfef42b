//! What may follow a heuristic, after a `+`.

use mpb_core::{Control, Outcome, Problem, SolveError, StopReason};
use std::fmt;
use std::num::NonZeroUsize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PostOptimiser {
    Sweep,
    Prune,
    Shrink(NonZeroUsize),
}

impl PostOptimiser {
    pub(super) fn parse(name: &str) -> Option<Self> {
        match name {
            "sweep" => Some(Self::Sweep),
            "prune" => Some(Self::Prune),
            _ => name.strip_suffix("-shrink")?.parse().ok().map(Self::Shrink),
        }
    }

    /// Refuses a network that is too large, before the heuristic has spent any time on it.
    pub(super) fn ensure_it_takes(self, problem: &Problem) -> Result<(), SolveError> {
        match self {
            Self::Sweep | Self::Prune => Ok(()),
            Self::Shrink(_) => {
                SolveError::unless_within(problem, &self.to_string(), mpb_sa::SHRINK_MAX_NODES)
            }
        }
    }

    pub(super) fn improve(
        self,
        problem: &Problem,
        outcome: Outcome,
        control: &Control,
    ) -> Result<Outcome, SolveError> {
        let mut reason = outcome.stop_reason();
        let improved = match self {
            Self::Sweep => mpb_heuristics::sweep(problem, outcome.solution()),
            Self::Prune => mpb_heuristics::prune(problem, outcome.solution()),
            Self::Shrink(steps) => {
                let shrunk = mpb_sa::shrink(problem, outcome.solution(), steps.get(), control)?;
                if shrunk.stop_reason() != StopReason::Finished {
                    reason = shrunk.stop_reason();
                }
                shrunk.solution().clone()
            }
        };
        Ok(outcome.improved(problem, improved, reason)?)
    }
}

impl fmt::Display for PostOptimiser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sweep => write!(f, "sweep"),
            Self::Prune => write!(f, "prune"),
            Self::Shrink(steps) => write!(f, "{steps}-shrink"),
        }
    }
}
