//! What a study's settings say of each of its rows.

use super::Manifest;
use crate::Run;
use std::collections::{HashMap, HashSet};

/// The study's methods and networks, by name.
pub(crate) struct Index {
    methods: HashMap<String, OfMethod>,
    networks: HashMap<String, OfNetwork>,
}

struct OfMethod {
    place: usize,
    judged_by: &'static str,
    time_limit: Option<f64>,
}

struct OfNetwork {
    place: usize,
    side: Option<f64>,
    sampled_with: Option<String>,
    is_repeat: bool,
}

impl Index {
    pub(crate) fn of(manifest: &Manifest) -> Self {
        let mut methods = HashMap::new();
        for (place, entry) in manifest.methods.iter().enumerate() {
            let method =
                OfMethod { place, judged_by: entry.judged_by(), time_limit: entry.time_limit() };
            methods.insert(entry.name.clone(), method);
        }
        let mut networks = HashMap::new();
        let mut files = HashSet::new();
        for (place, entry) in manifest.networks.iter().enumerate() {
            let is_file = entry.settings["fingerprint"].is_string();
            let network = OfNetwork {
                place,
                side: entry.side(),
                sampled_with: entry.sampled_with.clone(),
                is_repeat: is_file && !files.insert(entry.settings.to_string()),
            };
            networks.insert(entry.name.clone(), network);
        }
        Self { methods, networks }
    }

    /// Fills in what follows from the settings.
    pub(crate) fn describe(&self, run: &mut Run) {
        if let Some(method) = self.methods.get(&run.method) {
            run.judged_by = method.judged_by.to_owned();
            run.hold_to(method.time_limit);
        }
        if let Some(network) = self.networks.get(&run.network) {
            run.side = run.side.or(network.side);
            run.sampled_with.clone_from(&network.sampled_with);
            run.is_repeat = network.is_repeat;
        }
    }

    /// Orders `runs` by network, method and seed, as the study lists them.
    pub(crate) fn sort(&self, runs: &mut [Run]) {
        runs.sort_by_cached_key(|run| {
            let network = self.networks.get(&run.network).map(|it| it.place);
            (network, self.methods.get(&run.method).map(|it| it.place), run.seed)
        });
    }
}
