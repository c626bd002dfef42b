//! What every reader is handed.

use super::options::ReadOptions;
use super::projection::System;
use crate::wording::printable;
use mpb_core::{Message, Network};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// The user's choices, and what the readers have to tell.
pub(super) struct Context<'o> {
    pub(super) options: &'o ReadOptions,
    /// Where the files that this one names are.
    pub(super) folder: &'o Path,
    /// The sites that a file of links is for.
    pub(super) sites: Option<&'o Network>,
    /// The system of x and y, if the file gives it apart from its table.
    pub(super) system: Option<System>,
    /// How the file was understood, from its outermost wrapping inwards.
    pub(super) traits: Vec<String>,
    /// What was skipped or guessed.
    pub(super) notes: Vec<Message>,
    /// Each alias, with its node's id. Earlier releases took the alias for the id, so commands and
    /// saved results may name the node by it.
    pub(super) aliases: HashMap<String, String>,
    /// The other files that were read.
    pub(super) files: Vec<PathBuf>,
    /// Whether the file turned out to be a workbook.
    pub(super) has_sheets: bool,
    /// Whether it turned out to hold links in dB.
    pub(super) has_decibels: bool,
    /// Whether it turned out to hold a matrix.
    pub(super) has_matrix: bool,
}

impl<'o> Context<'o> {
    pub(super) fn new(options: &'o ReadOptions) -> Self {
        Self {
            options,
            folder: Path::new(""),
            sites: None,
            system: None,
            traits: Vec::new(),
            notes: Vec::new(),
            aliases: HashMap::new(),
            files: Vec::new(),
            has_sheets: false,
            has_decibels: false,
            has_matrix: false,
        }
    }

    /// A context of its own for a part of the file, which is read with other `options`.
    pub(super) fn nested<'n>(&self, options: &'n ReadOptions) -> Context<'n>
    where
        'o: 'n,
    {
        Context {
            folder: self.folder,
            sites: self.sites,
            system: self.system,
            ..Context::new(options)
        }
    }

    /// Tells the user what was skipped or guessed.
    pub(super) fn note(&mut self, note: impl Into<Message>) {
        self.notes.push(note.into().map_text(printable));
    }

    /// Whether a file of links may not name this node, as it is not among the sites.
    pub(super) fn is_stranger(&self, id: &str) -> bool {
        !self.options.skip_unplaced && self.sites.is_some_and(|sites| sites.find(id).is_none())
    }

    /// Takes over what a reader told a nested context.
    pub(super) fn absorb(&mut self, mut other: Context) {
        self.traits.append(&mut other.traits);
        self.notes.append(&mut other.notes);
        self.aliases.extend(other.aliases);
        self.files.append(&mut other.files);
        self.has_decibels |= other.has_decibels;
        self.has_matrix |= other.has_matrix;
    }
}
