//! The lines above a summary's tables: what was run, and what it is compared with.

use crate::Run;
use crate::reference::{Reference, Source};
use std::collections::{BTreeSet, HashMap, HashSet};

pub(crate) fn preface(runs: &[Run]) -> String {
    let references = Reference::of_networks(runs);
    let proved = references.values().filter(|reference| reference.optimum.is_some()).count();
    let failed = runs.iter().filter(|run| run.total_power.is_none()).count();
    let mut lines = vec![format!(
        "Runs: {}, of which {failed} failed. Networks: {}, of which {proved} have a proved \
         optimum.",
        runs.len(),
        references.len()
    )];
    lines.extend(remarks(runs, &references));
    lines.push("± is half of a 95 % confidence interval over networks.".to_owned());
    lines.join("\n")
}

/// Where the figures that the methods are compared with come from, if not from the study's solver.
fn remarks(runs: &[Run], references: &HashMap<String, Reference>) -> Vec<String> {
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
