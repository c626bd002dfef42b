//! Passing over the levels whose searches have lately found no column. Most searches find none.

use crate::model::Model;

/// A level rests for a round after each search in a row that has failed, up to this many.
const LONGEST: u8 = 4;

#[derive(Clone, Copy, Default)]
pub(super) struct Rest {
    length: u8,
    left: u8,
}

/// By node and then level.
pub(in crate::first_entry) struct Rests(pub(super) Vec<Vec<Rest>>);

impl Rests {
    pub(in crate::first_entry) fn new(model: &Model) -> Self {
        Self(model.start.windows(2).map(|own| vec![Rest::default(); own[1] - own[0]]).collect())
    }
}

impl Rest {
    /// Whether the level sits this round out.
    pub(super) fn passes(&mut self) -> bool {
        let passes = self.left > 0;
        self.left -= u8::from(passes);
        passes
    }

    pub(super) fn note(&mut self, has_found: bool) {
        self.length = if has_found { 0 } else { LONGEST.min(self.length + 1) };
        self.left = self.length;
    }
}
