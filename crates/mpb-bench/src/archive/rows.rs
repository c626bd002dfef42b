//! Holding the rows of a runs CSV to the results that are kept.

use super::ArchiveCheck;
use super::folder::{KeptNetwork, KeptResult};
use crate::manifest::{Entry, Manifest};
use crate::run::{excess, matches};
use crate::study::Generated;
use crate::study::fingerprint::fingerprint;
use crate::study::keep::{OPTIMUM, file_name, stem};
use crate::traces::Traces;
use crate::{BenchError, Run, read_runs};
use mpb::Benchmark;
use mpb_core::{Options, Problem};
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};

/// An excess may be this far from its recomputation.
const ROUNDING: f64 = 1e-12;

type Networks = BTreeMap<String, KeptNetwork>;

/// What the rows leave to the study's word.
#[derive(Default)]
struct Tally {
    /// The folder and the file's name of each row's result.
    places: HashSet<(String, String)>,
    planned: usize,
    failed: usize,
    /// The networks whose optimum or best bound has no proof here.
    listed: HashSet<String>,
    unproved: HashSet<String>,
}

pub(super) fn check_all(
    tables: &[PathBuf],
    networks: &Networks,
    check: &mut ArchiveCheck,
) -> Result<(), BenchError> {
    let mut tally = Tally::default();
    for path in tables {
        let manifest = Manifest::read_beside(path)?;
        tally.planned = tally.planned.max(manifest.runs);
        match read_runs(path).and_then(|runs| Ok((runs, Traces::read_beside(path)?))) {
            Ok((runs, traces)) => {
                let table = Table { path, manifest, traces: traces.unwrap_or_default(), networks };
                table.check(&runs, &mut tally, check);
            }
            Err(error) => check.faults.push(error.to_string()),
        }
    }
    check.notes.extend(tally.notes(networks));
    Ok(())
}

impl Tally {
    fn notes(&self, networks: &Networks) -> impl Iterator<Item = String> {
        let mut without_row = 0;
        let mut without_proof = 0;
        for (folder, kept) in networks {
            for (name, result) in &kept.results {
                let has_row = self.places.contains(&(folder.clone(), name.clone()));
                without_row += usize::from(!has_row && name != OPTIMUM);
                let is_unproved = |it: &KeptResult| it.bound.is_some() && !it.is_bound_proved;
                without_proof += usize::from(result.as_ref().is_some_and(is_unproved));
            }
        }
        let counts = [
            (self.planned.saturating_sub(self.places.len()), "runs of the study that have no row"),
            (without_row, "trees that have no row"),
            (self.failed, "rows of runs that failed"),
            (without_proof, "bounds that have no checked proof, as those of `mip` have none"),
            (self.listed.len(), "networks whose best bound is that of the benchmark set"),
            (self.unproved.len(), "networks whose best bound has no proof here"),
        ];
        counts.into_iter().filter(|it| it.0 > 0).map(|(count, what)| format!("{what}: {count}"))
    }
}

/// One runs CSV.
struct Table<'t> {
    path: &'t Path,
    manifest: Manifest,
    traces: Traces,
    networks: &'t Networks,
}

/// A kept network that is the study's own, and what its results show of its optimum.
struct Evidence<'k> {
    kept: &'k KeptNetwork,
    /// None if the problem has no solution.
    options: Option<Options>,
    least_total: f64,
    proved_bound: f64,
    listed_bound: f64,
    claimed_bound: f64,
}

