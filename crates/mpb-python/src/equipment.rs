//! Radios that Python names for each node.

use crate::error::raised;
use mpb::{Equipment, Radio};
use pyo3::PyResult;
use serde::Deserialize;
use std::collections::HashMap;
use std::path::PathBuf;

#[derive(Deserialize)]
pub(crate) struct OwnRadios {
    /// The name or the file of each node's radio.
    #[serde(default)]
    radios: Vec<Option<PathBuf>>,
}

impl OwnRadios {
    /// Gives each node what its radio has, and its `equipment` leaves out.
    pub(crate) fn complete(&self, equipment: &mut [Equipment]) -> PyResult<()> {
        let mut known = HashMap::new();
        for name in self.radios.iter().flatten() {
            if !known.contains_key(name) {
                known.insert(name, Radio::find(name).map_err(raised)?.equipment());
            }
        }
        for (own, name) in equipment.iter_mut().zip(&self.radios) {
            if let Some(radio) = name.as_ref().map(|name| &known[name]) {
                own.sensitivity = own.sensitivity.or(radio.sensitivity);
                own.transmitter.clone_from(&radio.transmitter);
            }
        }
        Ok(())
    }
}
