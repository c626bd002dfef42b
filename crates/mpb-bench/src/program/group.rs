//! A program and those that it starts, as far as the system lets them be found.

#[cfg(target_os = "linux")]
use super::descendants::Descendants;
#[cfg(unix)]
use rustix::process::{Pid, Signal, kill_process_group};
use std::io;
use std::process::{Child, Command, ExitStatus};
use wait4::{ResUse, Wait4};

/// They are killed when this is dropped. No signal can fail but for want of a process.
pub(super) struct Group {
    program: Child,
    /// Its id may then be another process's.
    has_ended: bool,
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
            has_ended: false,
        })
    }

    /// How the program itself ended, if it has. Its processor time is then added to the run's.
    pub(super) fn try_wait(&mut self) -> io::Result<Option<ExitStatus>> {
        let Some(ResUse { status, rusage }) = self.program.try_wait4()? else { return Ok(None) };
        self.has_ended = true;
        crate::add_cpu_time(rusage.utime + rusage.stime);
        Ok(Some(status))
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
        if !self.has_ended {
            _ = self.program.kill();
        }
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        self.kill();
        if !self.has_ended {
            _ = self.program.wait();
        }
    }
}
