//! Running the formulation on HiGHS, through good_lp.
//!
//! good_lp only builds the model, since it passes on neither the dual bound nor callbacks.
//!
//! HiGHS runs on a thread of its own, for two reasons. It can go for minutes without asking
//! whether to stop, and the caller must not wait for that. And the first run on a thread fixes how
//! many threads HiGHS may use there.

use crate::formulation::{Model, Scale};
use crate::highs_api::{Event, run_observed};
use crate::highs_threads;
use crate::linear_program::{LinearProgram, Sense};
use crate::parameters::MipParameters;
use good_lp::{Expression, ProblemVariables, SolverModel, variable};
use highs::{HighsModelStatus, HighsSolutionStatus};
use mpb_core::{Control, OPTIMALITY_TOLERANCE, Outcome, Problem, Solution, SolveError, StopReason};
use mpb_heuristics::sweep;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

/// How often the waiting thread looks at the clock and the interrupt flag.
const POLL: Duration = Duration::from_millis(10);
/// How long HiGHS gets to hand in its last bound once the run is to stop.
const GRACE: Duration = Duration::from_millis(30);
/// The relaxation keeps levels up to this many times the first solution's total: all of them on
/// any ordinary network, so that it is the paper's, but none that HiGHS would take for infinite.
const RELAXATION_CEILING: f64 = 4096.0;

enum News {
    Powers(Vec<f64>),
    Bound(f64),
    Ended(Result<StopReason, SolveError>),
}

/// Solves from `start`, which must cost more than nothing and have no spare power.
pub(crate) fn solve(
    problem: &Problem,
    start: Solution,
    parameters: &MipParameters,
    control: &Control,
) -> Result<Outcome, SolveError> {
    let (news, inbox) = mpsc::channel();
    let job = Job {
        problem: problem.clone(),
        start: start.clone(),
        parameters: parameters.clone(),
        control: control.clone(),
        news,
    };
    highs_threads::spawn(move || job.tell(News::Ended(job.run())))?;

    let mut best = start;
    let mut bound = 0.0_f64;
    let mut stopping = None;
    let reason = loop {
        control.report(best.total_cost(), Some(bound.min(best.total_cost())));
        stopping = stopping.or_else(|| control.stop_reason().map(|why| (why, Instant::now())));
        match inbox.recv_timeout(POLL) {
            Ok(News::Powers(powers)) => {
                let found = sweep(problem, &Solution::from_costs(problem, &powers)?);
                if found.total_cost() < best.total_cost() {
                    best = found;
                }
            }
            Ok(News::Bound(value)) => bound = bound.max(value),
            Ok(News::Ended(result)) => break result?,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return Err(failure("its thread ended early")),
        }
        if let Some((why, _)) = stopping.filter(|(_, since)| since.elapsed() >= GRACE) {
            break why;
        }
    };
    Ok(Outcome::new(problem, best, Some(bound), reason)?)
}

fn failure(cause: impl std::fmt::Debug) -> SolveError {
    SolveError::Failed(format!("HiGHS failed: {cause:?}"))
}

struct Job {
    problem: Problem,
    start: Solution,
    parameters: MipParameters,
    control: Control,
    news: Sender<News>,
}

impl Job {
    fn tell(&self, news: News) {
        // Nobody listens once the caller has given up waiting.
        self.news.send(news).ok();
    }

