//! Keeping networks, solutions and proofs, in the form that `mpb verify` reads.

use super::Subject;
use crate::manifest::Manifest;
use crate::{BenchError, read_runs};
use fnv::FnvHasher;
use mpb_core::{Network, Outcome, Problem, Solution, message};
use mpb_io::{AtomicFile, ResultFormat, SavedResult, Snapshot};
use std::hash::Hasher;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Well within what file systems allow.
const LONGEST_NAME: usize = 120;
/// A network is kept as a table of positions if that says all of it, and else as a snapshot.
pub(crate) const NETWORK_FILES: [&str; 2] = ["network.csv", "network.json"];
/// What the files of the attempt at the optimum are called.
pub(crate) const OPTIMUM: &str = "optimum";

/// The folder of one network.
pub(super) struct Keeper<'s> {
    folder: PathBuf,
    subject: &'s Subject,
}

impl<'s> Keeper<'s> {
    pub(super) fn new(root: &Path, subject: &'s Subject) -> Self {
        Self { folder: root.join(file_name(&subject.name)), subject }
    }

    /// Makes the folder, and writes the network into it.
    pub(super) fn start(&self) -> Result<(), BenchError> {
        let Ok(network) = self.subject.network() else { return Ok(()) };
        std::fs::create_dir_all(&self.folder)
            .map_err(|error| BenchError::writing(&self.folder, error))?;
        let [table_path, snapshot_path] = NETWORK_FILES.map(|name| self.folder.join(name));
        let table = self.as_table(&network);
        let (path, other) =
            if table.is_some() { (table_path, snapshot_path) } else { (snapshot_path, table_path) };
        let mut file = AtomicFile::create(path)?;
        match table {
            Some(table) => file.write_all(&table)?,
            None => mpb_io::write_network(&mut file, &network)?,
        }
        file.commit()?;
        // Another study may have kept another network here.
        _ = std::fs::remove_file(other);
        Ok(())
    }

    /// Adds the network to a folder that an earlier release left without it.
    pub(super) fn complete(&self) -> Result<(), BenchError> {
        if self.folder.is_dir() && network_file(&self.folder).is_none() {
            self.start()?;
        }
        Ok(())
    }

    /// The table of its positions, if that reads back as the very same network.
    fn as_table(&self, network: &Network) -> Option<Vec<u8>> {
        let input = &self.subject.input;
        let mut table = Vec::new();
        mpb_io::write_positions(&mut table, network).ok().filter(|()| input.links.is_none())?;
        let read = mpb_io::parse_network("", &table, input).ok()?.network;
        (Snapshot::of(&read) == Snapshot::of(network)).then_some(table)
    }

    pub(super) fn create(&self, stem: &str, ending: &str) -> io::Result<AtomicFile> {
        AtomicFile::create(self.folder.join(format!("{}.{ending}", file_name(stem))))
    }

    /// Where the search for the optimum is saved until it is proved.
    pub(super) fn checkpoint(&self) -> PathBuf {
        self.folder.join(OPTIMUM).with_extension("checkpoint")
    }

    /// The tree of an earlier attempt at the optimum, if it solves `problem`.
    pub(super) fn best_tree(&self, problem: &Problem) -> Option<Solution> {
        let saved = SavedResult::read(self.folder.join(OPTIMUM).with_extension("json")).ok()?;
        saved.solution(problem).ok()
    }

    /// Writes a result that names the network's file beside it.
    pub(super) fn write_result(
        &self,
        stem: &str,
        problem: &Problem,
        outcome: &Outcome,
        run: mpb_io::Run,
    ) -> io::Result<()> {
        let network = network_file(&self.folder).unwrap_or_default();
        let run = run.with_network(network).with_input(self.subject.input.clone());
        let mut file = self.create(stem, "json")?;
        mpb_io::write_result(&mut file, ResultFormat::Json, problem, outcome, &run)?;
        file.commit()
    }
}

/// The name of the network's file in its `folder`.
pub(crate) fn network_file(folder: &Path) -> Option<&'static str> {
    NETWORK_FILES.into_iter().find(|name| folder.join(name).is_file())
}

/// What the files of a run are called.
pub(crate) fn stem(label: &str, seed: u64) -> String {
    format!("{label}-seed-{seed}")
}

/// Where the copy of the runs at `out` belongs in the folder `root`, unless they are there
/// already. It refuses to replace runs that are no such copy.
pub(super) fn place_of_copy(root: &Path, out: &Path) -> Result<Option<PathBuf>, BenchError> {
    let path = root.join(out.file_name().unwrap_or_default());
    if same_file::is_same_file(&path, out).unwrap_or(false) {
        return Ok(None);
    }
    if path.exists() && !Manifest::read_beside(&path).is_ok_and(|manifest| manifest.is_copy) {
        let cause = "the study would keep a copy of its runs there; choose another name or folder";
        return Err(BenchError::in_file(&path, cause));
    }
    Ok(Some(path))
}

/// Refuses a folder `root` in which the study of this `manifest` would replace the files of a study
/// with other settings.
pub(super) fn refuse_clash(root: &Path, manifest: &Manifest) -> Result<(), BenchError> {
    for path in runs_in(root)? {
        let Ok(other) = Manifest::read_beside(&path) else { continue };
        if let Some(difference) = other.clash(manifest) {
            let cause = message!(
                "it was made with {}, and this study would replace what is kept of it; \
                 choose another folder",
                difference
            );
            return Err(BenchError::in_file(&path, cause));
        }
    }
    Ok(())
}

/// `name` if it is a plain file name. Otherwise a plain likeness with a hash, so that it neither
/// leaves the folder nor takes another's place.
pub(crate) fn file_name(name: &str) -> String {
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

/// The runs CSVs in `folder`, also those that are damaged or have lost their settings.
pub(crate) fn runs_in(folder: &Path) -> Result<Vec<PathBuf>, BenchError> {
    let has_settings = |path: &Path| Manifest::path_beside(path).is_file();
    let is_csv = |path: &Path| path.extension().is_some_and(|ending| ending == "csv");
    let mut paths = entries(folder)?;
    paths.retain(|path| path.is_file());
    paths.retain(|path| has_settings(path) || is_csv(path) && read_runs(path).is_ok());
    Ok(paths)
}

/// What is in `folder`, in order.
pub(crate) fn entries(folder: &Path) -> Result<Vec<PathBuf>, BenchError> {
    let paths = std::fs::read_dir(folder).and_then(|all| all.map(|it| Ok(it?.path())).collect());
    let mut paths: Vec<PathBuf> = paths.map_err(|error| BenchError::in_file(folder, error))?;
    paths.sort();
    Ok(paths)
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
