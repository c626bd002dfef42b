//! Running a study's missing rows on every core.
//!
//! Each network's optimum is sought first, and its runs then go into a queue for any free thread.
//! The threads are plain ones: a work-stealing pool would let one run start inside another's time.

use super::Study;
use super::keep;
use super::measure::{Measured, Prepared};
use crate::journal::Journal;
use crate::manifest::Manifest;
use crate::reference::Reference;
use crate::{BenchError, Run};
use mpb_core::{Control, Random};
use std::collections::{HashMap, HashSet, VecDeque};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// How far a study, or this shard of it, has come. Its steps are the runs and the attempts at each
/// network's optimum.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct StudyProgress {
    /// The rows written, those from before a resumption included.
    pub runs_done: usize,
    /// The rows that there will be.
    pub runs: usize,
    /// The steps still to end.
    pub steps_left: usize,
    /// An estimate from the steps so far.
    pub time_left: Option<Duration>,
}

/// What is still to do on one network.
struct Pending {
    network: usize,
    /// What earlier rows say of its optimum.
    known: Option<Reference>,
    /// The place of each method, and a seed.
    runs: Vec<(usize, u64)>,
}

struct Queue {
    networks: Vec<Pending>,
    runs: VecDeque<(Arc<Prepared>, usize, u64)>,
    /// How many networks are being prepared, and so will add runs.
    preparing: usize,
    journal: Journal,
    steps_left: usize,
    error: Option<BenchError>,
}

impl Study {
    /// Makes every run that `out` lacks, appends each as it ends, and returns all the rows.
    ///
    /// The settings are kept beside `out`, and its rows are reused if the study has only grown
    /// since: by methods, networks, seeds, kappas or numbers of destinations. Any other change is refused.
    /// `control` gives the number of runs at a time, and can stop the study: unfinished runs are
    /// then left out, for the next call to make.
    pub fn run(
        &self,
        out: impl AsRef<Path>,
        control: &Control,
        progress: impl Fn(StudyProgress) + Sync,
    ) -> Result<Vec<Run>, BenchError> {
        let earlier = Manifest::read_beside(out.as_ref()).ok();
        let mut study = self.combined(earlier.as_ref())?;
        let journal = study.open(out.as_ref())?;
        study.keeps_traces = journal.keeps_traces();
        let copy = study.open_archive(out.as_ref())?;
        let journal = study.execute(journal, control, progress)?;
        if let Some(path) = copy {
            journal.copy_to(&path)?;
        }
        Ok(journal.runs)
    }

    /// Opens the file, and gives its rows the columns that an earlier release did not write.
    fn open(&self, out: &Path) -> Result<Journal, BenchError> {
        self.validate()?;
        let mut journal = Journal::open(out, self.manifest(), |run| self.reuses(run))?;
        if self.keeps_traces {
            journal.start_traces()?;
        }
        let subjects: HashMap<_, _> =
            self.subjects.iter().map(|it| (it.name.clone(), it)).collect();
        for run in &mut journal.runs {
            subjects[&run.network].describe(run);
        }
        Ok(journal)
    }

    /// Makes the folder for all that is kept, if there is one, and gives the path of any copy of
    /// the runs that belongs there.
    fn open_archive(&self, out: &Path) -> Result<Option<PathBuf>, BenchError> {
        let Some(folder) = &self.keep else { return Ok(None) };
        std::fs::create_dir_all(folder).map_err(|error| BenchError::writing(folder, error))?;
        let copy = keep::place_of_copy(folder, out)?;
        keep::refuse_clash(folder, &self.manifest())?;
        for keeper in (0..self.subjects.len()).filter_map(|network| self.keeper(network)) {
            keeper.complete()?;
        }
        Ok(copy)
    }

