//! Holding the rows of a runs CSV to the results that are kept.

use super::ArchiveCheck;
use super::evidence::{Backing, Evidence};
use super::folder::{KeptNetwork, KeptResult};
use crate::manifest::{Entry, Manifest};
use crate::run::{CONTRADICTION, LATE, destinations_cell, excess};
use crate::runs_csv::on_one_line;
use crate::study::Generated;
use crate::study::keep::{OPTIMUM, file_name, stem};
use crate::traces::Traces;
use crate::{BenchError, Run, read_runs};
use serde::Serialize;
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
                without_row += usize::from(!has_row && !name.starts_with(OPTIMUM));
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

impl Table<'_> {
    fn check(&self, runs: &[Run], tally: &mut Tally, check: &mut ArchiveCheck) {
        let entries: HashMap<_, _> =
            self.manifest.networks.iter().map(|it| (&it.name, it)).collect();
        let mut by_network = BTreeMap::<&String, Vec<&Run>>::new();
        for run in runs {
            tally.places.insert((file_name(&run.network), file_name(&stem(&run.method, run.seed))));
            tally.failed += usize::from(run.total_power.is_none());
            by_network.entry(&run.network).or_default().push(run);
        }
        for (name, runs) in by_network {
            let kept = self.networks.get(&file_name(name));
            let evidence = match (entries.get(name), kept) {
                (Some(entry), Some(kept)) => Evidence::of(entry, kept),
                (None, _) => Err("it is not in the study".to_owned()),
                (_, None) if runs.iter().all(|run| run.total_power.is_none()) => continue,
                (_, None) => Err("it is not kept".to_owned()),
            };
            match evidence {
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
                // Its file has been named as a fault.
                Some(None) => continue,
                result => result.and_then(Option::as_ref),
            };
            match self.check_row(run, result, of) {
                Ok(Backing::Proof) => {}
                Ok(Backing::BenchmarkSet) => _ = tally.listed.insert(run.network.clone()),
                Ok(Backing::None) => _ = tally.unproved.insert(run.network.clone()),
                Err(cause) => {
                    let Run { method, network, seed, .. } = run;
                    let row = format!("the run of {method} on {network} with seed {seed}");
                    check.fault(self.path, format_args!("{row}: {cause}"));
                    continue;
                }
            }
            check.rows += usize::from(run.total_power.is_some());
        }
    }

    fn check_row(
        &self,
        run: &Run,
        result: Option<&KeptResult>,
        of: &Evidence,
    ) -> Result<Backing, String> {
        let method = self.manifest.method(&run.method).ok_or("its method is not in the study")?;
        match (run.total_power, result) {
            (Some(_), Some(result)) => self.check_own_figures(run, result, of)?,
            (Some(_), None) => return Err("no result is kept for it".to_owned()),
            (None, Some(result))
                if result.run.seconds == run.seconds && !run.error.starts_with(CONTRADICTION) =>
            {
                return Err("it is said to have failed, but its tree is kept".to_owned());
            }
            (None, _) => {}
        }
        check_description(run, method, of)?;
        let backing = of.check_reference(run)?;
        let actual = run.counted_total().zip(run.optimum).map(|(total, best)| excess(total, best));
        match run.excess.zip(actual) {
            Some((stated, actual)) if (stated - actual).abs() <= ROUNDING => {}
            _ => same("excess", run.excess, actual)?,
        }
        Ok(backing)
    }

    fn check_own_figures(
        &self,
        run: &Run,
        result: &KeptResult,
        of: &Evidence,
    ) -> Result<(), String> {
        if !of.is_solved_by(result) {
            return Err("its result solves a problem with other options".to_owned());
        }
        same("method", &run.method, &result.run.method)?;
        same("seed", run.seed, result.run.seed)?;
        same("total_power", run.total_power, Some(result.total))?;
        same("lower_bound", run.lower_bound, result.bound)?;
        same("seconds", run.seconds, result.run.seconds)?;
        let status = if run.overran() { LATE.to_owned() } else { result.status.to_string() };
        same("status", &run.status, &status)?;
        same("stop_reason", &run.stop_reason, &result.stop_reason.to_string())?;
        // The rows of an earlier release lack it.
        if run.root_bound.is_some() || run.cpu_seconds.is_some() {
            same("root_bound", run.root_bound, result.root_bound)?;
        }
        match self.traces.of(run).and_then(<[_]>::last) {
            Some(last) => same("the last total of its trace", last.total_cost, result.total),
            None => Ok(()),
        }
    }
}

/// Checks the columns that say what kind of run it is.
fn check_description(run: &Run, method: &Entry, of: &Evidence) -> Result<(), String> {
    let network = &of.kept.network;
    let origin = Generated::of_entry(of.entry);
    let layout = origin.map(|origin| origin.layout.to_string()).unwrap_or_default();
    let kappa = network.costs_follow_distance().then(|| of.entry.kappa());
    let unit = of.problem.as_ref().map(|problem| on_one_line(&problem.cost_unit()));
    // A file of an earlier release lacks some columns, and one that was resumed has some empty.
    let has_columns = !run.judged_by.is_empty();
    let is_new = run.cpu_seconds.is_some();
    same("nodes", run.nodes, network.node_count())?;
    same_if(has_columns, "layout", &run.layout, &layout)?;
    same_if(has_columns, "side", &run.side, &of.entry.side())?;
    same_if(has_columns, "kappa", &run.kappa, &kappa)?;
    same_if(has_columns, "destinations", &run.destinations, &destinations_cell(&of.options))?;
    same_if(has_columns, "judged_by", &run.judged_by, &method.judged_by().to_owned())?;
    same_if(is_new, "time_limit", &run.time_limit, &method.time_limit())?;
    same_if(is_new, "cost_unit", &run.cost_unit, &unit.unwrap_or_default())
}

/// [`same`] for a cell that may be empty unless it `is_required`.
fn same_if<T: Default + PartialEq + Serialize>(
    is_required: bool,
    column: &str,
    stated: &T,
    actual: &T,
) -> Result<(), String> {
    if is_required || *stated != T::default() { same(column, stated, actual) } else { Ok(()) }
}

fn same<T: PartialEq + Serialize>(column: &str, stated: T, actual: T) -> Result<(), String> {
    if stated == actual {
        return Ok(());
    }
    Err(format!("{column} is {}, but what is kept makes it {}", json!(stated), json!(actual)))
}
