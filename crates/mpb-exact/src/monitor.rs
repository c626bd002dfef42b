//! Counting the work of a search, and writing its progress to the log.

use crate::lock::lock;
use mpb_core::Statistics;
use std::sync::{Mutex, MutexGuard};
use std::time::{Duration, Instant};

/// The log gets a line for each better tree. Otherwise it gets one after this share of the time so
/// far, within these limits.
const INTERVAL_SHARE: f64 = 0.2;
const SHORTEST_INTERVAL: Duration = Duration::from_millis(100);
const LONGEST_INTERVAL: Duration = Duration::from_secs(30);
/// The heading is repeated after this many lines.
const LINES_PER_HEADING: usize = 25;

pub(crate) struct Monitor {
    started: Instant,
    /// What the search's totals and bounds leave out, and the log includes.
    fixed_cost: f64,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    statistics: Statistics,
    /// The root's bound when it branched, scaled.
    root_bound: Option<i64>,
    lines: usize,
    next_line: Duration,
    logged_total: Option<f64>,
}

impl Monitor {
    /// For a method that `started` then.
    pub(crate) fn new(started: Instant, fixed_cost: f64) -> Self {
        Self { started, fixed_cost, state: Mutex::default() }
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    pub(crate) fn count(&self, add: impl FnOnce(&mut Statistics)) {
        add(&mut self.lock().statistics);
    }

    pub(crate) fn note_root_bound(&self, scaled: i64) {
        self.lock().root_bound = Some(scaled);
    }

    /// The root's bound, scaled, if it has branched in this run.
    pub(crate) fn root_bound(&self) -> Option<i64> {
        self.lock().root_bound
    }

    /// The counts so far, with no root bound.
    pub(crate) fn statistics(&self) -> Statistics {
        self.lock().statistics.clone()
    }

    pub(crate) fn log_if_due(&self, total: f64, bound: f64, count_open: impl FnOnce() -> usize) {
        if log::log_enabled!(log::Level::Info) {
            let state = self.lock();
            if state.logged_total != Some(total) || self.started.elapsed() >= state.next_line {
                self.write_line(state, total, bound, count_open());
            }
        }
    }

    pub(crate) fn log(&self, total: f64, bound: f64, open: usize) {
        self.write_line(self.lock(), total, bound, open);
    }

    /// A star marks a better tree.
    fn write_line(&self, mut state: MutexGuard<State>, total: f64, bound: f64, open: usize) {
        if state.lines.is_multiple_of(LINES_PER_HEADING) {
            log::info!(
                "   Seconds     Nodes      Open       Cuts         Bound          Best      Gap"
            );
        }
        let elapsed = self.started.elapsed();
        let mark = if state.logged_total.is_some_and(|before| total < before) { '*' } else { ' ' };
        let whole_total = total + self.fixed_cost;
        let whole_bound = bound + self.fixed_cost;
        let figure = |value: f64| {
            if (0.01..1e6).contains(&whole_total) {
                format!("{value:.6}")
            } else {
                format!("{value:.6e}")
            }
        };
        log::info!(
            "{mark}{:9.2} {:9} {:9} {:10} {:>13} {:>13} {:6.2} %",
            elapsed.as_secs_f64(),
            state.statistics.tree_nodes,
            open,
            state.statistics.cuts,
            figure(whole_bound),
            figure(whole_total),
            100.0 * (1.0 - whole_bound / whole_total).max(0.0),
        );
        state.lines += 1;
        state.logged_total = Some(total);
        state.next_line =
            elapsed + elapsed.mul_f64(INTERVAL_SHARE).clamp(SHORTEST_INTERVAL, LONGEST_INTERVAL);
    }
}
