//! Runs averaged over seeds, and the networks on which methods are compared.

mod comparison;
mod score;

pub(crate) use comparison::Comparison;
pub(crate) use score::{Score, estimate};

use crate::Run;
use crate::reference::{Reference, Source};
use crate::statistics::Estimate;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

pub(crate) struct Scores<'r> {
    pub(crate) methods: Vec<&'r str>,
    pub(crate) sizes: BTreeSet<usize>,
    /// By method, size and network.
    scores: HashMap<&'r str, BTreeMap<usize, BTreeMap<&'r str, Score<'r>>>>,
    /// By size, the networks that means are over.
    compared: BTreeMap<usize, HashSet<&'r str>>,
}

/// The methods that have `runs`, in order of first appearance.
pub(crate) fn methods_of<'r>(runs: impl IntoIterator<Item = &'r Run>) -> Vec<&'r str> {
    let mut seen = HashSet::new();
    runs.into_iter().map(|run| &*run.method).filter(|&method| seen.insert(method)).collect()
}

impl<'r> Scores<'r> {
    /// Of these `methods`. The other `runs` only add to what is known of each optimum.
    pub(crate) fn new(runs: &[&'r Run], methods: &[&'r str]) -> Self {
        let references = Reference::of_networks(runs.iter().copied());
        let mut solvers = HashMap::<&str, BTreeSet<&str>>::new();
        for run in runs.iter().filter(|run| run.total_power.is_some()) {
            solvers.entry(&run.network).or_default().insert(&run.method);
        }
        let mut scores = HashMap::<_, BTreeMap<_, BTreeMap<_, Score>>>::new();
        let mut sizes = BTreeSet::new();
        for &run in runs.iter().filter(|run| methods.contains(&&*run.method)) {
            let network = &*run.network;
            let reference = references[network];
            let has_rival = solvers.get(network).into_iter().flatten().any(|it| *it != run.method);
            let has_yardstick =
                has_rival || reference.optimum.is_some() || reference.source != Source::None;
            let networks = scores.entry(&*run.method).or_default().entry(run.nodes).or_default();
            let empty = || Score::new(run, reference, has_yardstick);
            networks.entry(network).or_insert_with(empty).runs.push(run);
            sizes.insert(run.nodes);
        }
        let methods = methods.iter().copied().filter(|it| scores.contains_key(it)).collect();
        let mut all = Self { methods, sizes, scores, compared: BTreeMap::new() };
        all.compared = all.sizes.iter().map(|&nodes| (nodes, all.common_networks(nodes))).collect();
        all
    }

    /// The networks of a size that have a solution, and rows of every method. A method that has
    /// rows on at most half as many as another holds nobody back.
    fn common_networks(&self, nodes: usize) -> HashSet<&'r str> {
        let networks_of = |method: &&str| -> HashSet<&'r str> {
            let own = self.of(method, Some(nodes)).into_iter();
            own.filter(|score| score.has_solution()).map(|score| score.network).collect()
        };
        let each: Vec<_> = self.methods.iter().map(networks_of).collect();
        let most = each.iter().map(HashSet::len).max().unwrap_or(0);
        let well_along = each.into_iter().filter(|own| 2 * own.len() > most);
        well_along.reduce(|common, own| &common & &own).unwrap_or_default()
    }

    /// Without the methods that were asked only for a bound.
    pub(crate) fn judged_by_total(mut self) -> Self {
        let is_by_total =
            |method: &&str| self.of(method, None).iter().all(|it| !it.is_judged_by_bound());
        self.methods = self.methods.iter().copied().filter(is_by_total).collect();
        self
    }

    /// The scores of `method` on the networks of one size, or of all.
    pub(crate) fn of(&self, method: &str, nodes: Option<usize>) -> Vec<&Score<'r>> {
        let sizes = self.scores.get(method).into_iter().flat_map(|it| it.range(span(nodes)));
        sizes.flat_map(|(_, networks)| networks.values()).collect()
    }

    pub(crate) fn on(&self, method: &str, network: &str, nodes: usize) -> Option<&Score<'r>> {
        self.scores.get(method)?.get(&nodes)?.get(network)
    }

    /// How many networks the means are over.
    pub(crate) fn compared_count(&self, nodes: Option<usize>) -> usize {
        self.compared.range(span(nodes)).map(|(_, networks)| networks.len()).sum()
    }

    /// Its scores on the networks that the means are over, if it has rows on them all.
    pub(crate) fn compared(&self, method: &str, nodes: Option<usize>) -> Vec<&Score<'r>> {
        let mut own = self.of(method, nodes);
        own.retain(|score| self.compared[&score.nodes].contains(score.network));
        if own.len() == self.compared_count(nodes) { own } else { Vec::new() }
    }

    /// The same, if none of those runs failed or was late. Otherwise it has no means.
    pub(crate) fn complete(&self, method: &str, nodes: Option<usize>) -> Vec<&Score<'r>> {
        let own = self.compared(method, nodes);
        if own.iter().all(|score| score.is_complete()) { own } else { Vec::new() }
    }

    /// The mean of `measure` for `method`, over the networks that have such a measure.
    pub(crate) fn estimate(
        &self,
        method: &str,
        nodes: Option<usize>,
        measure: impl Fn(&Score<'r>) -> Option<f64>,
    ) -> Option<Estimate> {
        estimate(&self.complete(method, nodes), measure)
    }

    /// On the networks that both have solved.
    pub(crate) fn compare(
        &self,
        first: &str,
        second: &str,
        nodes: Option<usize>,
    ) -> Option<Comparison> {
        let theirs = |score: &Score| self.on(second, score.network, score.nodes)?.total();
        Comparison::new(&self.of(first, nodes), theirs)
    }
}

/// One size, or all.
fn span(nodes: Option<usize>) -> std::ops::RangeInclusive<usize> {
    nodes.map_or(0..=usize::MAX, |nodes| nodes..=nodes)
}
