//! The HiGHS runs that a caller gave up waiting for.
//!
//! HiGHS cannot be stopped in its presolve and set-up, which on hundreds of nodes can outlast a
//! time limit by minutes. Such a run keeps a core busy until it next looks at the clock.

use mpb_core::Control;
use std::cell::RefCell;
use std::thread::JoinHandle;
use std::time::Duration;

const POLL: Duration = Duration::from_millis(2);

thread_local! {
    static THREADS: RefCell<Vec<JoinHandle<()>>> = const { RefCell::new(Vec::new()) };
}

pub(crate) fn keep_track_of(thread: JoinHandle<()>) {
    THREADS.with_borrow_mut(|threads| {
        threads.retain(|thread| !thread.is_finished());
        threads.push(thread);
    });
}

/// Waits until HiGHS has left every [`mip`](crate::mip) that this thread called, or until `control`
/// stops. `mip` returns at its time limit even if HiGHS is in a step that cannot be interrupted, so
/// call this before timing anything else.
#[doc(hidden)]
pub fn wait_for_highs(control: &Control) {
    THREADS.with_borrow_mut(|threads| {
        while threads.iter().any(|thread| !thread.is_finished()) && control.stop_reason().is_none()
        {
            std::thread::sleep(POLL);
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::mpsc;

    #[test]
    fn waiting_ends_with_the_run_or_with_the_control() {
        let (release, released) = mpsc::channel();
        let (end, ended) = mpsc::channel();
        keep_track_of(std::thread::spawn(move || {
            released.recv().unwrap();
            std::thread::sleep(10 * POLL);
            end.send(()).unwrap();
        }));
        wait_for_highs(&Control::default().with_time_limit(POLL));
        release.send(()).unwrap();
        wait_for_highs(&Control::default());
        assert_eq!(ended.try_recv(), Ok(()));
    }
}
