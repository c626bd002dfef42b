//! The best bound that can be had without an LP, and an outcome that rests on it.

use crate::dual::ascent::ascend;
use crate::dual::certify::{PROOF_MAX_NODES, certify};
use crate::dual::classes::{self, Classes};
use crate::dual::packing::pack;
use crate::dual::{Dual, reweigh};
use mpb_core::{
    Control, Outcome, Problem, Solution, SolveError, Statistics, StopReason, ensure_memory,
};
use mpb_heuristics::Searcher;
use std::io::Write;

struct Tuning {
    /// The shortest paths, which the search needs too, may take this share of the time.
    path_share: f64,
    /// The packing bound, and then dual ascent, may take these shares of what is left.
    packing_share: f64,
    ascent_share: f64,
}

const TUNING: Tuning = Tuning { path_share: 0.2, packing_share: 0.35, ascent_share: 0.3 };

/// The path to the farthest destination, or as much of it as `control` allows.
pub(crate) fn path_dual(problem: &Problem, searcher: &Searcher, control: &Control) -> Dual {
    Dual::of_paths(problem, searcher.shortest_paths(control))
}

/// The best of the bounds that fit in a part of the time, given the solution `first`.
pub(crate) fn best_dual(
    problem: &Problem,
    searcher: &Searcher,
    first: &Solution,
    control: &Control,
) -> Dual {
    let nodes = problem.node_count();
    let ceiling = first.total_cost();
    let mut dual = path_dual(problem, searcher, &control.with_share_of_time(TUNING.path_share));
    if !dual.proves(first) {
        let packing = pack(
            problem,
            ceiling,
            nodes <= PROOF_MAX_NODES,
            &control.with_share_of_time(TUNING.packing_share),
        );
        dual = dual.or_better(packing.unwrap_or_default());
    }
    let has_room = || ensure_memory("", classes::BYTES_PER_LINK * nodes * nodes).is_ok();
    let control = control.with_share_of_time(TUNING.ascent_share);
    if !dual.proves(first)
        && nodes <= classes::MAX_NODES
        && has_room()
        && let Some(classes) = Classes::new(problem, ceiling, &control)
    {
        let mut ascended = ascend(problem, &classes, &control);
        reweigh::improve(&mut ascended, &classes, ceiling, &control);
        dual = dual.or_better(ascended);
    }
    dual
}

/// The outcome of `solution` with the bound of `dual`, whose proof goes to `proof`. The method
/// stopped for `reason`, unless that proves it optimal.
pub(crate) fn conclude(
    problem: &Problem,
    solution: Solution,
    dual: &Dual,
    reason: StopReason,
    proof: Option<&mut (dyn Write + Send)>,
) -> Result<Outcome, SolveError> {
    let reason = if dual.proves(&solution) { StopReason::Finished } else { reason };
    let outcome = Outcome::new(problem, solution, certify(problem, dual, proof)?, reason)?;
    let mut statistics = Statistics::default();
    statistics.root_bound = outcome.lower_bound();
    Ok(outcome.with_statistics(Some(statistics)))
}
