//! When a method stops, how many threads it takes, and who hears of its progress.

use std::fmt;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};
use strum::{Display, EnumString};

/// Why a method stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum StopReason {
    /// It had nothing left to do.
    Finished,
    /// Its time ran out.
    TimeLimit,
    /// Its work budget ran out.
    WorkLimit,
    /// It was told to stop.
    Interrupted,
    /// Its gap came within the limit that it was given.
    GapLimit,
    /// Its checkpoint could not be written.
    WriteError,
    /// Its total came down to the target that it was given.
    Target,
}

/// How far a method has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The total cost of the best solution so far.
    pub total_cost: f64,
    /// The best lower bound so far.
    pub lower_bound: Option<f64>,
}

/// A running total may be this much above the sum that it stands for.
const RUNNING_TOTAL: f64 = 1.0 + 1e-12;

type Listener = Arc<dyn Fn(Progress) + Send + Sync>;

/// The limits and hooks of one run. The default has no limit and uses every core.
#[derive(Clone, Default)]
pub struct Control {
    deadline: Option<Instant>,
    is_limit_chosen: bool,
    interrupt: Option<Arc<AtomicBool>>,
    gap_limit: Option<f64>,
    target: Option<f64>,
    /// What the totals and bounds that are reported leave out.
    fixed_cost: f64,
    /// Why the run has stopped itself, once it has.
    own_stop: Option<Arc<OnceLock<StopReason>>>,
    threads: Option<NonZeroUsize>,
    listener: Option<Listener>,
}

impl Control {
    /// Stops the run `limit` from now, in place of any earlier limit. A limit too long to
    /// count, such as [`Duration::MAX`], never comes, and still takes the place of a method's
    /// default.
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(limit), is_limit_chosen: true, ..self }
    }

    /// Stops the run `limit` from now, unless it has been given a limit already.
    pub fn with_default_time_limit(self, limit: Duration) -> Self {
        if self.is_limit_chosen { self } else { self.with_time_limit(limit) }
    }

    /// Stops the run when `flag` is set, for example by a signal handler.
    pub fn with_interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    /// Stops the run once it [reports](Self::report) a total and a bound for which
    /// `(total - bound) / total` is at most `share`. The control and its clones then stay stopped,
    /// so call this afresh for each run.
    pub fn with_gap_limit(self, share: f64) -> Self {
        Self { gap_limit: Some(share), ..self.for_one_run() }
    }

    /// Stops the run once it [reports](Self::report) a total of at most `total`. The control and
    /// its clones then stay stopped, so call this afresh for each run.
    pub fn with_target(self, total: f64) -> Self {
        Self { target: Some(total), ..self.for_one_run() }
    }

    /// The same control, which [`stop`](Self::stop) stops along with its own clones and no others.
    #[doc(hidden)]
    pub fn for_one_run(self) -> Self {
        Self { own_stop: Some(Arc::default()), ..self }
    }

    /// Stops a control that was made [for one run](Self::for_one_run). The first reason holds.
    #[doc(hidden)]
    pub fn stop(&self, reason: StopReason) {
        if let Some(own_stop) = &self.own_stop {
            own_stop.get_or_init(|| reason);
        }
    }

    /// Uses at most `threads` threads; 0 means one for each core.
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads: NonZeroUsize::new(threads), ..self }
    }

    /// Calls `listener` as the run advances: from any thread, and perhaps very often.
    pub fn with_listener(self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), ..self }
    }

    /// Calls `listener` as well as any that it has.
    pub(crate) fn with_further_listener(
        self,
        listener: impl Fn(Progress) + Send + Sync + 'static,
    ) -> Self {
        let Some(first) = self.listener.clone() else { return self.with_listener(listener) };
        self.with_listener(move |progress| {
            first(progress);
            listener(progress);
        })
    }

    /// The same control, for a part of the work whose totals are not the run's. What it reports
    /// is passed over.
    #[doc(hidden)]
    pub fn without_reports(self) -> Self {
        Self { listener: None, gap_limit: None, target: None, ..self }
    }

    /// The same control, for a run whose totals and bounds leave out `fixed_cost`.
    pub(crate) fn net_of(self, fixed_cost: f64) -> Self {
        let Some(listener) = self.listener.clone() else { return Self { fixed_cost, ..self } };
        Self { fixed_cost, ..self }.with_listener(move |net| {
            let bound = net.lower_bound.map(|bound| bound + fixed_cost);
            listener(Progress { total_cost: net.total_cost + fixed_cost, lower_bound: bound });
        })
    }

    /// What to add to the run's totals and bounds before a user sees them.
    #[doc(hidden)]
    pub fn fixed_cost(&self) -> f64 {
        self.fixed_cost
    }

    /// The same control, but stopping once `share` of the time that is left has gone.
    #[doc(hidden)]
    pub fn with_share_of_time(&self, share: f64) -> Self {
        let rest = self.time_left().unwrap_or_default().mul_f64(1.0 - share.clamp(0.0, 1.0));
        self.with_reserve(rest)
    }

    /// The same control, but stopping `reserve` before its limit.
    #[doc(hidden)]
    pub fn with_reserve(&self, reserve: Duration) -> Self {
        let earlier =
            |deadline: Instant| deadline.checked_sub(reserve).unwrap_or_else(Instant::now);
        Self { deadline: self.deadline.map(earlier), ..self.clone() }
    }

    /// The same control, but with a limit that is at least `grace` from now.
    #[doc(hidden)]
    pub fn with_grace(&self, grace: Duration) -> Self {
        let later = |deadline: Instant| deadline.max(Instant::now() + grace);
        Self { deadline: self.deadline.map(later), ..self.clone() }
    }

    /// The time until the limit, if there is one.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// How many threads the run may use.
    pub fn threads(&self) -> usize {
        let threads = self.threads.or_else(|| std::thread::available_parallelism().ok());
        threads.map_or(1, NonZeroUsize::get)
    }

    /// Why the run should stop now, if it should.
    pub fn stop_reason(&self) -> Option<StopReason> {
        if self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Some(StopReason::Interrupted);
        }
        if let Some(&reason) = self.own_stop.as_ref().and_then(|own_stop| own_stop.get()) {
            return Some(reason);
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Some(StopReason::TimeLimit);
        }
        None
    }

    /// Tells the listener of the best total and bound so far.
    pub fn report(&self, total_cost: f64, lower_bound: Option<f64>) {
        if let Some(share) = self.gap_limit
            && let Some(bound) = lower_bound
            && total_cost - bound <= share * (total_cost + self.fixed_cost)
        {
            self.stop(StopReason::GapLimit);
        }
        if self.target.is_some_and(|target| total_cost + self.fixed_cost <= target * RUNNING_TOTAL)
        {
            self.stop(StopReason::Target);
        }
        if let Some(listener) = &self.listener {
            listener(Progress { total_cost, lower_bound });
        }
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control")
            .field("deadline", &self.deadline)
            .field("threads", &self.threads)
            .finish_non_exhaustive()
    }
}
