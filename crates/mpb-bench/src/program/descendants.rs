//! Finding what a program has started outside its process group, as `timeout` and `setsid` do.
//!
//! The program gets a variable in its environment, which all that it starts inherit. Those that
//! clear their environment are known by their parents. Linux shows both in `/proc`.

use rustix::process::{Pid, Signal, kill_process};
use std::collections::HashSet;
use std::fs;
use std::process::Command;
use std::sync::atomic::{AtomicU64, Ordering};

/// Killing goes on for this many rounds, if the processes keep starting others.
const MOST_ROUNDS: usize = 100;

/// A process id can be used again, but not with the same start time.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Identity {
    id: i32,
    started: u64,
}

struct Process {
    identity: Identity,
    parent: i32,
    group: i32,
}

pub(super) struct Descendants {
    /// The variable as `/proc` lists it.
    mark: String,
    /// Those found so far, which may since have lost their parents.
    known: HashSet<Identity>,
}

impl Descendants {
    /// Marks `command`, which has not been started yet.
    pub(super) fn of(command: &mut Command) -> Self {
        static RUNS: AtomicU64 = AtomicU64::new(0);
        let run = RUNS.fetch_add(1, Ordering::Relaxed);
        let own = process(std::process::id() as i32).map_or(0, |own| own.identity.started);
        // Each run has a name of its own, so a study within a study keeps both marks.
        let name = format!("MPB_RUN_{}_{own}_{run}", std::process::id());
        command.env(&name, "1");
        Self { mark: format!("{name}=1"), known: HashSet::new() }
    }

    /// Sends SIGTERM to those outside the process `group`, which gets its own.
    pub(super) fn ask_to_stop(&mut self, group: i32) {
        for process in self.find().iter().filter(|process| process.group != group) {
            send(process, Signal::TERM);
        }
    }

    pub(super) fn kill(&mut self) {
        let mut killed = HashSet::new();
        for _ in 0..MOST_ROUNDS {
            let mut found = self.find();
            found.retain(|process| killed.insert(process.identity));
            if found.is_empty() {
                return;
            }
            for process in &found {
                send(process, Signal::KILL);
            }
        }
    }

    fn find(&mut self) -> Vec<Process> {
        let is_ours = |it: &Process| self.known.contains(&it.identity) || self.is_marked(it);
        let (mut found, mut others): (Vec<_>, Vec<_>) =
            later_processes().into_iter().partition(is_ours);
        let mut next = 0;
        while let Some(parent) = found.get(next).map(|process| process.identity.id) {
            found.extend(others.extract_if(.., |other| other.parent == parent));
            next += 1;
        }
        self.known.extend(found.iter().map(|process| process.identity));
        found
    }

    fn is_marked(&self, process: &Process) -> bool {
        let variables = fs::read(format!("/proc/{}/environ", process.identity.id));
        let variables = variables.unwrap_or_default();
        variables.split(|&byte| byte == 0).any(|variable| variable == self.mark.as_bytes())
    }
}

/// The processes that began no sooner than this one, which all its descendants did.
fn later_processes() -> Vec<Process> {
    let Some(own) = process(std::process::id() as i32) else { return Vec::new() };
    let Ok(entries) = fs::read_dir("/proc") else { return Vec::new() };
    entries
        .flatten()
        .filter_map(|entry| process(entry.file_name().to_str()?.parse().ok()?))
        .filter(|other| other.identity.started >= own.identity.started)
        .collect()
}

fn process(id: i32) -> Option<Process> {
    let status = fs::read(format!("/proc/{id}/stat")).ok()?;
    let status = String::from_utf8_lossy(&status);
    // The fields follow the program's name, which may hold spaces and brackets.
    let (_, fields) = status.rsplit_once(')')?;
    let fields: Vec<&str> = fields.split_whitespace().collect();
    Some(Process {
        identity: Identity { id, started: fields.get(19)?.parse().ok()? },
        parent: fields.get(1)?.parse().ok()?,
        group: fields.get(2)?.parse().ok()?,
    })
}

/// It can fail only if the process has ended, or has become another user's.
fn send(process: &Process, signal: Signal) {
    if let Some(id) = Pid::from_raw(process.identity.id) {
        _ = kill_process(id, signal);
    }
}
