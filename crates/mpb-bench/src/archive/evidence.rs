//! What the kept results of one network show of its optimum.

use super::folder::{KeptNetwork, KeptResult};
use crate::Run;
use crate::manifest::Entry;
use crate::reference::Source;
use crate::run::matches;
use crate::study::Generated;
use crate::study::fingerprint::fingerprint;
use crate::study::keep::OPTIMUM;
use mpb::Benchmark;
use mpb_core::{Options, Problem, Status};
use serde::Deserialize;
use serde_json::json;

/// An earlier release listed the rows of 200 nodes with these seeds as open. Its studies took their
/// bounds from the benchmark set, and could then go on to prove them.
const ONCE_OPEN_SEEDS: [u64; 12] = [7, 10, 16, 18, 19, 23, 28, 29, 31, 34, 36, 40];

/// Of a kept network that is the study's own.
pub(super) struct Evidence<'k> {
    pub(super) entry: &'k Entry,
    pub(super) kept: &'k KeptNetwork,
    /// As the study gave them.
    pub(super) options: Options,
    /// None if it has no solution.
    pub(super) problem: Option<Problem>,
    listed: Option<&'static Benchmark>,
    least_total: f64,
    proved_bound: f64,
    claimed_bound: f64,
}

/// What stands behind a row's optimum or best bound.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Backing {
    /// Also if the row claims none.
    Proof,
    BenchmarkSet,
    None,
}

impl<'k> Evidence<'k> {
    /// It is an error if the `kept` network is not that of the study's `entry`.
    pub(super) fn of(entry: &'k Entry, kept: &'k KeptNetwork) -> Result<Self, String> {
        let mut options =
            Options::deserialize(&entry.settings).map_err(|error| error.to_string())?;
        // Path loss once took the default kappa too.
        options.kappa = Some(entry.kappa());
        let is_same = match Generated::of_entry(entry) {
            Some(origin) => {
                let generated = origin.network().map_err(|error| error.to_string())?;
                fingerprint(&generated, &options) == fingerprint(&kept.network, &options)
            }
            None => json!(fingerprint(&kept.network, &options)) == entry.settings["fingerprint"],
        };
        if !is_same || json!(kept.network.sensitivity()) != entry.settings["sensitivity"] {
            return Err("the one that is kept is not the one that the study ran on".to_owned());
        }
        let problem = Problem::new(kept.network.clone(), &options).ok();
        let listed = problem.as_ref().and_then(Benchmark::of);
        let mut evidence = Self {
            entry,
            kept,
            options,
            problem,
            listed,
            least_total: listed.map_or(f64::INFINITY, Benchmark::total_power),
            proved_bound: 0.0,
            claimed_bound: 0.0,
        };
        for result in kept.results.values().flatten() {
            evidence.learn(result);
        }
        Ok(evidence)
    }

    /// Whether `result` has the options of the study's problem.
    pub(super) fn is_solved_by(&self, result: &KeptResult) -> bool {
        // A study that had no margin is resumed with one of 0.
        let plain = |options: &Options| options.clone().with_margin(options.margin.unwrap_or(0.0));
        self.problem.as_ref().is_some_and(|it| plain(it.options()) == plain(&result.options))
    }

    fn learn(&mut self, result: &KeptResult) {
        if !self.is_solved_by(result) {
            return;
        }
        self.least_total = self.least_total.min(result.total);
        let best =
            if result.is_bound_proved { &mut self.proved_bound } else { &mut self.claimed_bound };
        *best = best.max(result.bound.unwrap_or(0.0));
    }

    /// Checks the columns that say what `run` is compared with.
    pub(super) fn check_reference(&self, run: &Run) -> Result<Backing, String> {
        for (column, total) in [("optimum", run.optimum), ("best_known", run.best_known)] {
            if let Some(total) = total.filter(|&total| !matches(self.least_total, total)) {
                return Err(format!("{column} is {total}, and no tree that good is kept"));
            }
        }
        let backing = self.check_bound(run)?;
        // A file of the first release has neither of these columns.
        let is_unnamed = run.reference.is_empty() && run.judged_by.is_empty();
        if !is_unnamed && !self.fits_source(run, backing) {
            return Err(format!(
                "reference is {:?}, which does not fit what is kept",
                run.reference
            ));
        }
        Ok(backing)
    }

    /// Checks what `run` says that the optimum is not below.
    fn check_bound(&self, run: &Run) -> Result<Backing, String> {
        let Some(bound) = run.optimum.or(run.best_bound) else { return Ok(Backing::Proof) };
        if !matches(bound, self.least_total) {
            let least = self.least_total;
            return Err(format!("its optimum or bound is {bound}, but a tree costs {least}"));
        }
        if matches(bound, self.proved_bound) {
            Ok(Backing::Proof)
        } else if self.listed.is_some_and(|row| matches(bound, row.lower_bound())) {
            Ok(Backing::BenchmarkSet)
        } else if run.optimum.is_none() || matches(bound, self.claimed_bound) {
            Ok(Backing::None)
        } else {
            Err(format!("optimum is {bound}, and no bound that high is kept"))
        }
    }

    /// Whether the row can have its optimum or bound from where it says.
    fn fits_source(&self, run: &Run, backing: Backing) -> bool {
        let attempts = || self.kept.results.iter().filter(|(name, _)| name.starts_with(OPTIMUM));
        let was_sought = attempts().next().is_some();
        let is_proved = |result: &Option<KeptResult>| {
            result.as_ref().is_some_and(|result| result.status == Status::Optimal)
        };
        let solver_proved = was_sought && attempts().all(|(_, result)| is_proved(result));
        let is_own = backing != Backing::BenchmarkSet
            || run.optimum.or(run.best_bound).is_some_and(|it| matches(it, self.claimed_bound));
        match Source::named(run.reference.as_bytes()) {
            Some(Source::Benchmark) => self.listed.is_some_and(|row| may_cite(row, solver_proved)),
            Some(Source::Solver) => was_sought && is_own,
            Some(Source::None) => is_own && (!was_sought || run.optimum_limit == 0.0),
            None => false,
        }
    }
}

/// Whether a run can have its reference from this `row` of the benchmark set.
fn may_cite(row: &Benchmark, solver_proved: bool) -> bool {
    let was_open = ONCE_OPEN_SEEDS.iter().any(|seed| row.name() == format!("uniform-200-{seed}"));
    was_open || !solver_proved
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_row_that_was_once_open_may_be_cited_beside_a_proof_of_the_study() {
        let row = |name| Benchmark::all().iter().find(|row| row.name() == name).unwrap();
        assert!(may_cite(row("uniform-200-10"), true));
        for always_proved in [row("uniform-200-9"), row("uniform-150-10")] {
            assert!(!may_cite(always_proved, true));
            assert!(may_cite(always_proved, false));
        }
    }
}