    fn execute(
        &self,
        journal: Journal,
        control: &Control,
        progress: impl Fn(StudyProgress) + Sync,
    ) -> Result<Journal, BenchError> {
        let networks = self.pending(&journal.runs);
        let missing: usize = networks.iter().map(|pending| pending.runs.len()).sum();
        let runs = journal.runs.len() + missing;
        let steps = networks.len() + missing;
        let started = Instant::now();
        let report = |queue: &Queue| {
            let steps_left = queue.steps_left;
            let ended = steps - queue.steps_left;
            let time_left =
                (ended > 0).then(|| started.elapsed().mul_f64(steps_left as f64 / ended as f64));
            progress(StudyProgress {
                runs_done: queue.journal.runs.len(),
                runs,
                steps_left,
                time_left,
            });
        };
        let queue = Queue {
            networks,
            runs: VecDeque::new(),
            preparing: 0,
            journal,
            steps_left: steps,
            error: None,
        };
        report(&queue);
        let queue = Mutex::new(queue);
        let changed = Condvar::new();
        std::thread::scope(|scope| {
            for _ in 0..control.threads().min(steps) {
                scope.spawn(|| self.work(&queue, &changed, control, &report));
            }
        });
        let Queue { mut journal, error, .. } =
            queue.into_inner().unwrap_or_else(PoisonError::into_inner);
        error.map_or_else(|| journal.rewrite(), Err)?;
        Ok(journal)
    }

    /// This shard's networks that lack runs, or that are unproved and can now be known better.
    fn pending(&self, done: &[Run]) -> Vec<Pending> {
        let keys: HashSet<_> = done.iter().map(Run::key).collect();
        let references = Reference::of_networks(done);
        let known = self.subjects.iter().map(|subject| references.get(&subject.name).copied());
        let mut networks: Vec<_> = known
            .enumerate()
            .map(|(network, known)| Pending { network, known, runs: Vec::new() })
            .collect();
        for (run, (network, method, seed)) in self.plan().enumerate() {
            let key =
                (self.subjects[network].name.clone(), self.methods[method].label.clone(), seed);
            if self.shard.holds(network, self.subjects.len(), run) && !keys.contains(&key) {
                networks[network].runs.push((method, seed));
            }
        }
        networks.retain(|pending| {
            !pending.runs.is_empty()
                || pending.known.is_some_and(|known| {
                    self.may_improve(pending.network, known)
                        || self.may_look_up(pending.network, known)
                })
        });
        // With the sizes mixed, the time so far is a fair guide to the time left.
        Random::new(0).shuffle(&mut networks);
        networks
    }

    fn work(
        &self,
        shared: &Mutex<Queue>,
        changed: &Condvar,
        control: &Control,
        report: &impl Fn(&Queue),
    ) {
        let lock = || shared.lock().unwrap_or_else(PoisonError::into_inner);
        let mut queue = lock();
        while queue.error.is_none() && control.stop_reason().is_none() {
            let ended = if let Some((prepared, method, seed)) = queue.runs.pop_front() {
                drop(queue);
                let run = self.measure(&prepared, &self.methods[method], seed, control);
                queue = lock();
                let append = |Measured { run, trace }| queue.journal.append(run, trace);
                run.and_then(|run| run.map(append).transpose())
            } else if let Some(pending) = queue.networks.pop() {
                queue.preparing += 1;
                drop(queue);
                let prepared = self.prepare(pending.network, pending.known, control);
                queue = lock();
                queue.preparing -= 1;
                changed.notify_all();
                prepared.and_then(|ready| {
                    ready.map(|ready| self.enqueue(&mut queue, ready, pending)).transpose()
                })
            } else if queue.preparing > 0 {
                queue = changed.wait(queue).unwrap_or_else(PoisonError::into_inner);
                continue;
            } else {
                return;
            };
            match ended {
                Ok(step) => queue.steps_left -= usize::from(step.is_some()),
                Err(error) => queue.error = Some(error),
            }
            report(&queue);
        }
    }

    /// Queues a network's runs, and gives its earlier rows any better reference.
    fn enqueue(
        &self,
        queue: &mut Queue,
        prepared: Prepared,
        pending: Pending,
    ) -> Result<(), BenchError> {
        if pending.known.is_some_and(|known| known != prepared.reference) {
            let name = &self.subjects[pending.network].name;
            let rows = queue.journal.runs.iter_mut().filter(|run| run.network == *name);
            for run in rows {
                prepared.reference.describe(run);
            }
            queue.journal.rewrite()?;
        }
        let prepared = Arc::new(prepared);
        queue.runs.extend(
            pending.runs.into_iter().map(|(method, seed)| (prepared.clone(), method, seed)),
        );
        Ok(())
    }
}
