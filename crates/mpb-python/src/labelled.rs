//! A method of a study: built in, a program, or a Python function.

use crate::error::{raised, raised_in_study};
use crate::keywords::{Settings, time_limit};
use crate::problem::Problem;
use crate::solved::Solved;
use crate::worker::Caller;
use cpu_time::ThreadTime;
use mpb::{Control, Instance, SolveError};
use mpb_bench::{Answer, Heuristic, Program, Study};
use pyo3::prelude::*;
use std::collections::BTreeMap;
use std::sync::Arc;

#[derive(FromPyObject)]
pub(crate) struct LabelledMethod<'py> {
    label: String,
    method: Method,
    settings: Option<PyRef<'py, Settings>>,
    time_limit: Option<f64>,
    fingerprint: BTreeMap<String, String>,
}

#[derive(FromPyObject)]
enum Method {
    Name(String),
    Command(Vec<String>),
    /// It is given a problem, a seed, the seconds left and a `Reporter`. It returns a `Solved` and
    /// its further numbers, or the cause of its failure.
    Function(Py<PyAny>),
}

/// What a function calls with each better total that it finds.
#[pyclass(frozen, module = "mpb._mpb")]
struct Reporter(Control);

#[pymethods]
impl Reporter {
    fn __call__(&self, total: f64) {
        self.0.report(total, None);
    }
}

impl LabelledMethod<'_> {
    pub(crate) fn add_to(self, study: &mut Study, caller: &Caller) -> PyResult<()> {
        let label = &self.label;
        match self.method {
            Method::Name(name) => {
                let method = name.parse().map_err(raised)?;
                let settings = self.settings.map(|settings| settings.0.clone()).unwrap_or_default();
                study.add_variant(label, method, &settings);
            }
            Method::Command(words) => {
                study.add_program(label, Program::new(words).map_err(raised_in_study)?);
            }
            Method::Function(function) => {
                let function = Arc::new(function);
                let caller = caller.clone();
                let mut heuristic = Heuristic::new(move |problem, seed, control| {
                    call(function.clone(), &caller, problem, seed, control)
                });
                for (part, hash) in &self.fingerprint {
                    heuristic = heuristic.with_fingerprint(part, hash);
                }
                study.add_own(label, heuristic.serial());
            }
        }
        if let Some(limit) = time_limit(self.time_limit)? {
            study.limit_last_method(limit);
        }
        Ok(())
    }
}

fn call(
    function: Arc<Py<PyAny>>,
    caller: &Caller,
    problem: &mpb::Problem,
    seed: u64,
    control: &Control,
) -> Result<Answer, SolveError> {
    let seconds = control.time_left().map(|left| left.as_secs_f64());
    let problem = Problem { instance: Instance::new(problem.clone()) };
    let arguments = (problem, seed, seconds, Reporter(control.clone()));
    let reply = caller.ask(move |py| {
        let started = ThreadTime::now();
        let answer = answer_in(&function.call1(py, arguments)?.into_bound(py));
        Ok((answer, started.elapsed()))
    });
    let (answer, cpu_time) =
        reply.recv().map_err(|_| SolveError::Failed("it was stopped".to_owned()))?;
    mpb_bench::add_cpu_time(cpu_time);
    answer.map_err(SolveError::Failed)
}

fn answer_in(returned: &Bound<PyAny>) -> Result<Answer, String> {
    let (solved, figures): (PyRef<Solved>, Vec<(String, f64)>) =
        returned.extract().map_err(|_| returned.to_string())?;
    let mut answer = Answer::from(solved.solved.outcome().solution().clone());
    for (name, value) in figures {
        answer = answer.with_figure(&name, value);
    }
    Ok(answer)
}
