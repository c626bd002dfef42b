//! Spending time and work across threads, without letting the threads affect the answer.

use mpb_core::{Control, Random, SolveError, StopReason};
use rayon::prelude::*;
use std::time::Duration;

/// What a search may still spend, and the threads that spend it.
pub(super) struct Budget<'c> {
    pub(super) control: &'c Control,
    time: Option<Duration>,
    work: Option<u64>,
    spent: u64,
    pool: Option<rayon::ThreadPool>,
}

/// More threads than a round has tasks would only idle.
const MOST_THREADS: usize = 64;
/// Fewer moves than this are over before other threads would have started.
const LEAST_SHARED_WORK: u64 = 1_000;

impl<'c> Budget<'c> {
    pub(super) fn new(
        work: Option<u64>,
        threads: usize,
        control: &'c Control,
    ) -> Result<Self, SolveError> {
        let threads = if work.is_some_and(|work| work < LEAST_SHARED_WORK) {
            1
        } else {
            threads.min(MOST_THREADS)
        };
        let pool =
            (threads > 1).then(|| rayon::ThreadPoolBuilder::new().num_threads(threads).build());
        let pool = pool
            .transpose()
            .map_err(|error| SolveError::Failed(format!("cannot start threads: {error}")))?;
        Ok(Self { control, time: control.time_left(), work, spent: 0, pool })
    }

    /// The share of the budget that is gone. A work budget goes first, since it repeats exactly.
    pub(super) fn share_spent(&self) -> f64 {
        match (self.work, self.time, self.control.time_left()) {
            (Some(work), ..) => self.spent as f64 / work as f64,
            (None, Some(time), Some(left)) => 1.0 - left.as_secs_f64() / time.as_secs_f64(),
            _ => 0.0,
        }
    }

    pub(super) fn stop_reason(&self) -> StopReason {
        let out_of_work = self.work.is_some_and(|work| self.spent >= work);
        self.control.stop_reason().unwrap_or(if out_of_work {
            StopReason::WorkLimit
        } else {
            StopReason::Finished
        })
    }

    pub(super) fn is_spent(&self) -> bool {
        self.stop_reason() != StopReason::Finished
    }

    pub(super) fn work_left(&self) -> Option<u64> {
        self.work.map(|all| all.saturating_sub(self.spent))
    }

    pub(super) fn threads(&self) -> usize {
        self.pool.as_ref().map_or(1, rayon::ThreadPool::current_num_threads)
    }

    /// Counts `work` that was not known beforehand.
    pub(super) fn spend(&mut self, work: u64) {
        self.spent += work;
    }

    /// Runs as many of `tasks` as the budget allows, at `work` moves each, and gives their
    /// results in order. Every task has a random stream of its own, drawn beforehand.
    pub(super) fn run<T: Send, R: Send>(
        &mut self,
        tasks: impl IntoIterator<Item = T>,
        work: u64,
        random: &mut Random,
        run: impl Fn(T, &mut Random) -> R + Sync,
    ) -> Vec<R> {
        let left = self.work_left().filter(|_| work > 0);
        let affordable = left.map_or(u64::MAX, |left| left.div_ceil(work));
        let tasks = tasks.into_iter().take(usize::try_from(affordable).unwrap_or(usize::MAX));
        let tasks: Vec<_> = tasks.map(|task| (task, random.fork())).collect();
        self.spent += work * tasks.len() as u64;
        let control = self.control;
        let run =
            |(task, mut random)| control.stop_reason().is_none().then(|| run(task, &mut random));
        match &self.pool {
            Some(pool) => {
                pool.install(|| tasks.into_par_iter().with_max_len(1).filter_map(run).collect())
            }
            None => tasks.into_iter().filter_map(run).collect(),
        }
    }
}
