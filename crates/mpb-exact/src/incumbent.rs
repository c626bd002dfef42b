//! The best solution so far.

use crate::lock::lock;
use crate::model::{Model, Point, rounded};
use mpb_core::Solution;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard};

pub(crate) struct Incumbent<'m> {
    model: &'m Model<'m>,
    best: Mutex<Solution>,
    cutoff: AtomicU64,
}

impl<'m> Incumbent<'m> {
    /// Starts from `first`, or from the `cutoff` of earlier steps if rounding left that lower.
    pub(crate) fn new(model: &'m Model, first: Solution, cutoff: u64) -> Self {
        let cutoff = AtomicU64::new(cutoff.min(model.cutoff(&first)));
        Self { model, best: Mutex::new(first), cutoff }
    }

    fn lock(&self) -> MutexGuard<'_, Solution> {
        lock(&self.best)
    }

    /// Subproblems that weigh this much can be closed.
    pub(crate) fn cutoff(&self) -> u64 {
        self.cutoff.load(Ordering::Relaxed)
    }

    /// The scaled bound that shows the cutoff.
    pub(crate) fn target(&self) -> i64 {
        self.model.unit.least_showing(self.cutoff())
    }

    pub(crate) fn solution(&self) -> Solution {
        self.lock().clone()
    }

    /// The cutoff, with the costs of a solution that warrants it.
    pub(crate) fn record(&self) -> (u64, Vec<f64>) {
        let best = self.lock();
        (self.cutoff(), best.costs().to_vec())
    }

    pub(crate) fn total_cost(&self) -> f64 {
        self.lock().total_cost()
    }

    pub(crate) fn offer(&self, solution: Solution) {
        let mut best = self.lock();
        self.cutoff.fetch_min(self.model.cutoff(&solution), Ordering::Relaxed);
        if solution.total_cost() < best.total_cost() {
            *best = solution;
        }
    }

    /// Offers the levels that `point` uses at all, which is a solution if `point` is one.
    pub(crate) fn offer_point(&self, point: &Point) {
        let costs = rounded(self.model, point, || 0.5);
        if let Ok(solution) = Solution::within_costs(self.model.problem, &costs) {
            self.offer(solution);
        }
    }
}
