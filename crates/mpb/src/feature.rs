//! What only some methods can do.

/// Something that only some methods can do. Each of the [`Settings`](crate::Settings) names its own
/// methods.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Feature {
    /// Starting from a given solution.
    Start,
    /// Writing a proof of the lower bound.
    Proof,
    /// Saving the search, to resume it or share it out.
    Checkpoint,
    /// Writing its progress to the `log` crate.
    Log,
    /// Solving a problem that [has a requirement](mpb_core::Problem::has_requirement).
    Requirement,
}

impl Feature {
    /// The names of the methods that can do it.
    pub(crate) fn methods(self) -> &'static [&'static str] {
        match self {
            Self::Start => &["auto", "exact", "mip", "search", "sa"],
            Self::Proof | Self::Log => &["auto", "exact"],
            Self::Checkpoint => &["exact"],
            Self::Requirement => &["auto", "exact", "search"],
        }
    }
}
