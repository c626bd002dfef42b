//! The open subproblems, which the threads share.

use crate::model::Model;
use crate::subproblem::Subproblem;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// Past this many bytes of open subproblems, threads work depth first and add no more.
const MEMORY: usize = if cfg!(test) { 1 << 14 } else { 1 << 30 };

pub(crate) enum Next {
    Subproblem(Subproblem),
    /// Nothing is open now, but another thread may yet branch.
    Wait,
    Done,
}

struct Queue {
    /// By bound, then number.
    open: BTreeMap<(i64, u64), Subproblem>,
    bytes: usize,
    /// The bound of the subproblem that each thread took last, until it asks for another.
    in_hand: Vec<Option<i64>>,
    abandoned: bool,
}

pub(crate) struct OpenList {
    queue: Mutex<Queue>,
    changed: Condvar,
    numbers: AtomicU64,
    nodes: usize,
}

impl OpenList {
    /// Holds only `root`.
    pub(crate) fn new(model: &Model, root: Subproblem, workers: usize) -> Self {
        let queue = Queue {
            open: BTreeMap::new(),
            bytes: 0,
            in_hand: vec![None; workers],
            abandoned: false,
        };
        let open = Self {
            queue: Mutex::new(queue),
            changed: Condvar::new(),
            numbers: AtomicU64::new(1),
            nodes: model.nodes,
        };
        open.push(root);
        open
    }

    fn lock(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn new_number(&self) -> u64 {
        self.numbers.fetch_add(1, Ordering::Relaxed)
    }

    pub(crate) fn is_full(&self) -> bool {
        self.lock().bytes > MEMORY
    }

    pub(crate) fn push(&self, subproblem: Subproblem) {
        let mut queue = self.lock();
        queue.bytes += subproblem.bytes(self.nodes);
        queue.open.insert((subproblem.bound, subproblem.number), subproblem);
        self.changed.notify_one();
    }

    /// Gives `worker`, which has finished all it took, the subproblem of least bound.
    pub(crate) fn next(&self, worker: usize, patience: Duration) -> Next {
        let mut queue = self.lock();
        queue.in_hand[worker] = None;
        let is_busy = |queue: &Queue| !queue.abandoned && queue.in_hand.iter().any(Option::is_some);
        let waited = self
            .changed
            .wait_timeout_while(queue, patience, |queue| queue.open.is_empty() && is_busy(queue));
        queue = waited.unwrap_or_else(PoisonError::into_inner).0;
        if !queue.abandoned
            && let Some((_, subproblem)) = queue.open.pop_first()
        {
            queue.bytes -= subproblem.bytes(self.nodes);
            queue.in_hand[worker] = Some(subproblem.bound);
            return Next::Subproblem(subproblem);
        }
        if is_busy(&queue) { Next::Wait } else { Next::Done }
    }

    /// Notes that `worker` holds nothing of less than `bound`, and returns the least bound of
    /// the subproblems that wait.
    pub(crate) fn hold(&self, worker: usize, bound: i64) -> Option<i64> {
        let mut queue = self.lock();
        queue.in_hand[worker] = Some(bound);
        queue.open.keys().next().map(|key| key.0)
    }

    /// The least bound of any subproblem that is not closed, in parts.
    pub(crate) fn bound(&self) -> Option<i64> {
        let queue = self.lock();
        queue
            .in_hand
            .iter()
            .flatten()
            .copied()
            .chain(queue.open.keys().next().map(|key| key.0))
            .min()
    }

    /// Ends the search for every thread.
    pub(crate) fn abandon(&self) {
        self.lock().abandoned = true;
        self.changed.notify_all();
    }

    pub(crate) fn into_subproblems(self) -> Vec<Subproblem> {
        std::mem::take(&mut self.lock().open).into_values().collect()
    }
}

#[cfg(test)]
mod tests {
    use crate::{ExactParameters, exact};
    use mpb_core::{Control, Status};

    /// In this build the open list is full with a subproblem or two.
    #[test]
    fn a_search_that_outgrows_its_memory_still_ends_with_a_sound_proof() {
        for seed in 0..4 {
            let (problem, mut proof) = (mpb_testkit::uniform_problem(42, seed), Vec::new());
            let control = Control::default().with_threads(2);
            let outcome =
                exact(&problem, &ExactParameters::default(), Some(&mut proof), &control).unwrap();
            let certificate = mpb_proof::check_proof(&problem, &proof[..]).unwrap();
            assert_eq!(outcome.status(), Status::Optimal);
            assert!(mpb_testkit::close(certificate.lower_bound(), outcome.total_power()));
        }
    }
}
