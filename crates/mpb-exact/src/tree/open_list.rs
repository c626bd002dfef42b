//! The open subproblems, which the threads share.

use crate::frontier::{MEMORY, Waiting};
use crate::lock::lock;
use crate::model::{Model, Point, Unit};
use crate::subproblem::Subproblem;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// How long a thread waits for a subproblem before it counts as idle.
const PATIENCE: Duration = Duration::from_millis(2);

pub(super) enum Next {
    Work(Box<Waiting>),
    /// Nothing is open now, but another thread may yet branch.
    Idle,
    Done,
}

struct Queue {
    /// By bound, then number.
    open: BTreeMap<(i64, u64), Waiting>,
    bytes: usize,
    /// The bound of the subproblem that each thread took last, until it asks for another.
    in_hand: Vec<Option<i64>>,
    abandoned: bool,
    /// The latest solution of a first-entry LP, for idle threads to round.
    point: Option<Arc<Point>>,
}

pub(crate) struct OpenList {
    queue: Mutex<Queue>,
    changed: Condvar,
    numbers: AtomicU64,
    nodes: usize,
    outside: Option<i64>,
}

impl OpenList {
    /// Holds `subproblems`, and numbers new ones from `next_number`.
    pub(crate) fn new(
        model: &Model,
        subproblems: Vec<Waiting>,
        next_number: u64,
        workers: usize,
    ) -> Self {
        let queue = Queue {
            open: BTreeMap::new(),
            bytes: 0,
            in_hand: vec![None; workers],
            abandoned: false,
            point: None,
        };
        let open = Self {
            queue: Mutex::new(queue),
            changed: Condvar::new(),
            numbers: AtomicU64::new(next_number),
            nodes: model.nodes,
            outside: None,
        };
        for waiting in subproblems {
            open.push(waiting);
        }
        open
    }

    /// Counts in the least bound of the subproblems that other processes have, if there are any.
    pub(crate) fn with_outside(self, outside: Option<i64>) -> Self {
        Self { outside, ..self }
    }

    fn lock(&self) -> MutexGuard<'_, Queue> {
        lock(&self.queue)
    }

    pub(crate) fn new_number(&self) -> u64 {
        self.numbers.fetch_add(1, Ordering::Relaxed)
    }

    pub(crate) fn is_full(&self) -> bool {
        self.lock().bytes > MEMORY
    }

    /// Whether some thread has nothing to work on.
    pub(crate) fn is_starved(&self) -> bool {
        let queue = self.lock();
        queue.open.is_empty() && queue.in_hand.contains(&None)
    }

    /// How many subproblems wait or are being worked on.
    pub(super) fn count(&self) -> usize {
        let queue = self.lock();
        queue.open.len() + queue.in_hand.iter().flatten().count()
    }

    pub(super) fn share_point(&self, point: Arc<Point>) {
        self.lock().point = Some(point);
    }

    pub(super) fn latest_point(&self) -> Option<Arc<Point>> {
        self.lock().point.clone()
    }

    pub(super) fn push(&self, waiting: Waiting) {
        let mut queue = self.lock();
        queue.bytes += waiting.bytes(self.nodes);
        queue.open.insert((waiting.subproblem.bound, waiting.subproblem.number), waiting);
        self.changed.notify_one();
    }

    /// Gives `worker`, which has finished all it took, the subproblem of least bound.
    pub(super) fn next(&self, worker: usize) -> Next {
        let mut queue = self.lock();
        let was_idle = queue.in_hand[worker].take().is_none() && queue.point.is_some();
        let patience = if was_idle { Duration::ZERO } else { PATIENCE };
        let is_busy = |queue: &Queue| !queue.abandoned && queue.in_hand.iter().any(Option::is_some);
        let waited = self
            .changed
            .wait_timeout_while(queue, patience, |queue| queue.open.is_empty() && is_busy(queue));
        queue = waited.unwrap_or_else(PoisonError::into_inner).0;
        if !queue.abandoned
            && let Some((_, waiting)) = queue.open.pop_first()
        {
            queue.bytes -= waiting.bytes(self.nodes);
            queue.in_hand[worker] = Some(waiting.subproblem.bound);
            return Next::Work(Box::new(waiting));
        }
        if is_busy(&queue) { Next::Idle } else { Next::Done }
    }

    /// Notes that `worker` holds nothing of less than `bound`, and returns the least bound of
    /// the subproblems that wait.
    pub(crate) fn hold(&self, worker: usize, bound: i64) -> Option<i64> {
        let mut queue = self.lock();
        queue.in_hand[worker] = Some(bound);
        queue.open.keys().next().map(|key| key.0)
    }

    /// The weight that every solution has been shown to reach, given the `cutoff`.
    pub(crate) fn weight(&self, unit: Unit, cutoff: u64) -> u64 {
        let queue = self.lock();
        let waiting = queue.open.keys().next().map(|key| key.0);
        let bounds = queue.in_hand.iter().copied().chain([waiting, self.outside]).flatten();
        bounds.map(|scaled| unit.round_up(scaled)).fold(cutoff, u64::min)
    }

    /// Notes that `worker` has given back or closed all that it took.
    pub(crate) fn release(&self, worker: usize) {
        self.lock().in_hand[worker] = None;
    }

    /// Ends the search for every thread.
    pub(crate) fn abandon(&self) {
        self.lock().abandoned = true;
        self.changed.notify_all();
    }

    pub(super) fn take_subproblems(&self) -> Vec<Subproblem> {
        std::mem::take(&mut self.lock().open)
            .into_values()
            .map(|waiting| waiting.subproblem)
            .collect()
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
            let problem = mpb_testkit::uniform_problem(42, seed);
            let mut proof = Vec::new();
            let control = Control::default().with_threads(2);
            let outcome =
                exact(&problem, &ExactParameters::default(), Some(&mut proof), &control).unwrap();
            let certificate = mpb_proof::check_proof(&problem, &proof[..]).unwrap();
            assert_eq!(outcome.status(), Status::Optimal);
            assert!(mpb_testkit::close(certificate.lower_bound(), outcome.total_cost()));
        }
    }
}
