//! The default method: search, then branch-and-cut where it can help.

use crate::branch_and_cut::{EXACT_MAX_NODES, first_search_moves, prove};
use crate::parameters::ExactParameters;
use crate::proof::write_empty_proof;
use mpb_core::{Control, Outcome, Problem, SolveError, StopReason};
use mpb_heuristics::Searcher;
use std::io::Write;
use std::time::Duration;

/// How long [`auto`] runs when its control sets no limit.
pub const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(10);

/// The share of the time that the search may take before branch-and-cut starts.
const SEARCH_SHARE: f64 = 0.5;
/// Up to this size a proof comes at once, and the short search of `exact` is enough.
const EASY_NODES: usize = 60;
/// Above it, the search makes a move for every so many of the size cubed: 125,000 at 100 nodes.
const CUBE_PER_MOVE: u64 = 8;
/// The root LP gives a bound worth having in a second at this size, and its time grows as the cube.
const NODES_BOUNDED_IN_A_SECOND: f64 = 250.0;
/// Up to this size it is always worth a try.
const ALWAYS_BOUNDED_NODES: usize = 100;

/// Gives the best answer that the time allows, on a network of any size: it returns as soon as it
/// has a proof, and otherwise at the limit, with a bound if one was within reach.
pub fn auto(
    problem: &Problem,
    parameters: &ExactParameters,
    proof: Option<&mut (dyn Write + Send)>,
    control: &Control,
) -> Result<Outcome, SolveError> {
    let time = control.time_left().unwrap_or(DEFAULT_TIME_LIMIT);
    let control = control.clone().with_time_limit(time);
    let nodes = problem.node_count();
    let searcher = Searcher::new(problem);
    let root_seconds = (nodes as f64 / NODES_BOUNDED_IN_A_SECOND).powi(3);
    if nodes > EXACT_MAX_NODES
        || (nodes > ALWAYS_BOUNDED_NODES && time.as_secs_f64() < root_seconds)
    {
        let found = searcher.search(&parameters.for_search(), &control)?;
        write_empty_proof(problem, proof)?;
        let bound = (found.total_power() == 0.0).then_some(0.0);
        return Ok(Outcome::new(problem, found.solution().clone(), bound, found.stop_reason())?);
    }

    let moves = match nodes {
        ..=EASY_NODES => first_search_moves(problem),
        _ => (nodes as u64).pow(3) / CUBE_PER_MOVE,
    };
    let searching = control.clone().with_time_limit(time.mul_f64(SEARCH_SHARE));
    let found = searcher.search(&parameters.for_search().with_work_budget(moves), &searching)?;
    if found.stop_reason() == StopReason::Interrupted {
        write_empty_proof(problem, proof)?;
        return Ok(found);
    }
    prove(problem, &searcher, found.solution().clone(), parameters.seed, proof, &control)
}
