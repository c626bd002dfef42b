//! What every reader is handed.

use super::options::{Edition, ReadOptions};
use super::projection::System;
use crate::error::{Fault, Place};
use crate::quantity::Quantity;
use crate::wording::printable;
use mpb_core::{LengthUnit, Message, Network, message, option};
use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// The user's choices, and what the readers have to tell.
pub(super) struct Context<'o> {
    pub(super) options: &'o ReadOptions,
    /// The options, with all that reading has settled and that a result must store.
    pub(super) settled: Rc<RefCell<ReadOptions>>,
    /// The items of `--ignore` that have named a column so far.
    pub(super) ignored: Rc<RefCell<Vec<String>>>,
    /// The columns that have been read, besides those of ids, coordinates and the ends of links.
    pub(super) used_columns: Vec<usize>,
    /// The titles and comments around the table.
    pub(super) titles: Vec<String>,
    /// Where the files that this one names are.
    pub(super) folder: &'o Path,
    /// The sites that a file of links is for.
    pub(super) sites: Option<&'o Network>,
    /// The system of x and y, if the file gives it apart from its table.
    pub(super) system: Option<System>,
    /// How the file was understood, from its outermost wrapping inwards.
    pub(super) traits: Vec<String>,
    /// What was skipped or taken for granted.
    pub(super) notes: Vec<Message>,
    /// Each alias, with its node's id. Earlier releases took the alias for the id, so commands and
    /// saved results may name the node by it.
    pub(super) aliases: HashMap<String, String>,
    /// The other files that were read.
    pub(super) files: Vec<PathBuf>,
    /// Whether a column names the radios of sites.
    pub(super) has_own_radios: bool,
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
            settled: Rc::new(RefCell::new(options.clone())),
            ignored: Rc::default(),
            used_columns: Vec::new(),
            titles: Vec::new(),
            folder: Path::new(""),
            sites: None,
            system: None,
            traits: Vec::new(),
            notes: Vec::new(),
            aliases: HashMap::new(),
            files: Vec::new(),
            has_own_radios: false,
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
            settled: Rc::clone(&self.settled),
            ignored: Rc::clone(&self.ignored),
            folder: self.folder,
            sites: self.sites,
            system: self.system,
            ..Context::new(options)
        }
    }

    /// Whether costs are in dB or come from a radio.
    pub(super) fn has_radio(&self) -> bool {
        self.options.sensitivity.is_some() || self.options.setup.is_some() || self.has_own_radios
    }

    /// The unit of x and y, if an option names it.
    pub(super) fn given_length_unit(&self) -> Option<LengthUnit> {
        self.options.setup.as_ref()?.length_unit
    }

    /// Whether distances become dB.
    pub(super) fn has_path_loss(&self) -> bool {
        self.has_radio() && self.options.links.is_none()
    }

    /// To be asked just before a rule that the first [`Edition`] lacks changes the network. It says
    /// whether the rule applies.
    pub(super) fn amends(&self) -> bool {
        self.settled.borrow_mut().edition = Edition::Amended;
        self.options.edition != Edition::First
    }

    /// Refuses what the first [`Edition`] let pass.
    pub(super) fn refuse(&self, fault: Fault) -> Result<(), Fault> {
        if self.options.edition == Edition::First { Ok(()) } else { Err(fault) }
    }

    /// Refuses a likely slip, unless the user takes the data as they stand.
    pub(super) fn slip(&self, fault: Fault) -> Result<(), Fault> {
        if self.options.as_is {
            return Ok(());
        }
        self.refuse(fault.with(message!("{} takes the data as they stand", option("as_is"))))
    }

    /// Refuses a `value` of the column `name` that is out of range.
    pub(super) fn check(
        &self,
        quantity: Quantity,
        name: &str,
        value: f64,
        place: Place,
    ) -> Result<(), Fault> {
        quantity.check(name, value).or_else(|cause| self.refuse(place.fault(cause)))
    }

    /// The system that a file calls `name`.
    pub(super) fn system_named(&self, name: &str) -> System {
        match System::other_mercator(name) {
            Some(system) if self.amends() => system,
            _ => System::named(name),
        }
    }

    /// Tells the user what was done.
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
