//! The HiGHS runs that a caller gave up waiting for.
//!
//! HiGHS cannot be stopped in its presolve and set-up, which on hundreds of nodes can outlast a
//! time limit by minutes. Such a run keeps a core busy until it next looks at the clock.

use cpu_time::ThreadTime;
use mpb_core::Control;
use std::cell::RefCell;
use std::io;
use std::thread::{Builder, JoinHandle};
use std::time::Duration;

const POLL: Duration = Duration::from_millis(2);

thread_local! {
    static THREADS: RefCell<Threads> = RefCell::default();
}

/// Those that one thread has started.
#[derive(Default)]
struct Threads {
    running: Vec<JoinHandle<Duration>>,
    /// Of those that have ended.
    cpu_time: Duration,
}

impl Threads {
    fn collect_ended(&mut self) {
        for thread in self.running.extract_if(.., |thread| thread.is_finished()) {
            self.cpu_time += thread.join().unwrap_or_default();
        }
    }
}

/// Runs `work` on a thread that [`wait_for_highs`] waits for.
pub(crate) fn spawn(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    let thread = Builder::new().name("highs".to_owned()).spawn(|| {
        let started = ThreadTime::now();
        work();
        started.elapsed()
    })?;
    THREADS.with_borrow_mut(|threads| {
        threads.collect_ended();
        threads.running.push(thread);
    });
    Ok(())
}

/// Waits until HiGHS has left every [`mip`](crate::mip) that this thread called, or until `control`
/// stops. `mip` returns at its time limit even if HiGHS is in a step that cannot be interrupted, so
/// call this before timing anything else. It gives the CPU time of HiGHS since the last call.
#[doc(hidden)]
pub fn wait_for_highs(control: &Control) -> Duration {
    THREADS.with_borrow_mut(|threads| {
        threads.collect_ended();
        while !threads.running.is_empty() && control.stop_reason().is_none() {
            std::thread::sleep(POLL);
            threads.collect_ended();
        }
        std::mem::take(&mut threads.cpu_time)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::mpsc;

    #[test]
    fn waiting_ends_with_the_run_or_with_the_control() {
        let (release, released) = mpsc::channel();
        let (end, ended) = mpsc::channel();
        spawn(move || {
            released.recv().unwrap();
            std::thread::sleep(10 * POLL);
            end.send(()).unwrap();
        })
        .unwrap();
        wait_for_highs(&Control::default().with_time_limit(POLL));
        release.send(()).unwrap();
        wait_for_highs(&Control::default());
        assert_eq!(ended.try_recv(), Ok(()));
    }
}
