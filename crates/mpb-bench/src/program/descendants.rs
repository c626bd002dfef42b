//! Finding what a program has started outside its process group, as `timeout` and `setsid` do.
//!
//! The program gets a variable in its environment, which all that it starts inherit. Those that
//! clear their environment are known by their parents.

use rustix::process::{self, Signal};
use std::collections::HashSet;
use std::ffi::OsString;
use std::process::Command;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::UNIX_EPOCH;
use sysinfo::{Pid, Process, ProcessRefreshKind, ProcessesToUpdate, System, UpdateKind};

/// Killing goes on for this many rounds, if the processes keep starting others.
const MOST_ROUNDS: usize = 100;

/// A process id can be used again, but not with the same start time.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Identity {
    id: Pid,
    started: u64,
}

impl Identity {
    fn of(process: &Process) -> Self {
        Self { id: process.pid(), started: process.start_time() }
    }

    fn raw_id(self) -> Option<process::Pid> {
        process::Pid::from_raw(self.id.as_u32() as i32)
    }

    /// It can fail only if the process has ended, or has become another user's.
    fn send(self, signal: Signal) {
        if let Some(id) = self.raw_id() {
            _ = process::kill_process(id, signal);
        }
    }
}

pub(super) struct Descendants {
    /// The variable and its value, as an environment lists them.
    mark: OsString,
    /// Those found so far, which may since have lost their parents.
    known: HashSet<Identity>,
}

impl Descendants {
    /// Marks `command`, which has not been started yet.
    pub(super) fn of(command: &mut Command) -> Self {
        static RUNS: AtomicU64 = AtomicU64::new(0);
        let run = RUNS.fetch_add(1, Ordering::Relaxed);
        let now = UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
        // Each run has a name of its own, so a study within a study keeps both marks.
        let name = format!("MPB_RUN_{}_{now}_{run}", std::process::id());
        command.env(&name, "1");
        Self { mark: format!("{name}=1").into(), known: HashSet::new() }
    }

    /// Sends SIGTERM to those outside the process `group`, which gets its own.
    pub(super) fn ask_to_stop(&mut self, group: process::Pid) {
        for found in self.find() {
            if process::getpgid(found.raw_id()) != Ok(group) {
                found.send(Signal::TERM);
            }
        }
    }

    pub(super) fn kill(&mut self) {
        let mut killed = HashSet::new();
        for _ in 0..MOST_ROUNDS {
            let mut found = self.find();
            found.retain(|&process| killed.insert(process));
            if found.is_empty() {
                return;
            }
            for process in found {
                process.send(Signal::KILL);
            }
        }
    }

    fn find(&mut self) -> Vec<Identity> {
        let Ok(mut system) = System::new() else { return Vec::new() };
        let details = ProcessRefreshKind::nothing().without_tasks();
        let details = details.with_environ(UpdateKind::Always);
        system.refresh_processes_specifics(ProcessesToUpdate::All, false, details);
        let is_ours = |process: &&Process| {
            self.known.contains(&Identity::of(process)) || process.environ().contains(&self.mark)
        };
        let (mut found, mut others): (Vec<_>, Vec<_>) =
            system.processes().values().partition(is_ours);
        let mut next = 0;
        while let Some(parent) = found.get(next).map(|process| process.pid()) {
            found.extend(others.extract_if(.., |other| other.parent() == Some(parent)));
            next += 1;
        }
        let found: Vec<Identity> = found.into_iter().map(Identity::of).collect();
        self.known.extend(&found);
        found
    }
}
