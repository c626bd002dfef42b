//! What a study's runs show, as tables and plots.

mod by_size;
mod charts;
mod convergence;
mod groups;
mod methods;
mod pairs;
mod preface;
mod profile;

pub(crate) use charts::{charts, percent_point};
pub(crate) use pairs::comparison_cells;
pub(crate) use preface::preface;

use crate::manifest::Manifest;
use crate::reference::Reference;
use crate::report::{Chart, Report, Table};
use crate::run::matches;
use crate::scores::Scores;
use crate::traces::Traces;
use crate::{BenchError, Run, read_runs};
use by_size::BySize;
use convergence::Convergence;
use groups::Group;
use methods::MethodsTable;
use mpb_core::{message, option};
use std::path::Path;

/// What can be chosen of a summary.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SummaryParameters {
    /// In the plot of the time to target, a run has reached that once its excess over the optimum
    /// or the best known total is at most this share. By default it is 0.01.
    pub target_excess: f64,
}

impl Default for SummaryParameters {
    fn default() -> Self {
        Self { target_excess: 0.01 }
    }
}

impl SummaryParameters {
    /// The same with another [`target_excess`](Self::target_excess).
    #[must_use]
    pub fn with_target_excess(mut self, share: f64) -> Self {
        self.target_excess = share;
        self
    }
}

/// Each method's excess, bound and time, by size and by each combination that the study has; paired
/// comparisons; performance profiles; and plots of excess by size and of quality against time.
pub fn summarise(runs: &[Run]) -> Report {
    report(runs, Convergence::new(&Traces::default(), 0.0))
}

/// [`summarise`] for a runs CSV. Where the study file beside it shows that a network is one of the
/// benchmark set, the set's values count too. Any traces beside it add plots of convergence.
pub fn summarise_file(
    path: impl AsRef<Path>,
    parameters: &SummaryParameters,
) -> Result<Report, BenchError> {
    let path = path.as_ref();
    let share = parameters.target_excess;
    if !(0.0..=f64::MAX).contains(&share) {
        return Err(BenchError::bad(message!(
            "{} is a share, such as 0.01 for 1 %, and not {share}",
            option("target_excess")
        )));
    }
    let mut runs = read_runs(path)?;
    if let Ok(manifest) = Manifest::read_beside(path) {
        manifest.describe(&mut runs);
        learn_from_benchmark_set(&mut runs, &manifest, path)?;
    }
    let traces = Traces::read_beside(path)?.unwrap_or_default();
    let mut report = report(&runs, Convergence::new(&traces, share));
    report.files.add_input(path);
    Ok(report)
}

fn learn_from_benchmark_set(
    runs: &mut [Run],
    manifest: &Manifest,
    path: &Path,
) -> Result<(), BenchError> {
    let mut references = Reference::of_networks(runs);
    for entry in &manifest.networks {
        let (Some(row), Some(reference)) = (entry.benchmark(), references.get_mut(&entry.name))
        else {
            continue;
        };
        if let Some(total) = reference.best_known.filter(|&it| !matches(row.lower_bound(), it)) {
            let name = &entry.name;
            let bound = row.lower_bound();
            let cause = format!(
                "the total {total} is below the benchmark set's bound {bound}, which is \
                 impossible for {name}"
            );
            return Err(BenchError::in_file(path, cause));
        }
        reference.learn_from(row);
    }
    for run in runs {
        references[&run.network].describe(run);
    }
    Ok(())
}

fn report(runs: &[Run], convergence: Convergence) -> Report {
    let groups = Group::all_of(runs);
    let pooled = Scores::new(runs).judged_by_total();
    let mut parts = Parts::new(runs, convergence);
    for group in &groups {
        parts.add(group, &pooled.methods);
    }
    let Parts { methods, pairs, pairs_by_size, by_size, convergence, profiles, mut charts } = parts;
    let mut profile = profile::table("profile");
    charts.push(profile::add(&mut profile, &Group::default(), &pooled));
    let mut tables = vec![methods.table, pairs, pairs_by_size, profile, profiles];
    tables.extend(by_size.map(|it| it.table));
    tables.extend([convergence.excess_table, convergence.target_table]);
    tables.retain(|table| !table.is_empty());
    Report {
        files: Default::default(),
        name: "summary",
        title: "Summary of a study",
        preface: preface(runs),
        tables,
        charts,
        has_titles: true,
    }
}

/// The tables and plots that each combination adds to.
struct Parts<'t> {
    methods: MethodsTable,
    pairs: Table,
    pairs_by_size: Table,
    by_size: [BySize; 2],
    convergence: Convergence<'t>,
    profiles: Table,
    charts: Vec<Chart>,
}

impl<'t> Parts<'t> {
    fn new(runs: &[Run], convergence: Convergence<'t>) -> Self {
        Self {
            methods: MethodsTable::new(runs),
            pairs: pairs::table("pairs"),
            pairs_by_size: pairs::table("pairs-by-size").not_for_reading(),
            by_size: [BySize::of_excess(), BySize::of_totals()],
            convergence,
            profiles: profile::table("profile-by-point"),
            charts: Vec::new(),
        }
    }

    /// `all_methods` are those of the whole study.
    fn add(&mut self, group: &Group, all_methods: &[&str]) {
        let scores = Scores::new(&group.runs);
        let has_sizes = scores.sizes.len() > 1;
        for nodes in scores.sizes.iter().copied().map(Some).chain(has_sizes.then_some(None)) {
            self.methods.add_rows(group, &scores, nodes);
        }
        let scores = scores.judged_by_total();
        pairs::add_rows(&mut self.pairs, group, &scores, None);
        for table in &mut self.by_size {
            table.add_rows(group, &scores, all_methods);
        }
        let mut charts = Vec::from(charts(&scores, &scores.methods));
        if group.is_one_of_several() {
            charts.push(profile::add(&mut self.profiles, group, &scores));
        }
        for &nodes in &scores.sizes {
            pairs::add_rows(&mut self.pairs_by_size, group, &scores, Some(nodes));
            for mut chart in self.convergence.add(group, &scores, nodes) {
                if has_sizes {
                    chart.mark("nodes", &nodes.to_string());
                }
                charts.push(chart);
            }
        }
        for mut chart in charts {
            group.mark(&mut chart);
            self.charts.push(chart);
        }
    }
}
