//! Timing the part of a run that is the method's own.

use cpu_time::ThreadTime;
use mpb_core::{Control, SolveError, Tracer};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

thread_local! {
    /// What other threads and processes have spent on the run that this thread is timing.
    static CPU_TIME_ELSEWHERE: Cell<Duration> = Cell::default();
}

/// Adds `time`, which was spent on another thread or in another process, to the `cpu_seconds` of
/// the run that this thread is making.
pub fn add_cpu_time(time: Duration) {
    CPU_TIME_ELSEWHERE.set(CPU_TIME_ELSEWHERE.get() + time);
}

pub(crate) struct Stopwatch<'c> {
    study: &'c Control,
    limit: Option<Duration>,
    elapsed: Duration,
    cpu_time: Duration,
    is_tracing: bool,
    /// If it is tracing, once the work has begun.
    tracer: Option<Tracer>,
}

impl<'c> Stopwatch<'c> {
    pub(crate) fn new(study: &'c Control, limit: Option<Duration>, is_tracing: bool) -> Self {
        Self {
            study,
            limit,
            elapsed: Duration::ZERO,
            cpu_time: Duration::ZERO,
            is_tracing,
            tracer: None,
        }
    }

    pub(crate) fn tracer(&self) -> Option<&Tracer> {
        self.tracer.as_ref()
    }

    pub(crate) fn limit(&self) -> Option<Duration> {
        self.limit
    }

    pub(crate) fn seconds(&self) -> f64 {
        to_the_microsecond(self.elapsed)
    }

    pub(crate) fn cpu_seconds(&self) -> f64 {
        to_the_microsecond(self.cpu_time)
    }

    /// Gives `work` one thread and a limit that counts from now. A panic becomes an error.
    pub(crate) fn time<T>(
        &mut self,
        work: impl FnOnce(&Control) -> Result<T, SolveError>,
    ) -> Result<T, SolveError> {
        let mut control = self.study.clone().with_threads(1);
        if let Some(limit) = self.limit {
            control = control.with_time_limit(limit.min(self.study.time_left().unwrap_or(limit)));
        }
        let started = Instant::now();
        if self.is_tracing {
            control = self.tracer.insert(Tracer::new(started)).listening_to(control);
        }
        let cpu_clock = ThreadTime::now();
        let result = catch_unwind(AssertUnwindSafe(|| work(&control)));
        self.cpu_time = cpu_clock.elapsed();
        self.elapsed = started.elapsed();
        // Otherwise the next run would share its core.
        self.cpu_time += mpb::wait_for_highs(self.study) + CPU_TIME_ELSEWHERE.take();
        result.unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref().copied()).unwrap_or("?");
            Err(SolveError::Failed(format!("panic: {text}")))
        })
    }
}

fn to_the_microsecond(time: Duration) -> f64 {
    time.as_micros() as f64 / 1e6
}
