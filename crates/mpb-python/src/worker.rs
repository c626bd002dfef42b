//! Work on a thread of its own, while the caller's thread lets go of the GIL and hears signals.
//!
//! Python runs signal handlers only on its main thread. So whatever the work needs of Python is
//! sent back to the caller, where Ctrl-C reaches it too.

use crate::error::failed;
use mpb::Control;
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

/// How often the caller looks for signals.
const POLL: Duration = Duration::from_millis(20);
/// That of a main thread, on which the command runs the same code.
const STACK: usize = 8 << 20;

type Task = Box<dyn FnOnce(Python) -> PyResult<()> + Send>;

enum Message {
    Task(Task),
    Ended,
}

/// What the work holds of its caller.
#[derive(Clone)]
pub(crate) struct Caller {
    messages: Sender<Message>,
    stop: Arc<AtomicBool>,
}

pub(crate) struct Worker {
    pub(crate) caller: Caller,
    inbox: Receiver<Message>,
}

/// Tells of the end of the work, also if it panics.
struct Farewell(Sender<Message>);

impl Drop for Farewell {
    fn drop(&mut self) {
        _ = self.0.send(Message::Ended);
    }
}

impl Caller {
    pub(crate) fn control(&self, threads: Option<usize>) -> Control {
        Control::default().with_interrupt(self.stop.clone()).with_threads(threads.unwrap_or(0))
    }

    /// Has the caller run `task`, whose answer then arrives. If it raises, the work is stopped.
    pub(crate) fn ask<T: Send + 'static>(
        &self,
        task: impl FnOnce(Python) -> PyResult<T> + Send + 'static,
    ) -> Receiver<T> {
        let (reply, answer) = mpsc::channel();
        let stop = self.stop.clone();
        _ = self.messages.send(Message::Task(Box::new(move |py| {
            // Before the reply is dropped, so that the work cannot take that for a failed run.
            let value = task(py).inspect_err(|_| stop.store(true, Ordering::SeqCst))?;
            _ = reply.send(value);
            Ok(())
        })));
        answer
    }
}

impl Worker {
    pub(crate) fn new() -> Self {
        let (messages, inbox) = mpsc::channel();
        Self { caller: Caller { messages, stop: Arc::default() }, inbox }
    }

    /// What `work` returns, and the `KeyboardInterrupt` that stopped it, if one did. Any other
    /// exception, or a second one, is raised at once, and leaves the work to stop by itself.
    pub(crate) fn run<T: Send + 'static>(
        self,
        py: Python,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> PyResult<(T, Option<PyErr>)> {
        let Self { caller, mut inbox } = self;
        let farewell = Farewell(caller.messages.clone());
        let thread = std::thread::Builder::new().stack_size(STACK).spawn(move || {
            let _farewell = farewell;
            work()
        })?;
        let mut interrupt = None;
        loop {
            let inbox = &mut inbox;
            let outcome = match py.detach(move || inbox.recv_timeout(POLL)) {
                Ok(Message::Ended) => break,
                Ok(Message::Task(task)) if interrupt.is_none() => task(py),
                _ => Ok(()),
            };
            if let Err(error) = outcome.and_then(|()| py.check_signals()) {
                caller.stop.store(true, Ordering::SeqCst);
                if interrupt.is_some() || !error.is_instance_of::<PyKeyboardInterrupt>(py) {
                    return Err(error);
                }
                interrupt = Some(error);
            }
        }
        Ok((thread.join().map_err(|_| failed("the solver panicked"))?, interrupt))
    }
}

/// Runs `work` so that Ctrl-C stops it, and is then raised.
pub(crate) fn interruptibly<T: Send + 'static>(
    py: Python,
    work: impl FnOnce(Control) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let worker = Worker::new();
    let control = worker.caller.control(None);
    let (value, interrupt) = worker.run(py, move || work(control))?;
    interrupt.map_or(value, Err)
}
