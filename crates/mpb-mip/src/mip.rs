//! The paper's mixed integer program, solved by HiGHS.

use crate::parameters::MipParameters;
#[cfg(feature = "highs")]
use crate::solver::solve;
use mpb_core::{Control, Outcome, Problem, Solution, SolveError, StopReason, check};
use mpb_heuristics::{SearchParameters, bip, search, sweep};

/// The most nodes that [`mip`] takes. It rarely proves an optimum past 40.
pub const MIP_MAX_NODES: usize = 500;
/// As measured at 500 nodes.
const BYTES_PER_LINK: usize = 2_000;
/// The share of a time limit that the search may take to find the first solution.
const START_SHARE: u32 = 4;
/// Enough for the optimum on the sizes that HiGHS can prove, in a hundredth of its time.
const START_MOVES_PER_NODE: u64 = 400;

/// Refuses in a build without the `highs` feature, and says how to get it.
#[doc(hidden)]
pub fn ensure_available() -> Result<(), SolveError> {
    if cfg!(feature = "highs") { Ok(()) } else { Err(missing_solver()) }
}

fn missing_solver() -> SolveError {
    SolveError::BadParameter(
        "`mip` needs the HiGHS solver, which this build leaves out; build or install it again with \
         `--features highs`, which takes a C++ compiler, CMake and libclang. `exact` proves the \
         same optima without it"
            .into(),
    )
}

#[cfg(not(feature = "highs"))]
fn solve(_: &Problem, _: Solution, _: &MipParameters, _: &Control) -> Result<Outcome, SolveError> {
    Err(missing_solver())
}

/// Solves formulation (3)-(8), or another. When stopped early it returns its best tree and the
/// bound so far.
///
/// The bound is the solver's word, in floating point; it comes with no proof.
pub fn mip(
    problem: &Problem,
    parameters: &MipParameters,
    control: &Control,
) -> Result<Outcome, SolveError> {
    ensure_available()?;
    SolveError::unless_plain_within(problem, "mip", MIP_MAX_NODES)?;
    SolveError::unless_room(problem, "mip", BYTES_PER_LINK)?;
    let start = first_solution(problem, parameters, control)?;
    if start.total_cost() == 0.0 {
        return Ok(Outcome::new(problem, start, Some(0.0), StopReason::Finished)?);
    }
    solve(problem, start, parameters, control)
}

/// A solution to hand to the solver. Costs are scaled by its total, so it must not be a poor one.
fn first_solution(
    problem: &Problem,
    parameters: &MipParameters,
    control: &Control,
) -> Result<Solution, SolveError> {
    let greedy = sweep(problem, &bip(problem));
    let other = if let Some(start) = &parameters.start {
        check(problem, start)?;
        sweep(problem, start)
    } else {
        let mut brief = control.clone();
        if let Some(left) = control.time_left() {
            brief = brief.with_time_limit(left / START_SHARE);
        }
        let moves = START_MOVES_PER_NODE * problem.node_count() as u64;
        let settings =
            SearchParameters::default().with_seed(parameters.seed).with_work_budget(moves);
        sweep(problem, search(problem, &settings, &brief)?.solution())
    };
    Ok(if other.total_cost() <= greedy.total_cost() { other } else { greedy })
}