impl Table<'_> {
    fn check(&self, runs: &[Run], tally: &mut Tally, check: &mut ArchiveCheck) {
        let entries: HashMap<_, _> =
            self.manifest.networks.iter().map(|it| (&it.name, it)).collect();
        let mut by_network = BTreeMap::<&String, Vec<&Run>>::new();
        for run in runs {
            tally.places.insert((file_name(&run.network), file_name(&stem(&run.method, run.seed))));
            match run.total_power {
                Some(_) => by_network.entry(&run.network).or_default().push(run),
                None => tally.failed += 1,
            }
        }
        for (name, runs) in by_network {
            let entry = entries.get(name).ok_or_else(|| "it is not in the study".to_owned());
            match entry.and_then(|entry| self.evidence(entry)) {
                Ok(evidence) => self.check_rows(&runs, &evidence, tally, check),
                Err(cause) => check.fault(self.path, format_args!("the network {name}: {cause}")),
            }
        }
    }

    fn check_rows(
        &self,
        runs: &[&Run],
        of: &Evidence,
        tally: &mut Tally,
        check: &mut ArchiveCheck,
    ) {
        for run in runs {
            let result = match of.kept.results.get(&file_name(&stem(&run.method, run.seed))) {
                Some(Some(result)) => Ok(result),
                // Its file has been named as a fault.
                Some(None) => continue,
                None => Err("no result is kept for it".to_owned()),
            };
            let verdict = result.and_then(|result| self.check_own_figures(run, result, of));
            match verdict.and_then(|()| of.check_reference(run, tally)) {
                Ok(()) => check.rows += 1,
                Err(cause) => {
                    let Run { method, network, seed, .. } = run;
                    let row = format!("the run of {method} on {network} with seed {seed}");
                    check.fault(self.path, format_args!("{row}: {cause}"));
                }
            }
        }
    }

    fn evidence(&self, entry: &Entry) -> Result<Evidence<'_>, String> {
        let kept = self.networks.get(&file_name(&entry.name)).ok_or("it is not kept")?;
        let mut options =
            Options::deserialize(&entry.settings).map_err(|error| error.to_string())?;
        // Path loss once took the default kappa too.
        options.kappa = Some(entry.kappa());
        let is_same = match Generated::of_entry(entry) {
            Some(origin) => {
                let generated = origin.network().map_err(|error| error.to_string())?;
                fingerprint(&generated, &options) == fingerprint(&kept.network, &options)
            }
            None => json!(fingerprint(&kept.network, &options)) == entry.settings["fingerprint"],
        };
        if !is_same || json!(kept.network.sensitivity()) != entry.settings["sensitivity"] {
            return Err("the one that is kept is not the one that the study ran on".to_owned());
        }
        let problem = Problem::new(kept.network.clone(), &options).ok();
        let listed = problem.as_ref().and_then(Benchmark::of);
        let mut evidence = Evidence {
            kept,
            options: problem.as_ref().map(|problem| problem.options().clone()),
            least_total: listed.map_or(f64::INFINITY, Benchmark::total_power),
            proved_bound: 0.0,
            listed_bound: listed.map_or(0.0, Benchmark::lower_bound),
            claimed_bound: 0.0,
        };
        for result in kept.results.values().flatten() {
            evidence.learn(result);
        }
        Ok(evidence)
    }

    fn check_own_figures(
        &self,
        run: &Run,
        result: &KeptResult,
        of: &Evidence,
    ) -> Result<(), String> {
        if of.options.as_ref() != Some(&result.options) {
            return Err("its result solves a problem with other options".to_owned());
        }
        same("nodes", run.nodes, of.kept.network.node_count())?;
        same("method", &run.method, &result.run.method)?;
        same("seed", run.seed, result.run.seed)?;
        same("total_power", run.total_power, Some(result.total))?;
        same("lower_bound", run.lower_bound, result.bound)?;
        same("status", &run.status, &result.status.to_string())?;
        same("seconds", run.seconds, result.run.seconds)?;
        same("stop_reason", &run.stop_reason, &result.stop_reason.to_string())?;
        // The rows of an earlier release lack these two.
        if run.root_bound.is_some() {
            same("root_bound", run.root_bound, result.root_bound)?;
        }
        if run.kappa.is_some() {
            same("kappa", run.kappa, result.options.kappa)?;
        }
        match self.traces.of(run).and_then(<[_]>::last) {
            Some(last) => same("the last total of its trace", last.total_cost, result.total),
            None => Ok(()),
        }
    }
}

impl Evidence<'_> {
    fn learn(&mut self, result: &KeptResult) {
        if self.options.as_ref() != Some(&result.options) {
            return;
        }
        self.least_total = self.least_total.min(result.total);
        let best =
            if result.is_bound_proved { &mut self.proved_bound } else { &mut self.claimed_bound };
        *best = best.max(result.bound.unwrap_or(0.0));
    }

    /// Checks the columns that compare `run` with its network's optimum.
    fn check_reference(&self, run: &Run, tally: &mut Tally) -> Result<(), String> {
        for (column, total) in [("optimum", run.optimum), ("best_known", run.best_known)] {
            if let Some(total) = total.filter(|&total| !matches(self.least_total, total)) {
                return Err(format!("{column} is {total}, and no tree that good is kept"));
            }
        }
        self.check_bound(run, tally)?;
        let actual = run.total_power.zip(run.optimum).map(|(total, best)| excess(total, best));
        match run.excess.zip(actual) {
            Some((stated, actual)) if (stated - actual).abs() <= ROUNDING => Ok(()),
            _ => same("excess", run.excess, actual),
        }
    }

    /// Checks what `run` says that the optimum is not below.
    fn check_bound(&self, run: &Run, tally: &mut Tally) -> Result<(), String> {
        let Some(bound) = run.optimum.or(run.best_bound) else { return Ok(()) };
        if !matches(bound, self.least_total) {
            let least = self.least_total;
            return Err(format!("its optimum or bound is {bound}, but a tree costs {least}"));
        }
        if matches(bound, self.proved_bound) {
            return Ok(());
        }
        if matches(bound, self.listed_bound) {
            tally.listed.insert(run.network.clone());
        } else if run.optimum.is_none() || matches(bound, self.claimed_bound) {
            tally.unproved.insert(run.network.clone());
        } else {
            return Err(format!("optimum is {bound}, and no bound that high is kept"));
        }
        Ok(())
    }
}

fn same<T: PartialEq + Serialize>(column: &str, stated: T, actual: T) -> Result<(), String> {
    if stated == actual {
        return Ok(());
    }
    Err(format!("{column} is {}, but what is kept makes it {}", json!(stated), json!(actual)))
}
