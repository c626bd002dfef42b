//! Ctrl-C, SIGTERM and SIGHUP as one more reason for a method to stop.

use crate::{Failure, console};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// One signal can arrive twice, from a terminal and from a parent that passes it on. Only one this
/// long after the first means "quit without the result".
const PATIENCE: Duration = Duration::from_secs(2);

/// Takes over the three signals, once in a process, and gives the flag that they set.
pub(crate) fn install() -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    let raised = Arc::clone(&flag);
    let mut first = None;
    let handler = move || {
        raised.store(true, Ordering::Relaxed);
        if first.get_or_insert_with(Instant::now).elapsed() > PATIENCE {
            std::process::exit(Failure::INTERRUPTED.into());
        }
    };
    #[cfg(unix)]
    let is_under_nohup = unix::ignore(libc::SIGHUP);
    if let Err(error) = ctrlc::set_handler(handler) {
        console::tell(format!("note: Ctrl-C will not keep the work so far: {error}"));
    }
    #[cfg(unix)]
    if is_under_nohup {
        unix::ignore(libc::SIGHUP);
    }
    flag
}

/// Makes a write past `ulimit -f` an error, where it would kill the process.
pub(crate) fn survive_file_size_limit() {
    #[cfg(unix)]
    unix::ignore(libc::SIGXFSZ);
}

#[cfg(unix)]
#[allow(unsafe_code, reason = "the standard library cannot ignore a signal")]
mod unix {
    /// Ignores `signal`, and says whether it was ignored already.
    pub(super) fn ignore(signal: libc::c_int) -> bool {
        // SAFETY: no handler is installed, so no code runs in a signal's context.
        unsafe { libc::signal(signal, libc::SIG_IGN) == libc::SIG_IGN }
    }
}
