//! Looking at the clock now and then.

use mpb_core::Control;

/// Steps of about a microsecond are made this many at a time, between looks.
const STEPS_PER_LOOK: usize = 2_048;

/// Asks a [`Control`] whether to stop, but only once in many calls. Small jobs never ask.
pub(crate) struct Clock<'c> {
    control: &'c Control,
    steps: usize,
}

impl<'c> Clock<'c> {
    pub(crate) fn new(control: &'c Control) -> Self {
        Self { control, steps: 0 }
    }

    /// Counts so many `steps`, and says whether it is time to stop.
    #[inline]
    pub(crate) fn stops_after(&mut self, steps: usize) -> bool {
        self.steps += steps;
        if self.steps < STEPS_PER_LOOK {
            return false;
        }
        self.steps = 0;
        self.control.stop_reason().is_some()
    }
}
