//! A program and those that it starts, as far as the system lets them be found.

#[cfg(target_os = "linux")]
use super::descendants::Descendants;
#[cfg(unix)]
use rustix::process::{Pid, Signal, kill_process_group};
use std::io;
use std::process::{Child, Command, ExitStatus};

/// They are killed when this is dropped. No signal can fail but for want of a process.
pub(super) struct Group {
    program: Child,
    #[cfg(target_os = "linux")]
    descendants: Descendants,
}

impl Group {
    pub(super) fn start(command: &mut Command) -> io::Result<Self> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        Ok(Self {
            #[cfg(target_os = "linux")]
            descendants: Descendants::of(command),
            program: command.spawn()?,
        })
    }

    /// How the program itself ended, if it has.
    pub(super) fn try_wait(&mut self) -> io::Result<Option<ExitStatus>> {
        self.program.try_wait()
    }

    /// Sends SIGTERM. Where there are no signals, it kills the program.
    pub(super) fn ask_to_stop(&mut self) {
        #[cfg(target_os = "linux")]
        self.descendants.ask_to_stop(Pid::from_child(&self.program));
        #[cfg(unix)]
        let _ = kill_process_group(Pid::from_child(&self.program), Signal::TERM);
        #[cfg(not(unix))]
        self.kill();
    }

    pub(super) fn kill(&mut self) {
        // These go first, while their parents can still lead to them.
        #[cfg(target_os = "linux")]
        self.descendants.kill();
        #[cfg(unix)]
        let _ = kill_process_group(Pid::from_child(&self.program), Signal::KILL);
        _ = self.program.kill();
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        self.kill();
        _ = self.program.wait();
    }
}
