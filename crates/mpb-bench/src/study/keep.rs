//! Keeping a network's solutions and proofs, in the form that `mpb verify` reads.

use super::Subject;
use crate::BenchError;
use fnv::FnvHasher;
use mpb_core::{Outcome, Problem};
use mpb_io::{AtomicFile, ResultFormat};
use std::hash::Hasher;
use std::io;
use std::path::{Path, PathBuf};

/// Well within what file systems allow.
const LONGEST_NAME: usize = 120;

/// The folder of one network.
pub(super) struct Keeper<'s> {
    folder: PathBuf,
    subject: &'s Subject,
    problem: &'s Problem,
}

impl<'s> Keeper<'s> {
    pub(super) fn new(root: &Path, subject: &'s Subject, problem: &'s Problem) -> Self {
        Self { folder: root.join(file_name(&subject.name)), subject, problem }
    }

    /// Makes the folder, and writes a generated network into it.
    pub(super) fn start(&self) -> Result<(), BenchError> {
        std::fs::create_dir_all(&self.folder)
            .map_err(|error| BenchError::writing(&self.folder, error))?;
        if self.subject.seed().is_some() {
            let mut file = self.create("network", "csv")?;
            mpb_io::write_positions(&mut file, self.problem.network())?;
            file.commit()?;
        }
        Ok(())
    }

    pub(super) fn create(&self, stem: &str, ending: &str) -> io::Result<AtomicFile> {
        AtomicFile::create(self.folder.join(format!("{}.{ending}", file_name(stem))))
    }

    /// Where the search for the optimum is saved until it is proved.
    pub(super) fn checkpoint(&self) -> PathBuf {
        self.folder.join("optimum.checkpoint")
    }

    pub(super) fn write_result(
        &self,
        stem: &str,
        outcome: &Outcome,
        method: &str,
        seed: u64,
        seconds: f64,
    ) -> io::Result<()> {
        let mut run = mpb_io::Run::default();
        (run.network, run.input) = (self.subject.name.clone(), self.subject.input.clone());
        (run.method, run.seed, run.seconds) = (method.to_owned(), seed, seconds);
        let mut file = self.create(stem, "json")?;
        mpb_io::write_result(&mut file, ResultFormat::Json, self.problem, outcome, &run)?;
        file.commit()
    }
}

/// `name` if it is a plain file name. Otherwise a plain likeness with a hash, so that it neither
/// leaves the folder nor takes another's place.
fn file_name(name: &str) -> String {
    let plain = |c: char| if c.is_ascii_alphanumeric() || "+-.".contains(c) { c } else { '_' };
    let likeness: String =
        name.trim_start_matches('.').chars().map(plain).take(LONGEST_NAME).collect();
    if likeness == name && !name.is_empty() {
        return likeness;
    }
    let mut hasher = FnvHasher::default();
    hasher.write(name.as_bytes());
    format!("{likeness}-{:08x}", hasher.finish() as u32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_in_the_folder_and_apart() {
        assert_eq!(file_name("sa+sweep-seed-1"), "sa+sweep-seed-1");
        let names = ["..", "", "../a", "a/b", "a_b", "a b", &"x".repeat(999)].map(file_name);
        for (place, name) in names.iter().enumerate() {
            assert!(!name.starts_with('.') && !name.contains('/') && name.len() < 200, "{name}");
            assert!(!names[..place].contains(name), "{name}");
        }
    }
}
