//! The libraries' log, as lines on Python's `sys.stderr`, where a notebook shows them.

use crate::worker::Caller;
use log::{LevelFilter, Log, Metadata, Record};
use pyo3::prelude::*;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The callers of the solves that have asked for the log. The latest prints every line.
struct Readers(Mutex<Vec<Arc<Caller>>>);

static READERS: Readers = Readers(Mutex::new(Vec::new()));

impl Readers {
    fn lock(&self) -> MutexGuard<'_, Vec<Arc<Caller>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Log for Readers {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.target().starts_with("mpb")
    }

    fn log(&self, record: &Record) {
        if let Some(caller) = self.lock().last().filter(|_| self.enabled(record.metadata())) {
            let line = format!("{}\n", record.args());
            caller.ask(move |py| {
                py.import("sys")?.getattr("stderr")?.call_method1("write", (line,))?;
                Ok(())
            });
        }
    }

    fn flush(&self) {}
}

/// The log is printed for as long as this lives.
pub(crate) struct Printing(Arc<Caller>);

impl Printing {
    pub(crate) fn by(caller: &Caller) -> Self {
        if log::set_logger(&READERS).is_ok() {
            log::set_max_level(LevelFilter::Info);
        }
        let caller = Arc::new(caller.clone());
        READERS.lock().push(caller.clone());
        Self(caller)
    }
}

impl Drop for Printing {
    fn drop(&mut self) {
        READERS.lock().retain(|other| !Arc::ptr_eq(other, &self.0));
    }
}
