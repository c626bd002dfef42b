//! What is known of a network's optimum.

use crate::Run;
use crate::run::{excess, matches};
use mpb::{Benchmark, EXACT_MAX_NODES};
use std::collections::HashMap;

/// Who has spoken of the optimum, besides the methods under study.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Source {
    #[default]
    None,
    Solver,
    Benchmark,
}

impl Source {
    /// No name begins another, so that a row cut short can be told from a whole one.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Solver => "solver",
            Self::Benchmark => "benchmark",
        }
    }

    pub(crate) fn named(name: &[u8]) -> Option<Self> {
        [Self::None, Self::Solver, Self::Benchmark]
            .into_iter()
            .find(|it| it.name().as_bytes() == name)
    }

    /// A file of the first release does not name it, and had only `exact` for one.
    fn of(run: &Run) -> Self {
        let was_sought =
            run.optimum_limit > 0.0 && run.nodes <= EXACT_MAX_NODES && run.best_bound.is_some();
        Self::named(run.reference.as_bytes()).unwrap_or(if was_sought {
            Self::Solver
        } else {
            Self::None
        })
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Reference {
    pub(crate) optimum: Option<f64>,
    pub(crate) best_known: Option<f64>,
    pub(crate) best_bound: Option<f64>,
    pub(crate) limit: f64,
    pub(crate) source: Source,
}

impl Reference {
    /// Takes in a total and a bound that some method found.
    pub(crate) fn learn(&mut self, total: Option<f64>, bound: Option<f64>) {
        if self.optimum.is_some() {
            return;
        }
        self.best_known = self.best_known.into_iter().chain(total).reduce(f64::min);
        self.best_bound = self.best_bound.into_iter().chain(bound).reduce(f64::max);
        let is_proved = |total: &f64| self.best_bound.is_some_and(|bound| matches(*total, bound));
        self.optimum = self.best_known.filter(is_proved);
    }

    /// Takes in the network's row of the benchmark set, unless the optimum is proved already.
    pub(crate) fn learn_from(&mut self, row: &Benchmark) {
        if self.optimum.is_none() {
            self.learn(Some(row.total_power()), Some(row.lower_bound()));
            self.source = Source::Benchmark;
        }
    }

    /// Fills in the columns of `run` that compare it with its network's optimum.
    pub(crate) fn describe(mut self, run: &mut Run) {
        self.learn(run.total_power, run.lower_bound);
        run.optimum = self.optimum;
        run.excess = run.counted_total().zip(self.optimum).map(|(total, best)| excess(total, best));
        run.best_known = self.best_known;
        run.best_bound = self.best_bound;
        run.optimum_limit = self.limit;
        run.reference = self.source.name().to_owned();
    }

    /// For each network, all that `runs` know of it.
    pub(crate) fn of_networks<'r>(
        runs: impl IntoIterator<Item = &'r Run>,
    ) -> HashMap<String, Self> {
        let mut references = HashMap::<String, Self>::new();
        for run in runs {
            let reference = references.entry(run.network.clone()).or_default();
            reference.limit = reference.limit.max(run.optimum_limit);
            reference.source = reference.source.max(Source::of(run));
            if run.optimum.is_some() {
                reference.optimum = run.optimum;
                reference.best_known = run.optimum;
                reference.best_bound = run.best_bound.or(run.optimum);
            }
            reference.learn(run.best_known, run.best_bound);
            reference.learn(run.total_power, run.lower_bound);
        }
        references
    }
}

/// Gives every row what the other rows of its network have found.
pub(crate) fn share_references(runs: &mut [Run]) {
    let references = Reference::of_networks(&*runs);
    for run in runs {
        references[&run.network].describe(run);
    }
}
