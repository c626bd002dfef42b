//! What a study's runs show, as tables and plots.

mod boxes;
mod by_network;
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
pub use preface::warnings;

use crate::manifest::{Index, Manifest};
use crate::reference::Reference;
use crate::report::{Chart, Report, Table};
use crate::run::matches;
use crate::scores::{Scores, methods_of};
use crate::traces::Traces;
use crate::{BenchError, Run, read_runs};
use by_size::BySize;
use convergence::Convergence;
use groups::Group;
use methods::MethodsTable;
use mpb_core::{message, option};
use std::path::Path;

/// How the names of its plots begin.
const PLOTS: [&str; 6] = [
    "excess-by-size",
    "quality-against-time",
    "box-plot",
    "profile",
    "excess-against-time",
    "time-to-target",
];

/// What can be chosen of a summary.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SummaryParameters {
    /// In the plot of the time to target, a run has reached that once its excess over the optimum
    /// or the best known total is at most this share. By default it is 0.01.
    pub target_excess: f64,
    /// The labels of the methods to show, in this order; by default all. The totals and bounds of
    /// the others still add to what is known of each optimum.
    pub methods: Vec<String>,
}

impl Default for SummaryParameters {
    fn default() -> Self {
        Self { target_excess: 0.01, methods: Vec::new() }
    }
}

impl SummaryParameters {
    /// The same with another [`target_excess`](Self::target_excess).
    #[must_use]
    pub fn with_target_excess(mut self, share: f64) -> Self {
        self.target_excess = share;
        self
    }

    /// The same with other [`methods`](Self::methods).
    #[must_use]
    pub fn with_methods(mut self, labels: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.methods = labels.into_iter().map(Into::into).collect();
        self
    }
}

/// Each method's excess, bound and time, by size and by each combination that the study has; paired
/// comparisons; performance profiles; and plots of excess by size and of quality against time.
pub fn summarise(runs: &[Run]) -> Report {
    report(runs, &methods_of(runs), Convergence::new(&Traces::default(), 0.0))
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
    let manifest = Manifest::read_beside(path).ok();
    if let Some(manifest) = &manifest {
        let index = Index::of(manifest);
        for run in &mut runs {
            index.describe(run);
        }
        learn_from_benchmark_set(&mut runs, manifest, path)?;
    }
    let methods = chosen(&runs, &parameters.methods).map_err(|it| BenchError::in_file(path, it))?;
    let traces = Traces::read_beside(path)?.unwrap_or_default();
    let mut report = report(&runs, &methods, Convergence::new(&traces, share));
    if let Some(remark) = manifest.and_then(|manifest| preface::machines(&manifest.machines)) {
        report.preface += &format!("\n{remark}");
    }
    report.files.add_input(path);
    Ok(report)
}

/// The methods with these `labels`, or all if there are none.
fn chosen<'r>(runs: &'r [Run], labels: &[String]) -> Result<Vec<&'r str>, String> {
    let all = methods_of(runs);
    let mut chosen = Vec::new();
    for label in labels {
        let Some(&method) = all.iter().find(|&method| method == label) else {
            return Err(format!("it has no method {label}, only {}", all.join(", ")));
        };
        if !chosen.contains(&method) {
            chosen.push(method);
        }
    }
    Ok(if chosen.is_empty() { all } else { chosen })
}

fn learn_from_benchmark_set(
    runs: &mut [Run],
    manifest: &Manifest,
    path: &Path,
) -> Result<(), BenchError> {
    let mut references = Reference::of_networks(&*runs);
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

fn report<'r>(runs: &'r [Run], methods: &[&'r str], convergence: Convergence) -> Report {
    let shown: Vec<&Run> = runs.iter().filter(|run| methods.contains(&&*run.method)).collect();
    let counted: Vec<&Run> = runs.iter().filter(|run| !run.is_repeat).collect();
    let pooled = Scores::new(&counted, methods).judged_by_total();
    let mut parts = Parts::new(&shown, convergence);
    for group in &Group::all_of(&counted) {
        parts.add(group, Scores::new(&group.runs, methods), &pooled.methods);
    }
    let mut profile = profile::table("profile");
    parts.charts.push(profile::add(&mut profile, &Group::default(), &pooled));
    let mut tables = vec![parts.methods.table, parts.pairs, parts.pairs_by_size, parts.by_network];
    tables.extend([profile, parts.profiles]);
    tables.extend(parts.by_size.map(|it| it.table));
    tables.extend([parts.convergence.excess_table, parts.convergence.target_table]);
    Report {
        files: Default::default(),
        name: "summary",
        title: "Summary of a study",
        preface: preface(&shown),
        tables,
        charts: parts.charts,
        plot_names: &PLOTS,
        has_titles: true,
    }
}

/// The tables and plots that each combination adds to.
struct Parts<'t> {
    methods: MethodsTable,
    pairs: Table,
    pairs_by_size: Table,
    by_network: Table,
    by_size: [BySize; 2],
    convergence: Convergence<'t>,
    profiles: Table,
    charts: Vec<Chart>,
}

impl<'t> Parts<'t> {
    fn new(runs: &[&Run], convergence: Convergence<'t>) -> Self {
        Self {
            methods: MethodsTable::new(runs),
            pairs: pairs::table("pairs"),
            pairs_by_size: pairs::table("pairs-by-size").not_for_reading(),
            by_network: by_network::table(),
            by_size: [BySize::of_excess(), BySize::of_totals()],
            convergence,
            profiles: profile::table("profile-by-point"),
            charts: Vec::new(),
        }
    }

    /// `all_methods` are those of the whole study.
    fn add(&mut self, group: &Group, scores: Scores, all_methods: &[&str]) {
        let has_sizes = scores.sizes.len() > 1;
        for nodes in scores.sizes.iter().copied().map(Some).chain(has_sizes.then_some(None)) {
            self.methods.add_rows(group, &scores, nodes);
        }
        let scores = scores.judged_by_total();
        pairs::add_rows(&mut self.pairs, group, &scores, None);
        by_network::add_rows(&mut self.by_network, group, &scores, all_methods);
        for table in &mut self.by_size {
            table.add_rows(group, &scores, all_methods);
        }
        let mut charts = Vec::from(charts(&scores, &scores.methods));
        if group.is_one_of_several() {
            charts.push(profile::add(&mut self.profiles, group, &scores));
        }
        for &nodes in &scores.sizes {
            pairs::add_rows(&mut self.pairs_by_size, group, &scores, Some(nodes));
            let of_traces = self.convergence.add(group, &scores, nodes);
            for mut chart in [boxes::chart(&scores, nodes)].into_iter().chain(of_traces) {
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
