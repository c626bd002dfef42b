//! Adding to a checkpoint while its search runs.

use super::{Line, Log};
use crate::lock::lock;
use mpb_core::{Control, Outcome, StopReason};
use std::io;
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// A checkpoint is saved soon after a run starts, and then ever less often, up to this interval.
const FIRST_SAVE: Duration = Duration::from_millis(500);
const SAVE_INTERVAL: Duration = Duration::from_secs(30);

/// Takes lines from any thread. A write that fails stops the search, which still returns its best
/// tree and bound. The checkpoint then stays as it was last saved.
pub(crate) struct Saver<'c> {
    control: &'c Control,
    state: Mutex<State>,
}

struct State {
    log: Log,
    saved: Instant,
    interval: Duration,
    error: Option<io::Error>,
}

impl<'c> Saver<'c> {
    pub(crate) fn new(log: Log, control: &'c Control) -> Self {
        let state = State { log, saved: Instant::now(), interval: FIRST_SAVE, error: None };
        Self { control, state: Mutex::new(state) }
    }

    pub(crate) fn append(&self, line: &Line) {
        self.write(|state| state.log.append(line));
    }

    /// Saves the checkpoint if it is time to. The `tree` is asked for while no thread can add a
    /// step, so that it warrants every step that is saved.
    pub(crate) fn save_if_due(&self, tree: impl FnOnce() -> Line<'static>) {
        self.write(|state| {
            if state.saved.elapsed() < state.interval {
                return Ok(());
            }
            state.log.append(&tree())?;
            state.log.save(true)?;
            state.saved = Instant::now();
            state.interval = SAVE_INTERVAL.min(2 * state.interval);
            Ok(())
        });
    }

    /// Saves the checkpoint, with the best `tree`, once the search has stopped.
    pub(crate) fn finish(&self, tree: &Line) {
        self.append(tree);
        self.write(|state| state.log.save(false));
    }

    /// `outcome`, with the error if a write has failed.
    pub(crate) fn with_any_error(&self, outcome: Outcome) -> Outcome {
        match &lock(&self.state).error {
            Some(error) => outcome.with_write_error(error),
            None => outcome,
        }
    }

    fn write(&self, write: impl FnOnce(&mut State) -> io::Result<()>) {
        let mut state = lock(&self.state);
        if state.error.is_none()
            && let Err(error) = write(&mut state)
        {
            state.log.drop_unsaved();
            state.error = Some(error);
            self.control.stop(StopReason::WriteError);
        }
    }
}
