//! Starting or resuming a study: which rows stay, and what is left to do.

use super::claim::Claimant;
use super::{Study, StudyProgress, replay};
use crate::journal::{Journal, Stored};
use crate::manifest::Machine;
use crate::reference::{Reference, Source};
use crate::run::{Key, matches};
use crate::{BenchError, Run};
use mpb_core::{Control, Random, message, option};
use std::collections::{HashMap, HashSet};
use std::path::Path;

/// What is still to do on one network.
pub(super) struct Pending {
    pub(super) network: usize,
    /// What earlier rows say of its optimum.
    pub(super) known: Option<Reference>,
    /// Whether the archive lacks something that those rows may rest on.
    pub(super) is_unkept: bool,
    /// The place of each method, and a seed.
    pub(super) runs: Vec<(usize, u64)>,
}

/// A study's file, with the rows that stay.
struct Opened {
    journal: Journal,
    /// By network. Rows that are dropped have added to it too.
    known: HashMap<String, Reference>,
    /// The labels of the heuristics whose fingerprint has changed.
    suspects: Vec<String>,
}

impl Study {
    /// Makes every run that `out` lacks, appends each as it ends, and returns all the rows.
    ///
    /// The settings are kept beside `out`, and its rows are reused if the study has only grown
    /// since: by methods, networks, seeds, kappas or numbers of destinations. A method that is left
    /// out keeps its rows. Any other change is refused, and so is a heuristic of your own that does
    /// not repeat its stored runs, unless it is named in [`redo`](Self::redo) or
    /// [`unchanged`](Self::unchanged).
    ///
    /// `control` gives the number of runs at a time, and can stop the study: unfinished runs are
    /// then left out, for the next call to make.
    pub fn run(
        &self,
        out: impl AsRef<Path>,
        control: &Control,
        progress: impl Fn(StudyProgress) + Sync,
    ) -> Result<Vec<Run>, BenchError> {
        let out = out.as_ref();
        let stored = Stored::read(out)?;
        let mut study = self.combined(stored.manifest.as_ref())?;
        study.validate()?;
        let claimant = Claimant::new(out, stored.manifest.as_ref(), &stored.runs);
        let Opened { mut journal, known, suspects } = study.open(stored)?;

        let replays = study.replays(&journal.runs, &suspects);
        if !replays.is_empty() {
            progress(StudyProgress::replaying(journal.runs.len(), replays.len()));
            study.replay(&replays, control)?;
            if control.stop_reason().is_some() {
                return Ok(journal.runs);
            }
        }

        let claim = study.keep.as_ref().map(|root| claimant.claim(root, &mut journal.manifest));
        let claim = claim.transpose()?;
        let mut to_repeat = study.unkept_runs(&journal.runs)?;
        let unkept: HashSet<String> = to_repeat.iter().map(|key| key.0.clone()).collect();
        if study.keeps_traces {
            to_repeat.extend(study.untraced_runs(&mut journal));
        }
        study.keeps_traces = journal.traces.is_some();
        let mut done: HashSet<Key> = journal.runs.iter().map(Run::key).collect();
        done.extend(claim.iter().flat_map(|claim| claim.taken.iter().cloned()));
        let pending = study.pending(&done, &to_repeat, &known, &unkept);
        if pending.iter().any(|pending| !pending.runs.is_empty()) {
            journal.manifest.add_machine(Machine::this(control.threads()));
        }

        journal.begin()?;
        let is_staying = |run: &Run| !to_repeat.contains(&run.key());
        let copy = claim.map(|claim| claim.settle(&journal, is_staying)).transpose()?.flatten();
        for keeper in (0..study.subjects.len()).filter_map(|network| study.keeper(network)) {
            keeper.complete()?;
        }
        let journal = study.execute(journal, pending, to_repeat.len(), control, progress)?;
        if let Some(path) = copy {
            // If it was stopped, some runs are still to be repeated.
            let networks = study.network_places();
            journal.copy_to(&path, |run| is_staying(run) || study.has_kept(run, &networks))?;
        }
        Ok(journal.runs)
    }

