//! What a study's runs show: each method's excess, and each pair's difference.

mod charts;
mod groups;
mod profile;

pub(crate) use charts::{charts, percent_point};

use crate::manifest::Manifest;
use crate::reference::{Reference, Source};
use crate::report::{Cell, Report, Table};
use crate::run::{excess, matches};
use crate::scores::{Comparison, Score, Scores};
use crate::statistics::mean;
use crate::{BenchError, Run, read_runs};
use groups::Group;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::Path;

const METHODS_NOTE: &str = "\
`proved` counts the runs on networks with a proved optimum; excess, worst and optimal are of those.
`over best` is the excess on every network, over the best known total where none is proved. The true
mean excess lies in `excess range`, which runs from that to the excess over the best bound.";
const PAIRS_NOTE: &str = "\
How much less power a method takes than another on the same networks. `p` is from a paired t-test
and `wilcoxon p` from the signed-rank test, with no correction for the number of pairs.";

/// Each method's mean and worst excess, how often it is optimal and its time, by size and by the
/// points of any sweep; paired comparisons; a performance profile; and plots of excess by size and
/// of quality against time.
pub fn summarise(runs: &[Run]) -> Report {
    let mut methods = Table::new("summary", "Methods", METHODS_NOTE);
    let mut pairs = Table::new("pairs", "Paired comparisons", PAIRS_NOTE);
    let mut pairs_by_size = Table::new("pairs-by-size", "Paired comparisons", PAIRS_NOTE);
    pairs_by_size.is_for_reading = false;
    let mut plots = Vec::new();
    for group in Group::all_of(runs) {
        let scores = Scores::new(&group.runs);
        for &nodes in &scores.sizes {
            add_methods(&mut methods, &group, &scores, Some(nodes));
            add_pairs(&mut pairs_by_size, &group, &scores, Some(nodes));
        }
        if scores.sizes.len() > 1 {
            add_methods(&mut methods, &group, &scores, None);
        }
        add_pairs(&mut pairs, &group, &scores, None);
        for mut chart in charts(&scores, &scores.methods) {
            group.mark(&mut chart.title, &mut chart.name);
            plots.push(chart);
        }
    }
    let (profile, profile_chart) = profile::profile(&Scores::new(runs));
    plots.push(profile_chart);
    let mut tables = vec![methods, pairs, pairs_by_size, profile];
    tables.retain(|table| !table.is_empty());
    Report {
        files: Default::default(),
        name: "summary",
        title: "Summary of a study",
        preface: preface(runs),
        tables,
        charts: plots,
    }
}

/// [`summarise`] for a runs CSV. Where the study file beside it shows that a network is one of the
/// benchmark set, the set's values count too.
pub fn summarise_file(path: impl AsRef<Path>) -> Result<Report, BenchError> {
    let (mut runs, manifest) = (read_runs(&path)?, Manifest::read_beside(path.as_ref()).ok());
    let mut references = Reference::of_networks(&runs);
    for entry in manifest.iter().flat_map(|manifest| &manifest.networks) {
        let (Some(row), Some(reference)) = (entry.benchmark(), references.get_mut(&entry.name))
        else {
            continue;
        };
        if let Some(total) = reference.best_known.filter(|&it| !matches(row.lower_bound(), it)) {
            let (name, bound) = (&entry.name, row.lower_bound());
            let cause = format!(
                "the total {total} is below the benchmark set's bound {bound}, which is impossible for {name}"
            );
            return Err(BenchError::in_file(path.as_ref(), cause));
        }
        reference.learn_from(row);
    }
    runs.iter_mut().for_each(|run| references[&run.network].describe(run));
    let mut report = summarise(&runs);
    report.files.add_input(path);
    Ok(report)
}

pub(crate) fn preface(runs: &[Run]) -> String {
    let references = Reference::of_networks(runs);
    let proved = references.values().filter(|reference| reference.optimum.is_some()).count();
    let failed = runs.iter().filter(|run| run.total_power.is_none()).count();
    let (count, networks) = (runs.len(), references.len());
    let mut lines = vec![format!(
        "Runs: {count}, of which {failed} failed. Networks: {networks}, of which {proved} have a proved optimum."
    )];
    lines.extend(remarks(runs, &references));
    lines.push("± is half of a 95 % confidence interval over networks.".to_owned());
    lines.join("\n")
}

