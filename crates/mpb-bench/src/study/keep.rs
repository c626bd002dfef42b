//! Keeping networks, solutions and proofs, in the form that `mpb verify` reads.

use super::Subject;
use super::fingerprint::hash_of;
use crate::manifest::Manifest;
use crate::reference::Reference;
use crate::run::matches;
use crate::{BenchError, Run, Shard, read_runs};
use mpb_core::{Network, Outcome, Problem, Solution, Status};
use mpb_io::{AtomicFile, ResultFormat, SavedResult, Snapshot};
use serde::Deserialize;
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
    /// What this shard calls the files of its attempt at the optimum.
    pub(super) optimum: String,
}

/// What a kept result says of itself, unchecked.
#[derive(Deserialize)]
struct Heading {
    status: String,
    total_power: f64,
    total_cost: Option<f64>,
    lower_bound: Option<f64>,
    seconds: f64,
}

impl Heading {
    fn total(&self) -> f64 {
        self.total_cost.unwrap_or(self.total_power)
    }
}

impl<'s> Keeper<'s> {
    pub(super) fn new(root: &Path, subject: &'s Subject, shard: Shard) -> Self {
        let optimum = match subject.is_begun_elsewhere {
            true => format!("{OPTIMUM}-of-shard-{}", shard.part),
            false => OPTIMUM.to_owned(),
        };
        Self { folder: root.join(file_name(&subject.name)), subject, optimum }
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
        // The network may have been another while the study had no rows of it.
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

    fn path(&self, stem: &str, ending: &str) -> PathBuf {
        self.folder.join(format!("{}.{ending}", file_name(stem)))
    }

    pub(super) fn create(&self, stem: &str, ending: &str) -> io::Result<AtomicFile> {
        AtomicFile::create(self.path(stem, ending))
    }

    /// Where the search for the optimum is saved until it is proved.
    pub(super) fn checkpoint(&self) -> PathBuf {
        self.path(&self.optimum, "checkpoint")
    }

    /// The tree of an earlier attempt at the optimum, if it solves `problem`.
    pub(super) fn best_tree(&self, problem: &Problem) -> Option<Solution> {
        SavedResult::read(self.path(&self.optimum, "json")).ok()?.solution(problem).ok()
    }

    fn heading(&self, stem: &str) -> Option<Heading> {
        serde_json::from_slice(&std::fs::read(self.path(stem, "json")).ok()?).ok()
    }

    /// The total of an earlier attempt at the optimum.
    pub(super) fn best_total(&self) -> Option<f64> {
        Some(self.heading(&self.optimum).or_else(|| self.heading(OPTIMUM))?.total())
    }

    /// Whether the result of this very `run` is kept, or it has none.
    pub(super) fn has(&self, run: &Run) -> bool {
        let Some(total) = run.total_power else { return true };
        let heading = self.heading(&stem(&run.method, run.seed));
        heading.is_some_and(|kept| kept.seconds == run.seconds && kept.total() == total)
    }

    /// Clears away the files of an earlier run of this `stem`. They stay under another name if
    /// the network's `reference` may rest on them.
    pub(super) fn retire(&self, stem: &str, reference: Reference) -> Result<(), BenchError> {
        let Some(earlier) = self.heading(stem) else { return Ok(()) };
        let optimum = self.heading(&self.optimum);
        let is_proved = optimum.is_some_and(|it| it.status == Status::Optimal.to_string());
        let has_best_total = reference.best_known.is_some_and(|it| matches(earlier.total(), it));
        let bounds = reference.best_bound.zip(earlier.lower_bound);
        let has_best_bound = bounds.is_some_and(|(best, own)| matches(best, own));
        let stays = !is_proved && (has_best_total || has_best_bound);
        let new_stem = format!("earlier-{stem}-{}s", earlier.seconds);
        for ending in ["proof", "json"] {
            let path = self.path(stem, ending);
            let cleared = match (path.exists(), stays) {
                (false, _) => Ok(()),
                (true, true) => std::fs::rename(&path, self.path(&new_stem, ending)),
                (true, false) => std::fs::remove_file(&path),
            };
            cleared.map_err(|error| BenchError::writing(&path, error))?;
        }
        Ok(())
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

/// `name` if it is a plain file name. Otherwise a plain likeness with a hash, so that it neither
/// leaves the folder nor takes another's place.
pub(crate) fn file_name(name: &str) -> String {
    let plain = |c: char| if c.is_ascii_alphanumeric() || "+-.".contains(c) { c } else { '_' };
    let likeness: String =
        name.trim_start_matches('.').chars().map(plain).take(LONGEST_NAME).collect();
    if likeness == name && !name.is_empty() {
        return likeness;
    }
    format!("{likeness}-{:08x}", hash_of(name.as_bytes()) as u32)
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
