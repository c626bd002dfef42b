//! Checking a folder of kept networks, solutions and proofs, and the runs CSV against it.

mod evidence;
mod folder;
mod rows;

use crate::BenchError;
use crate::study::keep::{entries, runs_in};
use folder::KeptNetwork;
use mpb_core::Control;
use mpb_io::printable;
use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

/// What [`verify_archive`] found. It displays as a few lines of counts and notes.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ArchiveCheck {
    /// How many networks were read.
    pub networks: usize,
    /// How many trees passed the check.
    pub trees: usize,
    /// How many proofs back the bounds of their results.
    pub proofs: usize,
    /// How many rows agree with what is kept.
    pub rows: usize,
    /// Each thing that is false, damaged or missing.
    pub faults: Vec<String>,
    /// What could not be checked, and so stays the study's word.
    pub notes: Vec<String>,
}

/// Checks every tree and proof that a study has [kept](crate::Study::keep) in `folder`, and every
/// row of `runs` against them. With no `runs`, it takes the runs CSVs in the folder. If `control`
/// stops it, the counts are of what was checked by then.
pub fn verify_archive(
    folder: impl AsRef<Path>,
    runs: Option<&Path>,
    control: &Control,
) -> Result<ArchiveCheck, BenchError> {
    let folder = folder.as_ref();
    let tables = match runs {
        Some(path) => vec![path.to_owned()],
        None => runs_in(folder)?,
    };
    let mut check = ArchiveCheck::default();
    let mut networks = BTreeMap::new();
    for path in entries(folder)?.into_iter().filter(|it| it.is_dir()) {
        if control.stop_reason().is_some() {
            return Ok(check);
        }
        if let Some(kept) = KeptNetwork::check(&path, &mut check, control)? {
            networks.insert(name_of(&path), kept);
        }
    }
    if networks.is_empty() && check.faults.is_empty() && tables.is_empty() {
        return Err(BenchError::in_file(folder, "it holds nothing that a study keeps"));
    }
    check.networks = networks.len();
    rows::check_all(&tables, &networks, &mut check)?;
    Ok(check)
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

impl ArchiveCheck {
    fn fault(&mut self, path: &Path, cause: impl fmt::Display) {
        self.faults.push(printable(&format!("{}: {cause}", path.display())));
    }
}

impl fmt::Display for ArchiveCheck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Networks     {}", self.networks)?;
        writeln!(f, "Trees        {} valid", self.trees)?;
        writeln!(f, "Proofs       {} valid", self.proofs)?;
        writeln!(f, "Rows         {} agree with them", self.rows)?;
        for note in &self.notes {
            writeln!(f, "Unchecked    {note}")?;
        }
        Ok(())
    }
}
