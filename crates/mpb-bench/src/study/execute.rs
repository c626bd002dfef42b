//! Running a study's missing rows on every core.
//!
//! Each network's optimum is sought first, and its runs then go into a queue for any free thread.
//! The threads are plain ones: a work-stealing pool would let one run start inside another's time.

use super::Study;
use super::measure::Measured;
use super::optimum::Prepared;
use super::resume::Pending;
use crate::BenchError;
use crate::journal::Journal;
use mpb_core::Control;
use std::collections::VecDeque;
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
    /// Whether it is about to replay stored runs of your heuristics, which are then its steps.
    pub is_replaying: bool,
}

impl StudyProgress {
    pub(super) fn replaying(runs: usize, replays: usize) -> Self {
        Self { runs_done: runs, runs, steps_left: replays, time_left: None, is_replaying: true }
    }
}

struct Queue {
    networks: Vec<Pending>,
    runs: VecDeque<(Arc<Prepared>, usize, u64)>,
    /// How many networks are being prepared, and so will add runs.
    preparing: usize,
    journal: Journal,
    runs_done: usize,
    steps_left: usize,
    error: Option<BenchError>,
}

impl Queue {
    fn record(&mut self, measured: Measured) -> Result<(), BenchError> {
        self.journal.record(measured.run, measured.trace)?;
        self.runs_done += 1;
        Ok(())
    }
}

impl Study {
    /// Works through the `networks`. So many of their runs are `repeats` of rows in the `journal`.
    pub(super) fn execute(
        &self,
        journal: Journal,
        networks: Vec<Pending>,
        repeats: usize,
        control: &Control,
        progress: impl Fn(StudyProgress) + Sync,
    ) -> Result<Journal, BenchError> {
        let missing: usize = networks.iter().map(|pending| pending.runs.len()).sum();
        let runs_done = journal.runs.len() - repeats;
        let runs = runs_done + missing;
        let steps = networks.len() + missing;
        let started = Instant::now();
        let report = |queue: &Queue| {
            let steps_left = queue.steps_left;
            let ended = steps - queue.steps_left;
            let time_left =
                (ended > 0).then(|| started.elapsed().mul_f64(steps_left as f64 / ended as f64));
            let runs_done = queue.runs_done;
            progress(StudyProgress { runs_done, runs, steps_left, time_left, is_replaying: false });
        };
        let queue = Queue {
            networks,
            runs: VecDeque::new(),
            preparing: 0,
            journal,
            runs_done,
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
        if let Some(error) = error {
            return Err(error);
        }
        journal.finish()?;
        Ok(journal)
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
                run.and_then(|run| run.map(|run| queue.record(run)).transpose())
            } else if let Some(pending) = queue.networks.pop() {
                queue.preparing += 1;
                drop(queue);
                let prepared = self.prepare(&pending, control);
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
            queue.journal.revise(&self.subjects[pending.network].name, prepared.reference)?;
        }
        let prepared = Arc::new(prepared);
        queue.runs.extend(
            pending.runs.into_iter().map(|(method, seed)| (prepared.clone(), method, seed)),
        );
        Ok(())
    }
}
