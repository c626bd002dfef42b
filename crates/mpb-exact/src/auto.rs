//! The default method: search, then branch-and-cut where it can help.

mod tentative;

use crate::closing::reporting_bound;
use crate::dual::Dual;
use crate::dual::best::{best_dual, conclude, dual_under_requirement, path_dual};
use crate::dual::certify::PROOF_MAX_NODES;
use crate::exact::{ensure_room, mean_of_sample, moves_for_size, prove};
use crate::model::EXACT_MAX_NODES;
use crate::parameters::ExactParameters;
use crate::tree::BranchAndCut;
use mpb_core::{Control, Link, Outcome, Problem, SolveError, solve_reduced};
use mpb_heuristics::Searcher;
use std::io::Write;
use std::time::{Duration, Instant};

/// How long [`auto`] runs when its control sets no limit.
#[doc(hidden)]
pub const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(10);

struct Tuning {
    /// The share of the time that the search may take before branch-and-cut starts.
    search_share: f64,
    /// After this share of the time the run may well end with no proof, so the tree gets about as
    /// much effort as the bound.
    hopeful_share: f64,
    /// The root LP gives a bound worth having in a second at this size, if every link exists. Its
    /// time grows as the nodes times the links.
    nodes_bounded_in_a_second: f64,
    /// Its rows take time for every node, so each counts as having at least this many links.
    least_links_per_node: usize,
    /// Up to this size it is always worth a try.
    always_bounded_nodes: usize,
    /// The shortest paths, which the search needs too, may take this share of the time.
    path_share: f64,
    /// The annealing of a cover gains most in its first moments. So unless there is time for this
    /// many first trees, the other bounds are sought as if there were only this share of it.
    ample_first_trees: u32,
    hurried_share: f64,
}

const TUNING: Tuning = Tuning {
    search_share: 0.25,
    hopeful_share: 0.15,
    nodes_bounded_in_a_second: 250.0,
    least_links_per_node: 60,
    always_bounded_nodes: 100,
    path_share: 0.2,
    ample_first_trees: 10,
    hurried_share: 0.4,
};

/// Gives the best answer that the time allows, on a network of any size: it returns as soon as it
/// has a proof, and otherwise at the limit, with a bound. The limit is 10 s unless `control` sets
/// one. Past [`PROOF_MAX_NODES`], asking for a `proof` leaves the bound out, as the checker could
/// not confirm it.
pub fn auto(
    problem: &Problem,
    parameters: &ExactParameters,
    proof: Option<&mut (dyn Write + Send)>,
    control: &Control,
) -> Result<Outcome, SolveError> {
    solve_reduced(problem, parameters.start.as_ref(), control, |problem, start, control| {
        auto_reduced(problem, &ExactParameters { start, ..parameters.clone() }, proof, control)
    })
}

fn auto_reduced(
    problem: &Problem,
    parameters: &ExactParameters,
    proof: Option<&mut (dyn Write + Send)>,
    control: &Control,
) -> Result<Outcome, SolveError> {
    let control = control.clone().with_default_time_limit(DEFAULT_TIME_LIMIT);
    let searcher = Searcher::new(problem);
    let searching = control.with_share_of_time(TUNING.search_share);
    let nodes = problem.node_count();
    let is_in_reach = is_in_reach_of_lp(problem, nodes, &control);
    let is_large = nodes as f64 > TUNING.nodes_bounded_in_a_second;
    if is_large && nodes <= EXACT_MAX_NODES && !problem.has_requirement() {
        let links_each = mean_of_sample(problem, <[Link]>::len).max(TUNING.least_links_per_node);
        let is_worth_a_try = is_in_reach_of_lp(problem, links_each, &control);
        if is_worth_a_try && (!is_in_reach || searcher.is_cover(&searching)) {
            return tentative::solve(&searcher, parameters, proof, &control);
        }
    }
    if !is_in_reach {
        return without_lp(&searcher, parameters, proof, &control);
    }
    let mut solver = BranchAndCut::new(&searcher, parameters, &control);
    let hopeful_time = control.time_left().map(|time| time.mul_f64(TUNING.hopeful_share));
    solver.eager_from = hopeful_time.and_then(|time| Instant::now().checked_add(time));
    let moves = moves_for_size(problem);
    let found = searcher.search(&parameters.for_search().with_work_budget(moves), &searching)?;
    prove(problem, &solver, found.solution(), proof, None)
}

/// Takes the best bound that needs no LP, and searches for the rest of the time.
fn without_lp(
    searcher: &Searcher,
    parameters: &ExactParameters,
    proof: Option<&mut (dyn Write + Send)>,
    control: &Control,
) -> Result<Outcome, SolveError> {
    let problem = searcher.problem();
    let started = Instant::now();
    let first = searcher.first_tree(control)?;
    control.report(first.total_cost(), None);
    let ample_time = TUNING.ample_first_trees * started.elapsed();
    let bounding = &control.with_reserve(searcher.reserve());
    let dual = dual_under_requirement(searcher, proof.is_some(), bounding, |searcher| {
        let path = path_dual(searcher, &bounding.with_share_of_time(TUNING.path_share));
        let is_short = bounding.time_left().is_some_and(|time| time < ample_time);
        let is_hurried = is_short && searcher.is_cover(bounding);
        let share = if is_hurried { TUNING.hurried_share } else { 1.0 };
        best_dual(searcher, first, path, &bounding.with_share_of_time(share))
    });
    dual.announce(first, control);

    let mut search = parameters.for_search();
    if dual.proves(first) {
        search.work_budget = Some(0);
    } else if control.time_left().is_none() {
        search.work_budget = Some(u64::MAX);
    }
    let reserve = if proof.is_some() { proof_writing_time(problem, &dual) } else { Duration::ZERO };
    let searching = reporting_bound(dual.safe_value(), &control.with_reserve(reserve));
    let found = searcher.search(&search, &searching)?;
    log::info!("best tree {}", found.total_cost() + control.fixed_cost());
    conclude(problem, found.solution().clone(), &dual, found.stop_reason(), proof)
}

/// Whether the root LP would give a better bound than dual ascent in the time, and fit in memory,
/// if each node has so many links.
fn is_in_reach_of_lp(problem: &Problem, links_each: usize, control: &Control) -> bool {
    let nodes = problem.node_count();
    let work = (nodes as f64).powi(2) * links_each as f64;
    let root_seconds = work / TUNING.nodes_bounded_in_a_second.powi(3);
    let has_time = control.time_left().is_none_or(|time| time.as_secs_f64() >= root_seconds);
    nodes <= EXACT_MAX_NODES
        && (nodes <= TUNING.always_bounded_nodes || has_time)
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
