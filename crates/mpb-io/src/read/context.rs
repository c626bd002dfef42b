//! What every reader is handed.

use super::options::ReadOptions;

/// The user's choices, and what the readers have to tell.
pub(super) struct Context<'o> {
    pub(super) options: &'o ReadOptions,
    /// How the file was understood, from its outermost wrapping inwards.
    pub(super) traits: Vec<String>,
    /// What was skipped or guessed.
    pub(super) notes: Vec<String>,
}