/// Where the figures that the methods are compared with come from, if not from the study's solver.
fn remarks(runs: &[Run], references: &HashMap<String, Reference>) -> impl Iterator<Item = String> {
    let listed = references.values().filter(|it| it.source == Source::Benchmark).count();
    let solved: HashSet<_> =
        runs.iter().filter(|run| run.total_power.is_some()).map(|run| &run.network).collect();
    let is_alone = |it: &&Reference| it.source == Source::None && it.optimum.is_none();
    let alone = solved.into_iter().map(|network| &references[network]).filter(is_alone).count();
    let versions: BTreeSet<_> = runs.iter().map(|run| mpb_io::printable(&run.version)).collect();
    let versions: Vec<_> = versions.into_iter().filter(|version| !version.is_empty()).collect();
    let remarks = [
        (listed > 0).then(|| format!("The benchmark set gives the total and the bound for {listed} of the networks.")),
        (alone > 0).then(|| format!(
            "There is no independent reference for {alone} of the networks. On those the best known total is only the\n\
             methods' own, which may be far from optimal, and a method that ran alone has no \
             excess; a time limit for the optimum seeks one."
        )),
        (versions.len() > 1).then(|| format!("The rows come from versions {}, whose methods may differ.", versions.join(", "))),
    ];
    remarks.into_iter().flatten()
}

fn size_cell(nodes: Option<usize>) -> (&'static str, Cell) {
    ("nodes", nodes.map_or(Cell::from("all"), Cell::Count))
}

fn add_methods(table: &mut Table, group: &Group, scores: &Scores, nodes: Option<usize>) {
    for &method in &scores.methods {
        let own = scores.of(method, nodes);
        let runs: usize = own.iter().map(|score| score.runs.len()).sum();
        if runs == 0 {
            continue;
        }
        let solved: usize = own.iter().map(|score| score.totals().count()).sum();
        let proved: Vec<(f64, f64)> = (own.iter())
            .flat_map(|score| {
                score.totals().filter_map(|total| Some((total, score.reference.optimum?)))
            })
            .collect();
        let worst = proved.iter().map(|&(total, optimum)| excess(total, optimum)).reduce(f64::max);
        let optimal = proved.iter().filter(|&&(total, optimum)| matches(total, optimum)).count();
        let estimate = |measure: fn(&Score) -> Option<f64>| scores.estimate(method, nodes, measure);
        table.add_row(group.cells().chain([
            size_cell(nodes),
            ("method", method.into()),
            ("runs", Cell::Count(runs)),
            ("failed", Cell::Count(runs - solved)),
            ("mean power", Cell::Number(mean(own.iter().filter_map(|score| score.total())))),
            ("proved", Cell::Count(proved.len())),
            ("excess %", Cell::MeanPercent(estimate(|it| it.excess_over_optimum()))),
            ("worst %", Cell::Percent(worst)),
            ("optimal", Cell::Count(optimal)),
            ("over best %", Cell::MeanPercent(estimate(|it| it.excess_over_best()))),
            ("seconds", Cell::Number(mean(own.iter().filter_map(|score| score.seconds())))),
            ("excess range %", excess_range(&own)),
        ]));
    }
}

/// Both ends are means over the same networks: those with something to compare with.
fn excess_range(own: &[&Score]) -> Cell {
    let ends = || own.iter().filter_map(|it| it.excess_over_best().zip(it.excess_over_bound()));
    let high = mean(ends().map(|ends| ends.1)).filter(|high| high.is_finite());
    Cell::PercentRange(mean(ends().map(|ends| ends.0)), high)
}

fn add_pairs(table: &mut Table, group: &Group, scores: &Scores, nodes: Option<usize>) {
    for (place, &method) in scores.methods.iter().enumerate() {
        for &other in &scores.methods[..place] {
            let Some(comparison) = scores.compare(method, other, nodes) else { continue };
            let names = [size_cell(nodes), ("method", method.into()), ("against", other.into())];
            table.add_row(group.cells().chain(names).chain(comparison_cells(&comparison)));
        }
    }
}

pub(crate) fn comparison_cells(comparison: &Comparison) -> [(&'static str, Cell); 6] {
    let &Comparison { saving, wins, losses, signed_rank_p } = comparison;
    [
        ("saving %", Cell::MeanPercent(Some(saving))),
        ("wins", Cell::Count(wins)),
        ("ties", Cell::Count(saving.count - wins - losses)),
        ("losses", Cell::Count(losses)),
        ("p", Cell::Number(saving.p_value())),
        ("wilcoxon p", Cell::Number(signed_rank_p)),
    ]
}
