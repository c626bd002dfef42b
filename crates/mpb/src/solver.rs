//! A method with its settings and its deadline.

use crate::benchmark::Benchmark;
use crate::error::Error;
use crate::excess::Excess;
use crate::feature::Feature;
use crate::instance::Instance;
use crate::method::Method;
use crate::proof_file::ProofFile;
use crate::settings::Settings;
use crate::solved::Solved;
use crate::start::Start;
use derive_setters::Setters;
use mpb_core::{Control, Plan, Problem, SolveError, Tracer, seeks_critical_relays};
use mpb_io::ResultFormat;
use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;
use std::time::{Duration, Instant};

/// The share of the time that the repair of a start may take.
const REPAIR_SHARE: f64 = 0.5;

/// Solves instances. The default is the command line's: `auto`, with seed 1, on every core.
///
/// ```
/// use mpb::{Instance, Layout, Options, Problem, Settings, Solver};
/// use std::time::Duration;
///
/// let network = mpb::generate(Layout::Clustered, 300, 5.0, 1)?;
/// let instance = Instance::new(Problem::new(network, &Options::default().with_kappa(3.0))?);
/// let solver = Solver::new("search".parse()?)
///     .with_settings(Settings::default().with_seed(7))
///     .with_time_limit(Duration::from_millis(100));
/// assert_eq!(solver.solve(&instance)?.run().seed, 7);
/// # Ok::<(), mpb::Error>(())
/// ```
#[derive(Clone, Debug, Default, Setters)]
#[setters(prefix = "with_", strip_option, generate_private = true)]
pub struct Solver {
    #[setters(skip)]
    method: Method,
    /// The seed, the start and whatever else the method honours.
    settings: Settings,
    /// An earlier plan, in place of the start among the settings.
    start: Option<Start>,
    /// The threads, the interrupt flag and the listener. A deadline in it holds too.
    control: Control,
    /// How long each solve may take, in place of the method's default.
    time_limit: Option<Duration>,
    /// Counts the time limit and the result's seconds from this moment and not from each call, so
    /// that they can take in the reading.
    clock_start: Option<Instant>,
    /// Whether to record each improvement, for [`Solved::trace`].
    trace: bool,
    /// The formats in which the result will be written, for which up to half of the limit is kept
    /// back.
    #[setters(into)]
    outputs: Vec<ResultFormat>,
}

impl Solver {
    /// A solver for `method`, which parses from a name such as `exact` or `bip+sweep`.
    pub fn new(method: Method) -> Self {
        Self { method, ..Self::default() }
    }

    /// Runs the method.
    pub fn solve(&self, instance: &Instance) -> Result<Solved, Error> {
        self.run(self.with_checkpoint_noted(instance)?, None)
    }

    /// Runs the method, and writes a proof of its lower bound. Only `auto` and `exact` can.
    pub fn solve_with_proof(
        &self,
        instance: &Instance,
        proof: &mut (dyn Write + Send),
    ) -> Result<Solved, Error> {
        self.run(self.with_checkpoint_noted(instance)?, Some(proof))
    }

    /// [`solve_with_proof`](Self::solve_with_proof) into a file, which is written whole or not at
    /// all. A path that cannot be written, or that is the network's, is refused before any work. If
    /// writing fails later, the result is still returned, and its outcome has the cause among its
    /// [write errors](mpb_core::Outcome::write_errors).
    pub fn solve_with_proof_file(
        &self,
        instance: &Instance,
        path: impl AsRef<Path>,
    ) -> Result<Solved, Error> {
        let mut instance = self.with_checkpoint_noted(instance)?;
        instance.files.add_output(&path)?;
        let mut proof = ProofFile::create(path.as_ref())?;
        let solved = self.run(instance, Some(&mut proof))?;
        match proof.commit() {
            Ok(()) => Ok(solved),
            Err(error) => Ok(solved.with_write_error(error)),
        }
    }

    /// How far `solved` is above the optimum. The method starts from it and seeks a better total
    /// and a bound, unless the [benchmark set](Benchmark) has the optimum.
    pub fn excess(&self, solved: &Solved) -> Result<Excess, Error> {
        let total = solved.outcome().total_cost();
        if let Some(row) = Benchmark::of(solved.problem()) {
            return Ok(Excess::over_listed(total, row));
        }
        let mut settings = self.settings.clone();
        if self.method.honours(Feature::Start) {
            settings.start = Some(solved.outcome().solution().clone());
        }
        let found = Self { settings, start: None, ..self.clone() }.solve(solved.instance())?;
        Ok(Excess::over_found(total, found.outcome()))
    }

