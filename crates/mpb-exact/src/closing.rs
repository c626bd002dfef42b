//! The search that ends a run with no proof, so that its tree is as good as `search` would find.

use crate::parameters::ExactParameters;
use mpb_core::{Control, OPTIMALITY_TOLERANCE, Outcome, Problem, SolveError, StopReason};
use mpb_heuristics::{SearchParameters, Searcher};
use std::time::Duration;

/// A search gains next to nothing after this long for each node.
const MOST_TIME_PER_NODE: Duration = Duration::from_millis(20);

/// `control`, but stopping in time for a closing search that has up to this `share` of the time.
pub(crate) fn before_closing(problem: &Problem, share: f64, control: &Control) -> Control {
    let time = control.time_left().unwrap_or_default().mul_f64(share);
    control.with_reserve(time.min(MOST_TIME_PER_NODE * problem.node_count() as u32))
}

/// Improves the tree of `outcome` for the rest of the time, if it was stopped for that.
pub(crate) fn close(
    searcher: &Searcher,
    parameters: &ExactParameters,
    outcome: Outcome,
    control: &Control,
) -> Result<Outcome, SolveError> {
    if outcome.stop_reason() != StopReason::TimeLimit || control.stop_reason().is_some() {
        return Ok(outcome);
    }
    let search = SearchParameters::default().with_seed(parameters.seed);
    let search = search.with_start(outcome.solution().clone());
    let bound = outcome.lower_bound().unwrap_or(0.0);
    let found = searcher.search(&search, &reporting_bound(bound, control))?;
    let is_proved = found.total_cost() * (1.0 - OPTIMALITY_TOLERANCE) <= bound;
    let cause = control.stop_reason().unwrap_or(StopReason::TimeLimit);
    let reason = if is_proved { StopReason::Finished } else { cause };
    Ok(outcome.improved(searcher.problem(), found.solution().clone(), reason)?)
}

/// `control` for a search whose totals are to be reported with a known `bound`.
pub(crate) fn reporting_bound(bound: f64, control: &Control) -> Control {
    let listener = control.clone();
    control.clone().with_listener(move |progress| listener.report(progress.total_cost, Some(bound)))
}
