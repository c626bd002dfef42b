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
}
