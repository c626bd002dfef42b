//! The settings of a study, kept as JSON beside its runs.

mod earlier;
mod entry;

pub(crate) use entry::{DEFAULT_KAPPA, Entry, Fingerprint};

use crate::run::{BY_BOUND, BY_TOTAL, FORMAT};
use crate::{BenchError, Run, Shard};
use mpb_core::{Message, message};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

/// Everything that decides a study's rows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Manifest {
    pub(crate) format: u32,
    pub(crate) version: String,
    pub(crate) shard: String,
    pub(crate) seeds: Vec<u64>,
    pub(crate) methods: Vec<Entry>,
    pub(crate) networks: Vec<Entry>,
    pub(crate) keeps_solutions: bool,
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

    pub(crate) fn parse(path: &Path, text: &str) -> Result<Self, BenchError> {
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

    /// The first way in which `other` is not this study, as "what: this, not other".
    pub(crate) fn difference(&self, other: &Self) -> Option<Message> {
        let names =
            |entries: &[Entry]| entries.iter().map(|it| it.name.clone()).collect::<Vec<_>>();
        let in_order = |kind: &str, ours: &[Entry], theirs: &[Entry]| {
            let mut pairs = names(ours).into_iter().zip(names(theirs));
            let renamed = pairs.find(|(ours, theirs)| ours != theirs);
            (renamed.map(|(ours, theirs)| message!("the {kind} {ours}, not {theirs}")))
                .or_else(|| differ(&format!("{kind}s:"), &ours.len(), &theirs.len()))
                .or_else(|| {
                    ours.iter().zip(theirs).find_map(|(it, other)| it.difference(kind, other))
                })
        };
        differ("version", &self.version, &other.version)
            .or_else(|| differ("seeds", &self.seeds, &other.seeds))
            .or_else(|| in_order("method", &self.methods, &other.methods))
            .or_else(|| in_order("network", &self.networks, &other.networks))
            .or_else(|| self.difference_in_running(other))
    }

    fn difference_in_running(&self, other: &Self) -> Option<Message> {
        differ("shard", &self.shard, &other.shard)
            .or_else(|| differ("solutions kept:", &self.keeps_solutions, &other.keeps_solutions))
    }

    /// Why this study's `runs` are not also runs of `grown`, in the words of [`Self::difference`].
    pub(crate) fn obstacle_to_growth(&self, grown: &Self, runs: &[Run]) -> Option<Message> {
        let among = |kind: &str, ours: &[Entry], theirs: &[Entry], name: fn(&Run) -> &str| {
            let ours = by_name(ours);
            let theirs = by_name(theirs);
            let mut seen = HashSet::new();
            runs.iter().map(name).filter(|&name| seen.insert(name)).find_map(|name| {
                match (ours.get(name), theirs.get(name)) {
                    (Some(ours), Some(theirs)) => ours.difference(kind, theirs),
                    (_, None) => Some(message!("the {kind} {name}, which is now left out")),
                    (None, _) => {
                        Some(message!("the {kind} {name}, whose settings are not on record"))
                    }
                }
            })
        };
        let seeds: HashSet<_> = grown.seeds.iter().collect();
        let lost_seed = runs.iter().map(|run| run.seed).find(|seed| !seeds.contains(seed));
        (self.difference_in_running(grown))
            .or_else(|| {
                lost_seed.map(|seed| message!("the seed {seed}, which is not among the seeds now"))
            })
            .or_else(|| among("method", &self.methods, &grown.methods, |run| &run.method))
            .or_else(|| among("network", &self.networks, &grown.networks, |run| &run.network))
    }

    /// How a network of both studies, or a method that both run on one, is another in `other`.
    pub(crate) fn clash(&self, other: &Self) -> Option<Message> {
        let among = |kind: &str, ours: &[Entry], theirs: &[Entry]| {
            let theirs = by_name(theirs);
            ours.iter().find_map(|it| it.difference(kind, theirs.get(&*it.name)?))
        };
        let their_networks = by_name(&other.networks);
        if !self.networks.iter().any(|it| their_networks.contains_key(&*it.name)) {
            return None;
        }
        among("network", &self.networks, &other.networks)
            .or_else(|| among("method", &self.methods, &other.methods))
    }

    /// The methods that have `runs` here, and whose fingerprint is another in `now`; each with the
    /// part that differs.
    pub(crate) fn changed_methods<'m>(
        &'m self,
        now: &Self,
        runs: &[Run],
    ) -> Vec<(&'m str, &'m str)> {
        let now = by_name(&now.methods);
        let change =
            |entry: &'m Entry| Some((&*entry.name, entry.changed_part(now.get(&*entry.name)?)?));
        let has_rows = |entry: &&Entry| runs.iter().any(|run| run.method == entry.name);
        self.methods.iter().filter(has_rows).filter_map(change).collect()
    }

    /// A method's fingerprint stays that of the version that made its first `runs`.
    pub(crate) fn keep_fingerprints_of(&mut self, earlier: &Self, runs: &[Run]) {
        let earlier = by_name(&earlier.methods);
        for entry in &mut self.methods {
            if let Some(first) = earlier.get(&*entry.name)
                && !first.fingerprint.is_empty()
                && runs.iter().any(|run| run.method == entry.name)
            {
                entry.fingerprint.clone_from(&first.fingerprint);
            }
        }
    }

    /// Fills in the columns of `runs` that follow from the settings.
    pub(crate) fn describe(&self, runs: &mut [Run]) {
        let methods = by_name(&self.methods);
        let networks = by_name(&self.networks);
        for run in runs {
            if let Some(method) = methods.get(&*run.method) {
                run.judged_by =
                    if method.gives_only_a_bound() { BY_BOUND } else { BY_TOTAL }.into();
            }
            run.side = run.side.or_else(|| networks.get(&*run.network)?.side());
        }
    }

    /// Orders `runs` by network, method and seed, as the study lists them.
    pub(crate) fn sort(&self, runs: &mut [Run]) {
        let [networks, methods] = [&self.networks, &self.methods].map(|entries| {
            entries.iter().map(|entry| &entry.name).zip(0_usize..).collect::<HashMap<_, _>>()
        });
        runs.sort_by_cached_key(|run| {
            (networks.get(&run.network), methods.get(&run.method), run.seed)
        });
    }
}

fn differ<T: PartialEq + Serialize>(what: &str, ours: &T, theirs: &T) -> Option<Message> {
    (ours != theirs).then(|| format!("{what} {}, not {}", json!(ours), json!(theirs)).into())
}

fn by_name(entries: &[Entry]) -> HashMap<&str, &Entry> {
    entries.iter().map(|entry| (&*entry.name, entry)).collect()
}