    fn run(&self) -> Result<StopReason, SolveError> {
        let total = self.start.total_cost();
        let relaxation = self.parameters.relaxation;
        let unit = Scale::unit_for(total);
        let ceiling = if relaxation { total * RELAXATION_CEILING } else { total };
        let MipParameters { formulation, cuts, .. } = self.parameters;
        let formulation = Model::new(&self.problem, formulation, cuts, Scale { ceiling, unit });
        if let Some(reason) = self.control.stop_reason() {
            return Ok(reason);
        }
        let mut model = through_good_lp(&formulation.program, relaxation)?;
        if let Some(reason) = self.control.stop_reason() {
            return Ok(reason);
        }
        self.configure(&mut model)?;
        if !relaxation {
            let values = formulation.values_of(&self.start);
            model.try_set_solution(Some(&values), None, None, None).map_err(failure)?;
        }

        let mut last_bound = 0.0;
        let solved = run_observed(model, |event| {
            match event {
                Event::Solution(values) => self.tell(News::Powers(formulation.powers_of(values))),
                Event::Bound(bound) if bound > last_bound && bound * unit <= total => {
                    last_bound = bound;
                    self.tell(News::Bound(bound * unit));
                }
                _ => {}
            }
            self.control.stop_reason().is_some()
        })
        .map_err(failure)?;

        let reason = match solved.status() {
            HighsModelStatus::Optimal => StopReason::Finished,
            HighsModelStatus::ReachedTimeLimit | HighsModelStatus::ReachedInterrupt => {
                self.control.stop_reason().unwrap_or(StopReason::TimeLimit)
            }
            status => return Err(failure(status)),
        };
        let values = solved.get_solution();
        let bound = if relaxation {
            formulation.program.dual_bound(values.dual_rows())
        } else {
            if solved.primal_solution_status() == HighsSolutionStatus::Feasible {
                self.tell(News::Powers(formulation.powers_of(values.columns())));
            }
            solved.double_info_value(c"mip_dual_bound").map_err(failure)?
        };
        if bound.is_finite() {
            self.tell(News::Bound(bound * unit));
        }
        Ok(reason)
    }

    /// Options do not survive the way from good_lp to HiGHS, so they are set here.
    fn configure(&self, model: &mut highs::Model) -> Result<(), SolveError> {
        let seconds = self.control.time_left().map_or(f64::INFINITY, |left| left.as_secs_f64());
        let threads = i32::try_from(self.control.threads()).unwrap_or(i32::MAX);
        let seed = (self.parameters.seed % i32::MAX as u64) as i32;
        [
            model.try_set_option("time_limit", seconds),
            model.try_set_option("threads", threads),
            model.try_set_option("random_seed", seed),
            model.try_set_option("mip_rel_gap", OPTIMALITY_TOLERANCE / 10.0),
            model.try_set_option("mip_abs_gap", 0.0),
            // At the default, a y just short of 1 can leave the bound short of a proof.
            model.try_set_option("mip_feasibility_tolerance", OPTIMALITY_TOLERANCE / 10.0),
            // The first solution is nearly always optimal, so the time belongs to the bound. On
            // this model, restarts and cuts below the root cost more than they bring.
            model.try_set_option("mip_heuristic_effort", 0.0),
            model.try_set_option("mip_heuristic_run_feasibility_jump", false),
            model.try_set_option("mip_heuristic_run_rens", false),
            model.try_set_option("mip_heuristic_run_rins", false),
            model.try_set_option("mip_heuristic_run_root_reduced_cost", false),
            model.try_set_option("mip_allow_restart", false),
            model.try_set_option("mip_allow_cut_separation_at_nodes", false),
            // So does strong branching on a variable more than twice.
            model.try_set_option("mip_pscost_minreliable", 2),
        ]
        .into_iter()
        .try_for_each(|result| result.map_err(failure))
    }
}

fn through_good_lp(program: &LinearProgram, relaxation: bool) -> Result<highs::Model, SolveError> {
    let mut variables = ProblemVariables::new();
    let mut objective = Expression::default();
    let mut handles = Vec::with_capacity(program.columns.len());
    for column in &program.columns {
        let range = variable().min(0.0).max(column.upper);
        let handle =
            variables.add(if column.is_binary && !relaxation { range.integer() } else { range });
        objective.add_mul(column.cost, handle);
        handles.push(handle);
    }
    let mut model = variables.minimise(objective).using(good_lp::highs);
    for row in &program.rows {
        let mut sum = Expression::with_capacity(row.terms.len());
        row.terms.iter().for_each(|&(column, factor)| sum.add_mul(factor, handles[column]));
        model.add_constraint(match row.sense {
            Sense::AtMost => sum.leq(row.constant),
            Sense::Equal => sum.eq(row.constant),
            Sense::AtLeast => sum.geq(row.constant),
        });
    }
    model.try_into_inner().map_err(failure)
}
