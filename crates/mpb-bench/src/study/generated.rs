//! What makes a generated network, and its name.

use crate::manifest::Entry;
use mpb_core::{Layout, Network, NetworkError, generate, generate_integer};
use serde_json::{Value, json};

/// A name leaves this side out.
const USUAL_SIDE: f64 = 5.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Generated {
    pub(crate) layout: Layout,
    pub(crate) nodes: usize,
    pub(crate) side: f64,
    pub(crate) seed: u64,
    pub(crate) is_whole: bool,
}

impl Generated {
    /// That of a study file's entry, unless the network was given.
    pub(crate) fn of_entry(entry: &Entry) -> Option<Self> {
        let is_whole = entry.settings["integer"] == true;
        Some(Self { side: entry.side()?, is_whole, ..Self::of_name(entry.base())? })
    }

    /// The seed of the network of this `name`, if it was generated.
    pub(crate) fn seed_in(name: &str) -> Option<u64> {
        Some(Self::of_name(name)?.seed)
    }

    /// As far as the start of the name tells.
    fn of_name(name: &str) -> Option<Self> {
        let mut words = name.split('-');
        Some(Self {
            layout: words.next()?.parse().ok()?,
            nodes: words.next()?.parse().ok()?,
            seed: words.next()?.parse().ok()?,
            side: USUAL_SIDE,
            is_whole: false,
        })
    }

    /// What an entry needs besides the base name.
    pub(super) fn settings(self) -> [(&'static str, Value); 2] {
        [("side", json!(self.side)), ("integer", json!(self.is_whole.then_some(true)))]
    }

    pub(crate) fn network(self) -> Result<Network, NetworkError> {
        let generate = if self.is_whole { generate_integer } else { generate };
        generate(self.layout, self.nodes, self.side, self.seed)
    }

    pub(super) fn base_name(self) -> String {
        format!("{}-{}-{}", self.layout, self.nodes, self.seed)
    }

    pub(super) fn name(self) -> String {
        let mut name = self.base_name();
        if self.side != USUAL_SIDE {
            name += &format!("-side-{}", self.side);
        }
        if self.is_whole {
            name += "-integer";
        }
        name
    }
}
