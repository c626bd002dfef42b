//! Sharing a list out among threads.

use std::panic::resume_unwind;
use std::thread;

/// Calls `work` on each part of `items` that is `part_length` long, each on a thread of its own.
pub(crate) fn map_parts<T: Sync, R: Send>(
    items: &[T],
    part_length: usize,
    work: impl Fn(&[T]) -> R + Sync,
) -> Vec<R> {
    let (first, rest) = items.split_at(part_length.min(items.len()));
    thread::scope(|scope| {
        let helpers: Vec<_> =
            rest.chunks(part_length).map(|part| scope.spawn(|| work(part))).collect();
        let mut results = vec![work(first)];
        for helper in helpers {
            results.push(helper.join().unwrap_or_else(|panic| resume_unwind(panic)));
        }
        results
    })
}
