//! One method's runs on one network, and means over networks.

use crate::Run;
use crate::reference::Reference;
use crate::run::excess;
use crate::statistics::{Estimate, mean};
use crate::study::Generated;
use std::collections::BTreeMap;

/// What is independent of the study's other samples. A smaller generated network is the beginning
/// of a larger one from its seed, so they are one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sample<'r> {
    Seed(u64),
    Network(&'r str),
}

pub(crate) struct Score<'r> {
    pub(crate) network: &'r str,
    pub(crate) nodes: usize,
    sample: Sample<'r>,
    pub(crate) reference: Reference,
    /// Whether anything but the method's own totals says how good they are.
    pub(crate) has_yardstick: bool,
    /// With those that failed or were late.
    pub(crate) runs: Vec<&'r Run>,
}

impl<'r> Score<'r> {
    /// For the network of `run`, with no runs yet.
    pub(super) fn new(run: &'r Run, reference: Reference, has_yardstick: bool) -> Self {
        let name = run.sampled_with.as_ref().unwrap_or(&run.network);
        Self {
            network: &run.network,
            nodes: run.nodes,
            sample: Generated::seed_in(name).map_or(Sample::Network(name), Sample::Seed),
            reference,
            has_yardstick,
            runs: Vec::new(),
        }
    }

    pub(crate) fn has_solution(&self) -> bool {
        !self.runs.iter().all(|run| run.has_no_solution())
    }

    pub(crate) fn is_judged_by_bound(&self) -> bool {
        self.runs[0].is_judged_by_bound()
    }

    /// Whether every run counts.
    pub(crate) fn is_complete(&self) -> bool {
        self.runs.iter().all(|run| run.counted_total().is_some())
    }

    /// Of the runs that count.
    pub(crate) fn totals(&self) -> impl Iterator<Item = f64> {
        self.runs.iter().filter_map(|run| run.counted_total())
    }

    /// The mean over the seeds, if every run counts and has such a `figure`.
    pub(crate) fn mean_of(&self, figure: impl Fn(&Run) -> Option<f64>) -> Option<f64> {
        let figures = self.runs.iter().map(|run| run.counted_total().and(figure(run)));
        Some(figures.sum::<Option<f64>>()? / self.runs.len() as f64)
    }

    pub(crate) fn total(&self) -> Option<f64> {
        self.mean_of(Run::counted_total)
    }

    /// That of the best seed, if every run counts.
    pub(crate) fn best_total(&self) -> Option<f64> {
        self.totals().reduce(f64::min).filter(|_| self.is_complete())
    }

    pub(crate) fn seconds(&self) -> Option<f64> {
        self.mean_of(|run| Some(run.seconds))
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
        self.yardstick()?;
        Some(excess(self.total()?, optimum.or(best_bound).unwrap_or(0.0)))
    }

    pub(crate) fn excess_over_optimum(&self) -> Option<f64> {
        self.reference.optimum.and(self.excess_over_best())
    }
}

/// For each sample, the mean of `measure` over those of its `scores` that have one.
pub(super) fn by_sample<'r>(
    scores: &[&Score<'r>],
    measure: impl Fn(&Score<'r>) -> Option<f64>,
) -> Vec<f64> {
    let mut samples = BTreeMap::<Sample, Vec<f64>>::new();
    for score in scores {
        samples.entry(score.sample).or_default().extend(measure(score));
    }
    samples.into_values().filter_map(mean).collect()
}

/// The mean of `measure` over the samples of these `scores`.
pub(crate) fn estimate<'r>(
    scores: &[&Score<'r>],
    measure: impl Fn(&Score<'r>) -> Option<f64>,
) -> Option<Estimate> {
    Estimate::of(by_sample(scores, measure))
}
