//! The best bound that can be had without an LP, and an outcome that rests on it.

use crate::dual::ascent::ascend;
use crate::dual::certify::{PROOF_MAX_NODES, certify};
use crate::dual::classes::{self, Classes};
use crate::dual::local::local_dual;
use crate::dual::packing::pack;
use crate::dual::way_back::way_back_dual;
use crate::dual::{Dual, reweigh};
use mpb_core::{
    Control, Outcome, Problem, Solution, SolveError, Statistics, StopReason, Traffic, ensure_memory,
};
use mpb_heuristics::{Searcher, spanning_tree};
use std::io::Write;

struct Tuning {
    /// The local or the packing bound, and then dual ascent, may take these shares of the time that
    /// is left.
    local_share: f64,
    packing_share: f64,
    ascent_share: f64,
    /// Dual ascent takes this share after the local bound, which it seldom beats.
    ascent_share_after_local: f64,
    /// Its cuts are then reweighed only if they have given this share of the local bound.
    promising_share: f64,
    /// The bound of the answers may take this share.
    back_share: f64,
}

const TUNING: Tuning = Tuning {
    local_share: 0.25,
    packing_share: 0.35,
    ascent_share: 0.3,
    ascent_share_after_local: 0.2,
    promising_share: 0.75,
    back_share: 0.5,
};

/// What `find` gives for the problem of `searcher`, or for its relaxed problem if it has a
/// requirement. If destinations must answer, the bound of their answers may take its place, and
/// that has its cuts only if they are `to_be_proved`.
pub(crate) fn dual_under_requirement(
    searcher: &Searcher,
    to_be_proved: bool,
    control: &Control,
    find: impl FnOnce(&Searcher) -> Dual,
) -> Dual {
    let problem = searcher.problem();
    if !problem.has_requirement() {
        return find(searcher);
    }
    let relaxed = problem.relaxed();
    let searcher = Searcher::new(&relaxed);
    if problem.options().traffic == Traffic::Broadcast {
        return find(&searcher);
    }
    let back = way_back_dual(problem, to_be_proved, &control.with_share_of_time(TUNING.back_share));
    // No bound on the relaxed problem is above one of its trees.
    if back.value >= spanning_tree(&relaxed).total_cost() {
        return back;
    }
    back.or_better(find(&searcher))
}

/// The path to the farthest destination, or as much of it as `control` allows.
pub(crate) fn path_dual(searcher: &Searcher, control: &Control) -> Dual {
    Dual::of_paths(searcher.problem(), searcher.shortest_paths(control))
}

/// The best of `path` and the bounds that fit in a part of the time, given the solution `first`.
pub(crate) fn best_dual(
    searcher: &Searcher,
    first: &Solution,
    path: Dual,
    control: &Control,
) -> Dual {
    let problem = searcher.problem();
    let nodes = problem.node_count();
    let ceiling = first.total_cost();
    let mut dual = path;
    if dual.proves(first) {
        return dual;
    }

    let to_be_proved = nodes <= PROOF_MAX_NODES;
    let local_control = control.with_share_of_time(TUNING.local_share);
    let mut ascent_share = TUNING.ascent_share;
    let mut promising = 0.0;
    if let Some(graph) = searcher.transmissions(&local_control) {
        let local = local_dual(graph, ceiling, to_be_proved, &local_control);
        ascent_share = TUNING.ascent_share_after_local;
        promising = TUNING.promising_share * local.value;
        dual = dual.or_better(local);
    } else {
        let control = control.with_share_of_time(TUNING.packing_share);
        dual = dual.or_better(pack(problem, ceiling, to_be_proved, &control).unwrap_or_default());
    }

    let has_room = || ensure_memory("", classes::BYTES_PER_LINK * nodes * nodes).is_ok();
    let control = control.with_share_of_time(ascent_share);
    if !dual.proves(first)
        && nodes <= classes::MAX_NODES
        && has_room()
        && let Some(classes) = Classes::new(problem, ceiling, &control)
    {
        let mut ascended = ascend(problem, &classes, &control);
        if ascended.value >= promising {
            reweigh::improve(&mut ascended, &classes, ceiling, &control);
        }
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
