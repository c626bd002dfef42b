//! The priority queue of every search that grows outwards.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

/// Items by a cost of 0 or more, cheapest first. Only costs are compared, and as whole numbers,
/// so that sifting has no branch to mispredict. Ties come out in the same order on every run.
pub(crate) struct Queue<T>(BinaryHeap<Entry<T>>);

/// The bits of non-negative floats order as the floats do.
struct Entry<T>(u64, T);

impl<T> Queue<T> {
    pub(crate) fn new() -> Self {
        Self(BinaryHeap::new())
    }

    #[inline]
    pub(crate) fn push(&mut self, cost: f64, item: T) {
        self.0.push(Entry(cost.to_bits(), item));
    }

    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }

    #[inline]
    pub(crate) fn least_cost(&self) -> Option<f64> {
        self.0.peek().map(|entry| f64::from_bits(entry.0))
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<(f64, T)> {
        self.0.pop().map(|Entry(bits, item)| (f64::from_bits(bits), item))
    }
}

impl<T> Ord for Entry<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.cmp(&self.0)
    }
}

impl<T> PartialOrd for Entry<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    #[inline]
    fn le(&self, other: &Self) -> bool {
        other.0 <= self.0
    }
}

impl<T> PartialEq for Entry<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for Entry<T> {}