    /// `instance` with the checkpoint among its files, unless that would replace one of them.
    fn with_checkpoint_noted(&self, instance: &Instance) -> io::Result<Instance> {
        let mut instance = instance.clone();
        if let Some(path) = &self.settings.checkpoint {
            instance.files.add_output(path)?;
        }
        Ok(instance)
    }

    fn run(
        &self,
        instance: Instance,
        proof: Option<&mut (dyn Write + Send)>,
    ) -> Result<Solved, Error> {
        let problem = instance.problem();
        let started = self.clock_start.unwrap_or_else(Instant::now);
        let mut control = self.control_for(problem, started);
        let tracer = self.trace.then(|| Tracer::new(started));
        if let Some(tracer) = &tracer {
            control = tracer.listening_to(control);
        }
        let mut settings = Cow::Borrowed(&self.settings);
        if let Some(start) = &self.start {
            let repairing = control.with_share_of_time(REPAIR_SHARE);
            settings.to_mut().start = Some(start.solution(problem, &repairing)?);
        }
        let outcome = self.method.solve(problem, &settings, proof, &control)?;
        let changes = |start: &Start| start.changes(&Plan::new(problem, outcome.solution()));
        let run = instance
            .run()
            .with_method(self.method.to_string())
            .with_seed(self.settings.seed)
            .with_changes(self.start.as_ref().map(changes))
            .with_seconds(started.elapsed().as_secs_f64());
        let trace = tracer.map(|tracer| tracer.finish(&outcome, run.seconds));
        Ok(Solved::new(instance, outcome, run, Vec::new()).with_trace(trace))
    }

    fn control_for(&self, problem: &Problem, started: Instant) -> Control {
        let writing: Duration = self.outputs.iter().map(|&form| writing_time(form, problem)).sum();
        let left =
            |limit: Duration| searching_time(limit.saturating_sub(started.elapsed()), writing);
        let control = self.control.clone();
        if let Some(limit) = self.time_limit {
            let until_deadline = control.time_left().unwrap_or(Duration::MAX);
            return control.with_time_limit(left(limit).min(until_deadline));
        }
        match self.method.default_time_limit() {
            Some(limit) => control.with_default_time_limit(left(limit)),
            None => control,
        }
    }
}

/// A time limit that a user gave in `seconds`. One too long to count is no limit.
#[doc(hidden)]
pub fn time_limit(seconds: f64) -> Result<Duration, SolveError> {
    if seconds >= 0.0 {
        return Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
    }
    Err(SolveError::BadParameter("a time limit is a number of seconds, 0 or more".into()))
}

/// The part of the time that is `left` in which the method may run. Writing gets at most half, so
/// that a generous guess at it cannot starve the search.
fn searching_time(left: Duration, writing: Duration) -> Duration {
    left - writing.min(left / 2)
}

/// How long writing a result may take. It errs on the long side.
fn writing_time(format: ResultFormat, problem: &Problem) -> Duration {
    // Seconds, as measured on a slow machine.
    let is_rendered = matches!(format, ResultFormat::Png | ResultFormat::Pdf);
    let fixed = if is_rendered { 0.3 } else { 0.0 };
    let each_node = match format {
        // Under a requirement, that may take every link.
        ResultFormat::Report if seeks_critical_relays(problem) && !problem.needs_only_a_tree() => {
            8e-9 * problem.node_count() as f64
        }
        ResultFormat::Report if seeks_critical_relays(problem) => 8e-6,
        ResultFormat::Report => 1.1e-6,
        ResultFormat::Json => 2e-6,
        _ if is_rendered => 12e-6,
        _ => 2.8e-6,
    };
    Duration::from_secs_f64(fixed + each_node * problem.node_count() as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_picture_leaves_half_of_a_short_limit_and_most_of_a_long_one() {
        let picture = writing_time(ResultFormat::Png, &mpb_testkit::uniform_problem(25, 1));
        let left_of = |millis| searching_time(Duration::from_millis(millis), picture).as_millis();
        assert_eq!(left_of(300), 150);
        assert!((9_500..10_000).contains(&left_of(10_000)));
    }
}
