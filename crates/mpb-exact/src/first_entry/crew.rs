//! The threads that have no subproblem, and lend their cores to one that has.

use crate::lock::lock;
use std::panic::resume_unwind;
use std::sync::{Condvar, Mutex, PoisonError};
use std::thread;

#[derive(Default)]
pub(crate) struct Crew {
    counts: Mutex<Counts>,
    returned: Condvar,
}

#[derive(Default)]
struct Counts {
    idle: usize,
    /// How many of their cores are in use.
    lent: usize,
}

/// Some cores, until it is dropped.
struct Loan<'c> {
    crew: &'c Crew,
    cores: usize,
}

impl Drop for Loan<'_> {
    fn drop(&mut self) {
        if self.cores > 0 {
            lock(&self.crew.counts).lent -= self.cores;
            self.crew.returned.notify_all();
        }
    }
}

impl Crew {
    /// Notes that the calling thread has become idle, or busy again.
    pub(crate) fn set_idle(&self, is_idle: bool) {
        let mut counts = lock(&self.counts);
        counts.idle = if is_idle { counts.idle + 1 } else { counts.idle - 1 };
    }

    /// Holds an idle thread back while its core is in use.
    pub(crate) fn wait_while_lent(&self) {
        let waited = self.returned.wait_while(lock(&self.counts), |it| it.lent >= it.idle);
        drop(waited.unwrap_or_else(PoisonError::into_inner));
    }

    /// The results of `work` on the `tasks`, in their order. Each thread has its own `room`.
    pub(super) fn map<T: Send, S, R: Send>(
        &self,
        tasks: impl Iterator<Item = T> + Send,
        room: impl Fn() -> S + Sync,
        work: impl Fn(&mut S, T) -> R + Sync,
    ) -> Vec<R> {
        let loan = self.borrow();
        let tasks = Mutex::new(tasks.enumerate());
        let next = || lock(&tasks).next();
        let share = || {
            let mut room = room();
            let tasks = std::iter::from_fn(next);
            tasks.map(|(place, task)| (place, work(&mut room, task))).collect::<Vec<_>>()
        };
        let mut results = thread::scope(|scope| {
            let helpers: Vec<_> = (0..loan.cores).map(|_| scope.spawn(share)).collect();
            let mut results = share();
            for helper in helpers {
                results.extend(helper.join().unwrap_or_else(|panic| resume_unwind(panic)));
            }
            results
        });
        results.sort_by_key(|result| result.0);
        results.into_iter().map(|result| result.1).collect()
    }

    fn borrow(&self) -> Loan<'_> {
        /// More would take longer to start than they save.
        const MOST_CORES: usize = 15;
        let mut counts = lock(&self.counts);
        let cores = counts.idle.saturating_sub(counts.lent).min(MOST_CORES);
        counts.lent += cores;
        Loan { crew: self, cores }
    }
}
