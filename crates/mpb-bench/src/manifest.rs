//! The settings of a study, kept as JSON beside its runs.

mod earlier;
mod entry;
mod index;
mod machine;

pub(crate) use entry::{DEFAULT_KAPPA, Entry, Fingerprint, PROGRAM_FILE};
pub(crate) use index::Index;
pub(crate) use machine::Machine;

use crate::run::FORMAT;
use crate::{BenchError, Run, Shard};
use mpb_core::{Message, message, option};
use mpb_io::AtomicFile;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::collections::{BTreeSet, HashMap, HashSet};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Everything that decides a study's rows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Manifest {
    pub(crate) format: u32,
    pub(crate) version: String,
    /// Those that have made its runs.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) machines: Vec<Machine>,
    pub(crate) shard: String,
    pub(crate) seeds: Vec<u64>,
    pub(crate) methods: Vec<Entry>,
    pub(crate) networks: Vec<Entry>,
    pub(crate) keeps_solutions: bool,
    /// What an archive knows it by: its own id, or those of the studies that were merged into it.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub(crate) ids: BTreeSet<String>,
    /// How many rows all the shards have together.
    pub(crate) runs: usize,
    /// Whether it and its runs are the copy that a study keeps with its solutions.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) is_copy: bool,
}

/// The file with this `ending` that belongs to the runs CSV at `runs`.
pub(crate) fn beside(runs: &Path, ending: &str) -> PathBuf {
    match runs.extension() {
        Some(extension) if extension == "csv" => runs.with_extension(ending),
        _ => runs.with_added_extension(ending),
    }
}

impl Manifest {
    /// `runs.study.json` for `runs.csv`.
    pub(crate) fn path_beside(runs: &Path) -> PathBuf {
        beside(runs, "study.json")
    }

    pub(crate) fn read_beside(runs: &Path) -> Result<Self, BenchError> {
        let path = Self::path_beside(runs);
        let text = std::fs::read_to_string(&path).map_err(|error| {
            BenchError::in_file(runs, format!("its settings belong in {}: {error}", path.display()))
        })?;
        Self::parse(&path, &text)
    }

    pub(crate) fn write_beside(&self, runs: &Path) -> io::Result<()> {
        let mut file = AtomicFile::create(Self::path_beside(runs))?;
        serde_json::to_writer_pretty(&mut file, self)?;
        writeln!(file)?;
        file.commit()
    }

    fn parse(path: &Path, text: &str) -> Result<Self, BenchError> {
        let fault = |error: serde_json::Error| BenchError::in_file(path, error.to_string());
        let value: Value = serde_json::from_str(text).map_err(fault)?;
        if value["format"] != FORMAT {
            return Err(BenchError::in_file(
                path,
                format!("not study settings of format {FORMAT}"),
            ));
        }
        let mut manifest: Self = serde_json::from_value(value).map_err(fault)?;
        for method in &mut manifest.methods {
            if let Value::Object(settings) = &mut method.settings {
                earlier::migrate(settings);
            }
        }
        Ok(manifest)
    }

    /// The same study, not divided into shards.
    pub(crate) fn whole(self) -> Self {
        Self { shard: Shard::default().to_string(), is_copy: false, ..self }
    }

    pub(crate) fn add_machine(&mut self, machine: Machine) {
        if !self.machines.contains(&machine) {
            self.machines.push(machine);
        }
    }

    pub(crate) fn method(&self, label: &str) -> Option<&Entry> {
        self.methods.iter().find(|entry| entry.name == label)
    }

    /// Adds a method that runs on every network, unless it has one of that label.
    fn add_method(&mut self, method: &Entry) {
        if self.method(&method.name).is_none() {
            self.methods.push(method.clone());
            self.runs += self.networks.len() * self.seeds.len();
        }
    }

    /// Takes over from the `earlier` settings of the same file: its ids, and the machines and the
    /// further methods of the `runs` that stay.
    pub(crate) fn succeed(&mut self, earlier: &Self, runs: &[Run]) {
        self.ids.extend(earlier.ids.iter().cloned());
        for machine in earlier.machines.iter().filter(|_| !runs.is_empty()) {
            self.add_machine(machine.clone());
        }
        let labels: HashSet<&String> = runs.iter().map(|run| &run.method).collect();
        let listed = self.methods.len();
        for method in earlier.methods.iter().filter(|method| labels.contains(&method.name)) {
            self.add_method(method);
        }
        // A command that lists only some of the methods does not order them.
        if self.methods.len() > listed {
            let place = |it: &Entry| earlier.methods.iter().position(|old| old.name == it.name);
            self.methods.sort_by_key(|method| place(method).unwrap_or(usize::MAX));
        }
    }

