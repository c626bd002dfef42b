//! The libraries' log, as lines on standard error.

use crate::console;
use log::{LevelFilter, Log, Metadata, Record};

struct StandardError;

impl Log for StandardError {
    /// The libraries that draw pictures log too, and are of no interest here.
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.target().starts_with("mpb")
    }

    fn log(&self, record: &Record) {
        if self.enabled(record.metadata()) {
            console::tell(record.args().to_string());
        }
    }

    fn flush(&self) {}
}

pub(crate) fn switch_on() {
    // A program that embeds the command may have a logger already, which then takes the lines.
    if log::set_logger(&StandardError).is_ok() {
        log::set_max_level(LevelFilter::Info);
    }
}
