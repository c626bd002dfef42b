//! A method of a study, with its label and settings.

use super::Subject;
use crate::heuristic::{Answer, Figures};
use crate::manifest::{Entry, Fingerprint};
use crate::runs_csv::on_one_line;
use crate::stopwatch::Stopwatch;
use crate::{BenchError, Heuristic, Program};
use mpb::AnnealingStart;
use mpb::{Feature, Method, Settings};
use mpb_core::{Outcome, Problem, SolveError, StopReason};
use serde_json::json;
use std::fmt;
use std::io::Write;
use std::sync::{Arc, Mutex};
use std::time::Duration;

#[derive(Clone)]
pub(crate) struct LabelledMethod {
    pub(crate) label: String,
    /// Which of the study's networks it runs on.
    pub(crate) runs_on: Arc<dyn Fn(&Subject) -> bool + Send + Sync>,
    /// In place of the study's.
    pub(crate) time_limit: Option<Duration>,
    solver: Solver,
}

#[derive(Clone)]
enum Solver {
    Named(Box<Named>),
    /// With the lock that it runs under if it is serial.
    Own(Heuristic, Arc<Mutex<()>>),
    Program(Program),
}

#[derive(Clone)]
struct Named {
    method: Method,
    /// As they were given, perhaps for several methods.
    given: Settings,
    /// Those of them that the method takes.
    settings: Settings,
}

impl LabelledMethod {
    pub(crate) fn named(label: &str, method: Method, settings: &Settings) -> Self {
        let named = Named { given: settings.clone(), settings: settings.taken_by(&method), method };
        Self::new(label, Solver::Named(Box::new(named)))
    }

    pub(super) fn own(label: &str, heuristic: Heuristic, turn: Arc<Mutex<()>>) -> Self {
        Self::new(label, Solver::Own(heuristic, turn))
    }

    pub(super) fn program(label: &str, program: Program) -> Self {
        Self::new(label, Solver::Program(program))
    }

    fn new(label: &str, solver: Solver) -> Self {
        Self { label: on_one_line(label), runs_on: Arc::new(|_| true), time_limit: None, solver }
    }

    /// None for a heuristic or a program of the user's.
    pub(super) fn method(&self) -> Option<&Method> {
        if let Solver::Named(named) = &self.solver { Some(&named.method) } else { None }
    }

    pub(super) fn writes_proofs(&self) -> bool {
        self.method().is_some_and(|method| method.honours(Feature::Proof))
    }

    pub(super) fn is_program(&self) -> bool {
        matches!(self.solver, Solver::Program(_))
    }

    /// Refuses nonsense, and a setting that none of the study's `methods` takes.
    pub(super) fn validate(&self, methods: &[Method]) -> Result<(), BenchError> {
        let settings = match &self.solver {
            Solver::Named(named) => &named.given,
            Solver::Program(program) => return program.validate(),
            Solver::Own(..) => return Ok(()),
        };
        if settings.start.is_some() || matches!(settings.annealing.start, AnnealingStart::Given(_))
        {
            let cause = "a study has many networks, so its methods take no starting solution";
            return Err(BenchError::bad(cause));
        }
        if settings.checkpoint.is_some() {
            let cause = "a study has many networks, so its methods take no checkpoint";
            return Err(BenchError::bad(cause));
        }
        settings.validate_for(methods).map_err(BenchError::bad)
    }

    pub(super) fn solve(
        &self,
        problem: &Problem,
        seed: u64,
        proof: Option<&mut (dyn Write + Send)>,
        stopwatch: &mut Stopwatch,
    ) -> Result<(Outcome, Figures), SolveError> {
        match &self.solver {
            Solver::Named(named) => {
                let settings = named.settings.clone().with_seed(seed);
                let outcome = stopwatch
                    .time(|control| named.method.solve(problem, &settings, proof, control))?;
                Ok((outcome, Figures::default()))
            }
            Solver::Own(heuristic, turn) => {
                let _turn = heuristic.is_serial.then(|| turn.lock());
                stopwatch.time(|control| {
                    let Answer { solution, figures } =
                        (heuristic.function)(problem, seed, control)?;
                    let reason = control.stop_reason().unwrap_or(StopReason::Finished);
                    Ok((Outcome::new(problem, solution, None, reason)?, figures))
                })
            }
            Solver::Program(program) => program.solve(problem, seed, stopwatch),
        }
    }

    /// Its label, with the settings that it honours.
    pub(super) fn entry(&self, time_limit: Option<Duration>) -> Entry {
        let seconds = self.time_limit.or(time_limit).map(|limit| limit.as_secs_f64());
        let mut entry = json!({ "time_limit": seconds });
        if let Solver::Program(program) = &self.solver {
            entry["command"] = json!(program.words());
        }
        if let Solver::Named(named) = &self.solver {
            entry["method"] = json!(named.method.to_string());
            for (key, value) in named.settings.stored() {
                entry[key] = value;
            }
        }
        let fingerprint = match &self.solver {
            Solver::Named(_) => Fingerprint::new(),
            Solver::Own(heuristic, _) => heuristic.fingerprint.clone(),
            Solver::Program(program) => program.fingerprint(),
        };
        Entry { name: self.label.clone(), settings: entry, fingerprint, ..Entry::default() }
    }
}

impl fmt::Debug for LabelledMethod {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LabelledMethod").field("label", &self.label).finish_non_exhaustive()
    }
}