    /// Takes in `other`, which has the same networks and seeds. Otherwise it says how `other`
    /// differs, as "what: that, not this".
    pub(crate) fn join(&mut self, other: Self) -> Result<(), Message> {
        let ours = by_name(&self.networks);
        let stranger = other.networks.iter().find(|entry| !ours.contains_key(&*entry.name));
        let difference = differ("seeds", &other.seeds, &self.seeds)
            .or_else(|| differ("networks:", &other.networks.len(), &self.networks.len()))
            .or_else(|| stranger.map(|entry| message!("the network {}", &*entry.name)))
            .or_else(|| other.network_clash(self))
            .or_else(|| other.method_clash(self))
            .or_else(|| other.other_version_of_a_heuristic(self));
        if let Some(difference) = difference {
            return Err(difference);
        }
        for method in &other.methods {
            self.add_method(method);
        }
        for machine in other.machines {
            self.add_machine(machine);
        }
        self.ids.extend(other.ids);
        self.keeps_solutions &= other.keeps_solutions;
        Ok(())
    }

    fn other_version_of_a_heuristic(&self, other: &Self) -> Option<Message> {
        self.methods.iter().find_map(|method| {
            let mut parts = method.changed_parts(other.method(&method.name)?);
            let part = parts.find(|&part| part != PROGRAM_FILE)?;
            Some(message!("another {part} of the method {}", &*method.name))
        })
    }

    /// Why this study's `runs` are not also runs of `grown`, as "what: this, not that".
    pub(crate) fn obstacle_to_growth(&self, grown: &Self, runs: &[Run]) -> Option<Message> {
        let seeds: HashSet<_> = grown.seeds.iter().collect();
        let lost_seed = runs.iter().map(|run| run.seed).find(|seed| !seeds.contains(seed));
        let stops_keeping = self.keeps_solutions && !grown.keeps_solutions;
        let methods = runs.iter().map(|run| &*run.method);
        let networks = runs.iter().map(|run| &*run.network);
        differ("shard", &self.shard, &grown.shard)
            .or_else(|| stops_keeping.then(|| option("keep")))
            .or_else(|| {
                lost_seed.map(|seed| message!("the seed {seed}, which is not among the seeds now"))
            })
            .or_else(|| change_among("method", methods, &self.methods, &grown.methods))
            .or_else(|| change_among("network", networks, &self.networks, &grown.networks))
    }

    /// The networks that `other` has too, and has just so.
    pub(crate) fn networks_shared_with(&self, other: &Self) -> HashSet<&str> {
        let theirs = by_name(&other.networks);
        let is_shared = |entry: &&Entry| {
            theirs.get(&*entry.name).is_some_and(|it| entry.difference("", it).is_none())
        };
        self.networks.iter().filter(is_shared).map(|entry| &*entry.name).collect()
    }

    /// How a network of both studies is another in `other`.
    pub(crate) fn network_clash(&self, other: &Self) -> Option<Message> {
        clash("network", &self.networks, &other.networks)
    }

    /// How a method of both studies is another in `other`.
    pub(crate) fn method_clash(&self, other: &Self) -> Option<Message> {
        clash("method", &self.methods, &other.methods)
    }
}

fn clash(kind: &str, ours: &[Entry], theirs: &[Entry]) -> Option<Message> {
    let theirs = by_name(theirs);
    ours.iter().find_map(|entry| entry.difference(kind, theirs.get(&*entry.name)?))
}

/// How one of the entries with these `names` is not the same `now` as `before`.
fn change_among<'n>(
    kind: &str,
    names: impl Iterator<Item = &'n str>,
    before: &[Entry],
    now: &[Entry],
) -> Option<Message> {
    let before = by_name(before);
    let now = by_name(now);
    let mut seen = HashSet::new();
    names.filter(|&name| seen.insert(name)).find_map(|name| {
        match (before.get(name), now.get(name)) {
            (Some(before), Some(now)) => before.difference(kind, now),
            (None, _) => Some(message!("the {kind} {name}, whose settings are not on record")),
            (_, None) => Some(message!("the {kind} {name}, which is now left out")),
        }
    })
}

fn differ<T: PartialEq + Serialize>(what: &str, ours: &T, theirs: &T) -> Option<Message> {
    (ours != theirs).then(|| format!("{what} {}, not {}", json!(ours), json!(theirs)).into())
}

fn by_name(entries: &[Entry]) -> HashMap<&str, &Entry> {
    entries.iter().map(|entry| (&*entry.name, entry)).collect()
}
