//! Noticing that a user's heuristic has changed, by making some of its stored runs again.

use super::{LabelledMethod, Study, Subject};
use crate::manifest::Manifest;
use crate::run::is_same_total;
use crate::{BenchError, Run};
use mpb_core::{Control, Message, Random, message, option, option_as};
use std::collections::{HashMap, HashSet};
use std::sync::{Mutex, OnceLock};

/// At least this many runs of a heuristic are replayed, and one of each kind of network.
const FEWEST: usize = 3;
/// More follow, up to half of its runs, within these limits.
const MOST: usize = 32;
const MOST_SECONDS: f64 = 10.0;

pub(super) struct Replay<'s> {
    run: &'s Run,
    subject: &'s Subject,
    labelled: &'s LabelledMethod,
}

impl Study {
    /// Those of the stored `runs` that must repeat. `suspects` are the labels of heuristics that
    /// must repeat them all.
    pub(super) fn replays<'s>(&'s self, runs: &'s [Run], suspects: &[String]) -> Vec<Replay<'s>> {
        let subjects: HashMap<_, _> = self.subjects.iter().map(|it| (&it.name, it)).collect();
        let is_checked =
            |it: &&LabelledMethod| it.method().is_none() && !self.unchanged.contains(&it.label);
        let mut replays = Vec::new();
        for labelled in self.methods.iter().filter(is_checked) {
            let is_own = |run: &&Run| run.method == labelled.label && !run.has_no_solution();
            let mut own: Vec<&Run> = runs.iter().filter(is_own).collect();
            // A study that has grown checks other runs than it did before.
            Random::new(runs.len() as u64).shuffle(&mut own);
            if !suspects.contains(&labelled.label) {
                own = a_few(own);
            }
            let replay = |run: &'s Run| Replay { run, subject: subjects[&run.network], labelled };
            replays.extend(own.into_iter().map(replay));
        }
        replays
    }

    /// Makes the `replays` on every thread, until one differs or `control` stops.
    pub(super) fn replay(&self, replays: &[Replay], control: &Control) -> Result<(), BenchError> {
        let queue = Mutex::new(replays.iter());
        let error = OnceLock::new();
        let next = || {
            let goes_on = error.get().is_none() && control.stop_reason().is_none();
            queue.lock().ok().filter(|_| goes_on)?.next()
        };
        std::thread::scope(|scope| {
            for _ in 0..control.threads().min(replays.len()) {
                scope.spawn(|| {
                    while let Some(replay) = next() {
                        if let Err(found) = self.check(replay, control) {
                            error.get_or_init(|| found);
                        }
                    }
                });
            }
        });
        error.into_inner().map_or(Ok(()), Err)
    }

    fn check(&self, replay: &Replay, control: &Control) -> Result<(), BenchError> {
        let &Replay { run, subject, labelled } = replay;
        let Ok(problem) = subject.problem() else { return Ok(()) };
        let Some(attempt) = self.attempt(&problem, labelled, run.seed, None, control)? else {
            return Ok(());
        };
        let now = attempt.result.map(|outcome| outcome.total_cost());
        match (run.total_power, &now) {
            (Some(before), &Ok(now)) if is_same_total(before, now) => Ok(()),
            (None, Err(_)) => Ok(()),
            _ => Err(BenchError::bad(refusal(run, &now))),
        }
    }
}

/// The labels of the heuristics whose fingerprint is not the same `now` as `earlier`.
pub(super) fn suspects(earlier: &Manifest, now: &Manifest) -> Vec<String> {
    let mut labels = Vec::new();
    for method in &now.methods {
        if earlier.method(&method.name).is_some_and(|it| method.changed_parts(it).count() > 0) {
            labels.push(method.name.clone());
        }
    }
    labels
}

/// Of `runs`, which are in random order.
fn a_few(runs: Vec<&Run>) -> Vec<&Run> {
    let wanted = MOST.min(runs.len() / 2);
    let mut kinds = HashSet::new();
    let (mut chosen, others): (Vec<_>, Vec<_>) = runs.into_iter().partition(|run| {
        // Each file may have a size of its own, so those within a factor of 2 are one kind.
        let size = if run.layout.is_empty() { run.nodes.next_power_of_two() } else { run.nodes };
        let kappa = run.kappa.map(f64::to_bits);
        kinds.insert((size, &run.layout, kappa, &run.destinations, run.has_failed()))
    });
    let mut seconds: f64 = chosen.iter().map(|run| run.seconds).sum();
    for run in others {
        seconds += run.seconds;
        if chosen.len() >= FEWEST && (chosen.len() >= wanted || seconds > MOST_SECONDS) {
            break;
        }
        chosen.push(run);
    }
    chosen
}

fn refusal(run: &Run, now: &Result<f64, String>) -> Message {
    let Run { method, network, seed, .. } = run;
    let before = run.total_power.map_or("failed".to_owned(), |total| format!("gave {total}"));
    let now = match now {
        Ok(total) => format!("gives {total}"),
        Err(cause) => format!("fails ({cause})"),
    };
    let mended = match run.total_power {
        None => message!(" If only its failures are mended, give {}.", option("retry_failed")),
        Some(_) => Message::from(""),
    };
    message!(
        "the method {method} does not repeat its stored runs: on {network} with seed {seed} it \
         {before}, and now {now}. If it has changed, {} makes all its runs again. If it only \
         depends on chance or the clock, {} keeps its rows.{}",
        option_as("redo", method),
        option_as("unchanged", method),
        mended
    )
}