    /// Drops the rows that are not wanted, and gives the others the columns that an earlier release
    /// did not write.
    fn open(&self, mut stored: Stored) -> Result<Opened, BenchError> {
        let manifest = self.manifest();
        let mut known = Reference::of_networks(&stored.runs);
        let mut suspects = Vec::new();
        if let Some(earlier) = &stored.manifest {
            let same = earlier.networks_shared_with(&manifest);
            known.retain(|network, _| same.contains(&**network));
            suspects = replay::suspects(earlier, &manifest);
        }
        let labels = self.labels();
        stored.runs.retain(|run| {
            let is_retried = self.retries_failures && run.total_power.is_none();
            !labels.contains_key(&*run.method) || !(is_retried || self.redo.contains(&run.method))
        });
        let mut journal = stored.take_up(manifest)?;
        let networks = self.network_places();
        for run in &mut journal.runs {
            self.subjects[networks[&*run.network]].describe(run);
        }
        Ok(Opened { journal, known, suspects })
    }

    /// The place of each method, by its label.
    fn labels(&self) -> HashMap<&str, usize> {
        self.methods.iter().map(|labelled| &*labelled.label).zip(0..).collect()
    }

    fn network_places(&self) -> HashMap<&str, usize> {
        self.subjects.iter().map(|subject| &*subject.name).zip(0..).collect()
    }

    fn has_kept(&self, run: &Run, networks: &HashMap<&str, usize>) -> bool {
        self.keeper(networks[&*run.network]).is_some_and(|keeper| keeper.has(run))
    }

    /// Those of `runs` whose results the archive lacks, if there is one.
    fn unkept_runs(&self, runs: &[Run]) -> Result<HashSet<Key>, BenchError> {
        let labels = self.labels();
        let networks = self.network_places();
        let is_unkept = |run: &&Run| self.keep.is_some() && !self.has_kept(run, &networks);
        let unkept: Vec<&Run> = runs.iter().filter(is_unkept).collect();
        match unkept.iter().find(|run| !labels.contains_key(&*run.method)) {
            None => Ok(unkept.into_iter().map(Run::key).collect()),
            Some(Run { method, .. }) => Err(BenchError::bad(message!(
                "{} must repeat the runs that it lacks, so give the method {method} too",
                option("keep")
            ))),
        }
    }

    /// Keeps traces from now on, and gives the runs of this study's methods that have none.
    fn untraced_runs(&self, journal: &mut Journal) -> Vec<Key> {
        let labels = self.labels();
        let traces = journal.traces.get_or_insert_default();
        let is_untraced = |run: &&Run| {
            let last = traces.of(run).and_then(<[_]>::last).map(|point| point.total_cost);
            labels.contains_key(&*run.method) && last != run.total_power
        };
        journal.runs.iter().filter(is_untraced).map(Run::key).collect()
    }

    /// This shard's networks that lack runs, or whose optimum can now be known or kept better.
    fn pending(
        &self,
        done: &HashSet<Key>,
        to_repeat: &HashSet<Key>,
        known: &HashMap<String, Reference>,
        unkept: &HashSet<String>,
    ) -> Vec<Pending> {
        let mut networks = Vec::new();
        for (network, subject) in self.subjects.iter().enumerate() {
            let known = known.get(&subject.name).copied();
            let is_unkept = unkept.contains(&subject.name)
                || known.is_some_and(|known| self.lacks_optimum(network, known));
            networks.push(Pending { network, known, is_unkept, runs: Vec::new() });
        }
        for (run, (network, method, seed)) in self.plan().enumerate() {
            let key =
                (self.subjects[network].name.clone(), self.methods[method].label.clone(), seed);
            let is_new =
                self.shard.holds(network, self.subjects.len(), run) && !done.contains(&key);
            if is_new || to_repeat.contains(&key) {
                networks[network].runs.push((method, seed));
            }
        }
        networks.retain(|&Pending { network, known, is_unkept, ref runs }| {
            let may_learn =
                |known| self.may_improve(network, known) || self.may_look_up(network, known);
            !runs.is_empty() || is_unkept || known.is_some_and(may_learn)
        });
        // With the sizes mixed, the time so far is a fair guide to the time left.
        Random::new(0).shuffle(&mut networks);
        networks
    }

    /// Whether there is an archive, and it lacks the tree that the solver or the benchmark set gave.
    fn lacks_optimum(&self, network: usize, known: Reference) -> bool {
        let Some(keeper) = self.keeper(network) else { return false };
        match keeper.best_total() {
            None => known.source != Source::None,
            Some(total) => {
                self.listed(network).is_some_and(|row| !matches(total, row.total_power()))
            }
        }
    }
}
