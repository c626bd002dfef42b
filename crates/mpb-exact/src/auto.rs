//! The default method: search, then branch-and-cut where it can help.

use crate::dual::Dual;
use crate::dual::best::{best_dual, conclude};
use crate::dual::certify::PROOF_MAX_NODES;
use crate::exact::{EXACT_MAX_NODES, ensure_room, first_search_moves, prove};
use crate::parameters::ExactParameters;
use mpb_core::{Control, Outcome, Problem, SolveError};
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
/// has a proof, and otherwise at the limit, with a bound. Past
/// [`PROOF_MAX_NODES`], asking for a `proof` leaves the bound out, as the
/// checker could not confirm it.
pub fn auto(
    problem: &Problem,
    parameters: &ExactParameters,
    proof: Option<&mut (dyn Write + Send)>,
    control: &Control,
) -> Result<Outcome, SolveError> {
    let control = control.clone().with_default_time_limit(DEFAULT_TIME_LIMIT);
    let (nodes, searcher) = (problem.node_count(), Searcher::new(problem));
    if !is_in_reach_of_lp(problem, &control) {
        let first = searcher.first_tree(&control)?;
        control.report(first.total_power(), None);
        let dual = best_dual(problem, &searcher, first, &control);
        let moves = if dual.proves(first) {
            Some(0)
        } else {
            control.time_left().is_none().then_some(u64::MAX)
        };
        let mut search = parameters.for_search();
        search.work_budget = moves;
        let (listener, bound) = (control.clone(), dual.value);
        let searching = control
            .with_reserve(if proof.is_some() {
                proof_writing_time(problem, &dual)
            } else {
                Duration::ZERO
            })
            .with_listener(move |progress| listener.report(progress.total_power, Some(bound)));
        let found = searcher.search(&search, &searching)?;
        return conclude(problem, found.solution().clone(), &dual, found.stop_reason(), proof);
    }

    let moves = match nodes {
        ..=EASY_NODES => first_search_moves(problem),
        _ => (nodes as u64).pow(3) / CUBE_PER_MOVE,
    };
    let searching = control.with_share_of_time(SEARCH_SHARE);
    let found = searcher.search(&parameters.for_search().with_work_budget(moves), &searching)?;
    prove(problem, &searcher, found.solution().clone(), parameters.seed, (proof, None), &control)
}

/// Whether the root LP would give a better bound than dual ascent in the time, and fit in memory.
fn is_in_reach_of_lp(problem: &Problem, control: &Control) -> bool {
    let nodes = problem.node_count();
    let root_seconds = (nodes as f64 / NODES_BOUNDED_IN_A_SECOND).powi(3);
    let has_time = control.time_left().is_none_or(|time| time.as_secs_f64() >= root_seconds);
    nodes <= EXACT_MAX_NODES
        && (nodes <= ALWAYS_BOUNDED_NODES || has_time)
        && ensure_room(problem, control).is_ok()
}

/// A generous guess at the time that the proof of `dual` takes to write: a digit for every four
/// nodes of each cut, at 100 MB a second.
fn proof_writing_time(problem: &Problem, dual: &Dual) -> Duration {
    let digits = dual.cut_count() * problem.node_count() / 4;
    Duration::from_nanos(if problem.node_count() <= PROOF_MAX_NODES {
        10 * digits as u64
    } else {
        0
    })
}
