//! Timing the part of a run that is the method's own.

use mpb_core::{Control, SolveError, Tracer};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

pub(crate) struct Stopwatch<'c> {
    study: &'c Control,
    limit: Option<Duration>,
    elapsed: Duration,
    is_tracing: bool,
    /// If it is tracing, once the work has begun.
    tracer: Option<Tracer>,
}

impl<'c> Stopwatch<'c> {
    pub(crate) fn new(study: &'c Control, limit: Option<Duration>, is_tracing: bool) -> Self {
        Self { study, limit, elapsed: Duration::ZERO, is_tracing, tracer: None }
    }

    pub(crate) fn tracer(&self) -> Option<&Tracer> {
        self.tracer.as_ref()
    }

    pub(crate) fn limit(&self) -> Option<Duration> {
        self.limit
    }

    pub(crate) fn seconds(&self) -> f64 {
        self.elapsed.as_micros() as f64 / 1e6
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
        let result = catch_unwind(AssertUnwindSafe(|| work(&control)));
        self.elapsed = started.elapsed();
        result.unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref().copied()).unwrap_or("?");
            Err(SolveError::Failed(format!("panic: {text}")))
        })
    }
}
