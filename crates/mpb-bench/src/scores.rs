//! Runs averaged over seeds. Networks, not seeds, are the independent samples of a study.

use crate::Run;
use crate::reference::{Reference, Source};
use crate::run::{excess, matches};
use crate::statistics::{Estimate, mean, signed_rank_p_value};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// One method on one network.
pub(crate) struct Score<'r> {
    pub(crate) network: &'r str,
    pub(crate) nodes: usize,
    pub(crate) reference: Reference,
    /// Whether anything but the method's own totals says how good they are.
    pub(crate) has_yardstick: bool,
    /// With the failed ones.
    pub(crate) runs: Vec<&'r Run>,
}

impl Score<'_> {
    pub(crate) fn totals(&self) -> impl Iterator<Item = f64> {
        self.runs.iter().filter_map(|run| run.total_power)
    }

    pub(crate) fn total(&self) -> Option<f64> {
        mean(self.totals())
    }

    /// Over the runs that have such a `figure`.
    pub(crate) fn mean_of(&self, figure: impl Fn(&Run) -> Option<f64>) -> Option<f64> {
        mean(self.runs.iter().filter_map(|run| figure(run)))
    }

    pub(crate) fn seconds(&self) -> Option<f64> {
        self.mean_of(|run| run.total_power.map(|_| run.seconds))
    }

    /// The optimum where it is proved, and the best known total elsewhere, unless there is nothing
    /// to know that from but the method itself.
    pub(crate) fn yardstick(&self) -> Option<f64> {
        self.reference.best_known.filter(|_| self.has_yardstick)
    }

    pub(crate) fn excess_over_best(&self) -> Option<f64> {
        Some(excess(self.total()?, self.yardstick()?))
    }

    /// The mean of a `bound`, as a share of the optimum or the best known total.
    pub(crate) fn share_of_best(&self, bound: fn(&Run) -> Option<f64>) -> Option<f64> {
        Some(1.0 + excess(self.mean_of(bound)?, self.reference.best_known?))
    }

    /// The most that the excess can be: over the optimum, or else the best bound, or else infinite.
    pub(crate) fn excess_over_bound(&self) -> Option<f64> {
        let Reference { optimum, best_bound, .. } = self.reference;
        Some(excess(self.total()?, optimum.or(best_bound).unwrap_or(0.0)))
    }

    pub(crate) fn excess_over_optimum(&self) -> Option<f64> {
        self.reference.optimum.and(self.excess_over_best())
    }
}

/// Two methods on the networks that both have solved.
pub(crate) struct Comparison {
    /// How much less power the first takes, as a share of the second's.
    pub(crate) saving: Estimate,
    pub(crate) wins: usize,
    pub(crate) losses: usize,
    /// Of Wilcoxon's signed-rank test on the savings.
    pub(crate) signed_rank_p: Option<f64>,
}

pub(crate) struct Scores<'r> {
    /// In order of first appearance.
    pub(crate) methods: Vec<&'r str>,
    pub(crate) sizes: BTreeSet<usize>,
    by_method: HashMap<&'r str, BTreeMap<&'r str, Score<'r>>>,
}

impl<'r> Scores<'r> {
    pub(crate) fn new(runs: &'r [Run]) -> Self {
        let references = Reference::of_networks(runs);
        let sizes = runs.iter().map(|run| run.nodes).collect();
        let mut scores = Self { methods: Vec::new(), sizes, by_method: HashMap::new() };
        let mut solvers = HashMap::<&str, BTreeSet<&str>>::new();
        for run in runs.iter().filter(|run| run.total_power.is_some()) {
            solvers.entry(&run.network).or_default().insert(&run.method);
        }
        for run in runs {
            let networks = scores.by_method.entry(&run.method).or_insert_with(|| {
                scores.methods.push(&run.method);
                BTreeMap::new()
            });
            let network = &*run.network;
            let reference = references[&run.network];
            let has_rival = solvers.get(network).into_iter().flatten().any(|it| *it != run.method);
            let has_yardstick =
                has_rival || reference.optimum.is_some() || reference.source != Source::None;
            let empty =
                || Score { network, nodes: run.nodes, reference, has_yardstick, runs: Vec::new() };
            networks.entry(network).or_insert_with(empty).runs.push(run);
        }
        scores
    }

    /// Without the methods that were asked only for a bound.
    pub(crate) fn judged_by_total(mut self) -> Self {
        let is_by_bound = |score: &Score| score.runs[0].is_judged_by_bound();
        self.methods.retain(|method| !self.by_method[method].values().any(is_by_bound));
        self
    }

    /// The scores of `method` on the networks of one size, or of all.
    pub(crate) fn of(&self, method: &str, nodes: Option<usize>) -> Vec<&Score<'r>> {
        let scores = self.by_method.get(method).into_iter().flat_map(BTreeMap::values);
        scores.filter(|score| nodes.is_none_or(|nodes| score.nodes == nodes)).collect()
    }

    /// The mean of `measure` over the networks on which `method` has one.
    pub(crate) fn estimate(
        &self,
        method: &str,
        nodes: Option<usize>,
        measure: impl Fn(&Score<'r>) -> Option<f64>,
    ) -> Option<Estimate> {
        Estimate::of(self.of(method, nodes).into_iter().filter_map(measure))
    }

    pub(crate) fn compare(
        &self,
        first: &str,
        second: &str,
        nodes: Option<usize>,
    ) -> Option<Comparison> {
        let others = self.by_method.get(second)?;
        let pair = |score: &Score| Some((score.total()?, others.get(score.network)?.total()?));
        let pairs: Vec<(f64, f64)> = self.of(first, nodes).into_iter().filter_map(pair).collect();
        let saving_unless_tied = |&(ours, theirs): &(f64, f64)| {
            if matches(ours, theirs) && matches(theirs, ours) { 0.0 } else { -excess(ours, theirs) }
        };
        Some(Comparison {
            signed_rank_p: signed_rank_p_value(
                &pairs.iter().map(saving_unless_tied).collect::<Vec<_>>(),
            ),
            saving: Estimate::of(pairs.iter().map(|&(ours, theirs)| -excess(ours, theirs)))?,
            wins: pairs.iter().filter(|&&(ours, theirs)| !matches(theirs, ours)).count(),
            losses: pairs.iter().filter(|&&(ours, theirs)| !matches(ours, theirs)).count(),
        })
    }
}
