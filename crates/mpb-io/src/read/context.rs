//! What every reader is handed.

use super::options::ReadOptions;

/// The user's choices, and what the readers have to tell.
pub(super) struct Context<'o> {
    pub(super) options: &'o ReadOptions,
    /// How the file was understood, from its outermost wrapping inwards.
    pub(super) traits: Vec<String>,
    /// What was skipped or guessed.
    pub(super) notes: Vec<String>,
    /// Whether the file turned out to be a workbook.
    pub(super) has_sheets: bool,
}

impl<'o> Context<'o> {
    pub(super) fn new(options: &'o ReadOptions) -> Self {
        Self { options, traits: Vec::new(), notes: Vec::new(), has_sheets: false }
    }

    /// Takes over what a reader told a context of its own.
    pub(super) fn absorb(&mut self, mut other: Context) {
        self.traits.append(&mut other.traits);
        self.notes.append(&mut other.notes);
    }
}
