//! Why a network cannot be made.

/// Why a network cannot be made. Places count from 0 in the list that was given, so that a
/// reader can turn them into lines.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum NetworkError {
    /// The fault is in the network as a whole.
    #[error("{0}")]
    Whole(String),
    /// The fault is in one node.
    #[error("{cause}")]
    #[non_exhaustive]
    Node {
        /// The node's place.
        place: usize,
        /// What is wrong with it.
        cause: String,
    },
    /// The fault is in one link.
    #[error("{cause}")]
    #[non_exhaustive]
    Link {
        /// The link's place.
        place: usize,
        /// What is wrong with it.
        cause: String,
    },
}
