//! The lines above a summary's tables: what was run, and what it is compared with.

use crate::Run;
use crate::manifest::Machine;
use crate::reference::{Reference, Source};
use std::collections::{BTreeSet, HashMap, HashSet};

pub(crate) fn preface(runs: &[&Run]) -> String {
    let repeats = count_networks(runs, |run| run.is_repeat);
    let runs: Vec<&Run> = runs.iter().copied().filter(|run| !run.is_repeat).collect();
    let references = Reference::of_networks(runs.iter().copied());
    let proved = references.values().filter(|reference| reference.optimum.is_some()).count();
    let count = |is_such: fn(&Run) -> bool| runs.iter().filter(|run| is_such(run)).count();
    let mut lines = vec![format!(
        "Runs: {}, of which {} failed. Networks: {}, of which {proved} have a proved optimum.",
        runs.len(),
        count(Run::has_failed),
        references.len()
    )];
    let counts = [
        ("Runs that a time limit cut short", count(Run::is_cut_short)),
        ("Runs that were late, and do not count", count(Run::is_late)),
        (
            "Networks that have no solution, and are left out",
            count_networks(&runs, Run::has_no_solution),
        ),
        ("Networks that were given again, and count once", repeats),
    ];
    lines.extend(
        counts.iter().filter(|it| it.1 > 0).map(|(what, count)| format!("{what}: {count}.")),
    );
    lines.extend(remarks(&runs, &references));
    lines.push(
        "± is half of a 95 % confidence interval. Networks from one seed are one sample.".into(),
    );
    lines.join("\n")
}

/// A line on the runs that failed, one on those that were late, and one on the networks with no
/// solution, as far as there are any.
#[doc(hidden)]
pub fn warnings(runs: &[Run]) -> Vec<String> {
    let mut warnings = Vec::new();
    let failed: Vec<&Run> = runs.iter().filter(|run| run.has_failed()).collect();
    if let Some(Run { method, network, error, .. }) = failed.first() {
        let count = failed.len();
        warnings.push(format!("{count} failed, the first being {method} on {network}: {error}"));
    }
    let late: Vec<&Run> = runs.iter().filter(|run| run.is_late()).collect();
    if let Some(Run { method, network, seconds, .. }) = late.first() {
        let count = late.len();
        warnings.push(format!(
            "{count} ended late, the first being {method} on {network} after {seconds} s"
        ));
    }
    let unsolvable: Vec<&Run> = runs.iter().filter(|run| run.has_no_solution()).collect();
    if let Some(Run { network, error, .. }) = unsolvable.first() {
        let count = count_networks(&unsolvable, |_| true);
        warnings.push(format!(
            "{count} of the networks have no solution, the first being {network}: {error}"
        ));
    }
    warnings
}

fn count_networks(runs: &[&Run], is_such: fn(&Run) -> bool) -> usize {
    runs.iter().filter(|run| is_such(run)).map(|run| &run.network).collect::<HashSet<_>>().len()
}

/// A remark, if the times are not all from one kind of processor.
pub(super) fn machines(machines: &[Machine]) -> Option<String> {
    let processors: HashSet<_> = machines.iter().map(|machine| &machine.processor).collect();
    let count = processors.len();
    (count > 1).then(|| {
        format!("The times come from {count} kinds of processor, which the study file names.")
    })
}

/// Where the figures that the methods are compared with come from, if not from the study's solver.
fn remarks(runs: &[&Run], references: &HashMap<String, Reference>) -> Vec<String> {
    let mut remarks = Vec::new();
    let listed = references.values().filter(|it| it.source == Source::Benchmark).count();
    if listed > 0 {
        remarks.push(format!(
            "The benchmark set gives the total and the bound for {listed} of the networks."
        ));
    }
    let solved: HashSet<_> =
        runs.iter().filter(|run| run.total_power.is_some()).map(|run| &run.network).collect();
    let is_alone = |it: &&Reference| it.source == Source::None && it.optimum.is_none();
    let alone = solved.into_iter().map(|network| &references[network]).filter(is_alone).count();
    if alone > 0 {
        remarks.push(format!(
            "There is no independent reference for {alone} of the networks. On those the best \
             known total is only the\nmethods' own, which may be far from optimal, and a method \
             that ran alone has no excess; a time limit for the optimum seeks one."
        ));
    }
    let versions: BTreeSet<_> = runs.iter().map(|run| mpb_io::printable(&run.version)).collect();
    let versions: Vec<_> = versions.into_iter().filter(|version| !version.is_empty()).collect();
    if versions.len() > 1 {
        let versions = versions.join(", ");
        remarks.push(format!("The rows come from versions {versions}, whose methods may differ."));
    }
    remarks
}
