//! The method `exact`: a first tree, a first bound, and the branch-and-cut if they leave a gap.

use crate::checkpoint::{Line, Resumed, Saver, resume};
use crate::closing::{before_closing, close};
use crate::dual::Dual;
use crate::dual::ascent::ascend;
use crate::dual::best::{conclude, dual_under_requirement, path_dual};
use crate::dual::classes::Classes;
use crate::frontier::Search;
use crate::model::{EXACT_MAX_NODES, Model};
use crate::parameters::ExactParameters;
use crate::tree::{BranchAndCut, MOST_THREADS, Proof, Root};
use mpb_core::{
    Control, Link, Outcome, Problem, Solution, SolveError, StopReason, check, solve_reduced,
};
use mpb_heuristics::Searcher;
use std::io::Write;

/// The memory for the model, for each thread and for the root's LPs, as measured at 600 to 1,000
/// nodes.
const BYTES_PER_LINK: usize = 85;
const BYTES_PER_LINK_AND_THREAD: usize = 20;
const BYTES_PER_LEVEL: usize = 800;
/// The links and levels are estimated from about so many nodes.
const SAMPLED_NODES: usize = 16;
/// The share of a time limit that is kept for a search, in case there is no proof by then.
const CLOSING_SHARE: f64 = 0.25;

/// Finds an optimal solution and proves it, or, if `control` stops it first, returns the best
/// solution found and a valid bound. Either way, `proof` receives a proof of the bound, which
/// `mpb-proof` checks. If the checkpoint cannot be written, the search stops, and the outcome has
/// the cause among its [write errors](Outcome::write_errors).
pub fn exact(
    problem: &Problem,
    parameters: &ExactParameters,
    proof: Option<&mut (dyn Write + Send)>,
    control: &Control,
) -> Result<Outcome, SolveError> {
    solve_reduced(problem, parameters.start.as_ref(), control, |problem, start, control| {
        exact_reduced(problem, &ExactParameters { start, ..parameters.clone() }, proof, control)
    })
}

fn exact_reduced(
    problem: &Problem,
    parameters: &ExactParameters,
    mut proof: Option<&mut (dyn Write + Send)>,
    control: &Control,
) -> Result<Outcome, SolveError> {
    // The cheapest path to one destination proves itself, with no LP.
    if problem.destinations().count() > 1 || problem.has_requirement() {
        SolveError::unless_within(problem, "exact", EXACT_MAX_NODES)?;
        ensure_room(problem, control)?;
    }
    let control = &control.clone().for_one_run();
    let searcher = Searcher::new(problem);
    let mut first_search = parameters.for_search().with_work_budget(first_search_moves(problem));
    let path = parameters.checkpoint.as_ref().filter(|_| problem.node_count() <= EXACT_MAX_NODES);
    let Some(path) = path else {
        let proving = before_closing(problem, CLOSING_SHARE, control);
        let solver = BranchAndCut::new(&searcher, parameters, &proving);
        let first = searcher.search(&first_search, control)?;
        let outcome = prove(problem, &solver, first.solution(), proof, None)?;
        return close(&searcher, parameters, outcome, control);
    };

    let solver = BranchAndCut::new(&searcher, parameters, control);
    if let Some(start) = &parameters.start {
        check(problem, start)?;
    }
    let Resumed { log, best, search } = resume(path, problem, &mut proof)?;
    let checkpoint = Saver::new(log, control);
    let starts = best.into_iter().chain(parameters.start.clone());
    first_search.start = starts.min_by(|a, b| a.total_cost().total_cmp(&b.total_cost()));
    let outcome = if let Some(search) = search
        && let Some(best) = &first_search.start
    {
        log::info!("resumed, with {} subproblems open", search.open.len());
        let best = best.tightened(problem);
        solver.solve(search, best, Proof::new(proof, Some(&checkpoint)))?
    } else {
        let first = searcher.search(&first_search, control)?;
        prove(problem, &solver, first.solution(), proof, Some(&checkpoint))?
    };
    Ok(checkpoint.with_any_error(outcome))
}

/// The length of the search for a first incumbent. It is short, as many networks are proved at
/// the root; on the others the workers soon search more.
pub(crate) fn first_search_moves(problem: &Problem) -> u64 {
    const MOST_MOVES_PER_NODE: u64 = 100;
    moves_for_size(problem).min(MOST_MOVES_PER_NODE * problem.node_count() as u64)
}

/// A search that grows with the fourth power of the nodes: a few hundred moves at 50 nodes, where a
/// proof comes at once, and a million at 400, where none will. A requirement makes proofs harder,
/// and gets some moves for each node at any size.
pub(crate) fn moves_for_size(problem: &Problem) -> u64 {
    const FOURTH_COST_PER_MOVE: u64 = 24_000;
    const LEAST_MOVES_PER_NODE: u64 = 30;
    let nodes = problem.node_count() as u64;
    let least = if problem.has_requirement() { LEAST_MOVES_PER_NODE * nodes } else { 0 };
    least.max(nodes.saturating_pow(4) / FOURTH_COST_PER_MOVE)
}

/// Refuses a problem whose root LP will not fit in memory.
pub(crate) fn ensure_room(problem: &Problem, control: &Control) -> Result<(), SolveError> {
    let threads = control.threads().min(MOST_THREADS);
    let levels = mean_of_sample(problem, |links| links.chunk_by(|a, b| a.cost == b.cost).count());
    let for_levels = BYTES_PER_LEVEL * levels / problem.node_count();
    let bytes_per_link = BYTES_PER_LINK + BYTES_PER_LINK_AND_THREAD * threads + for_levels;
    SolveError::unless_room(problem, "exact", bytes_per_link)
}

/// The mean `count` of the sorted links of some nodes.
pub(crate) fn mean_of_sample(problem: &Problem, count: impl Fn(&[Link]) -> usize) -> usize {
    let sample = problem.nodes().step_by(problem.node_count().div_ceil(SAMPLED_NODES));
    let counts: Vec<usize> =
        sample.map(|node| count(&problem.links_within(node, f64::INFINITY))).collect();
    counts.iter().sum::<usize>() / counts.len()
}

/// Bounds the incumbent `first`, by branch-and-cut if dual ascent leaves a gap.
pub(crate) fn prove(
    problem: &Problem,
    solver: &BranchAndCut,
    first: &Solution,
    proof: Option<&mut (dyn Write + Send)>,
    checkpoint: Option<&Saver>,
) -> Result<Outcome, SolveError> {
    let control = solver.control;
    // A start may have costs that were rounded to just below its links.
    let first = first.tightened(problem);
    let dual = dual_under_requirement(solver.searcher, true, control, |searcher| {
        first_dual(searcher, &first, control)
    });
    dual.announce(&first, control);
    if !dual.settles(&first) && control.stop_reason().is_none() {
        let model = Model::new(problem, &first);
        let root = Root::new(&model, &dual, control);
        // A root that was cut short would weaken every later run of a checkpoint.
        if control.stop_reason().is_none() {
            let proof = Proof::new(proof, checkpoint);
            let open = vec![root.open(&model, &proof)?];
            let cutoff = model.first_cutoff;
            let search = Search { model, cutoff, open, next_number: 1, outside: None };
            return solver.solve(search, first, proof);
        }
    }
    let reason = control.stop_reason().unwrap_or(StopReason::Finished);
    let outcome = conclude(problem, first, &dual, reason, proof)?;
    if let Some(checkpoint) = checkpoint {
        checkpoint.append(&Line::Dual(outcome.lower_bound().unwrap_or(0.0)));
        let costs = outcome.solution().costs().to_vec();
        checkpoint.finish(&Line::Tree { cutoff: u64::MAX, costs });
    }
    Ok(outcome)
}

/// The path to the farthest destination, or dual ascent if that does not settle `first`.
fn first_dual(searcher: &Searcher, first: &Solution, control: &Control) -> Dual {
    let problem = searcher.problem();
    let path = path_dual(searcher, control);
    if !path.settles(first)
        && problem.node_count() <= EXACT_MAX_NODES
        && let Some(classes) = Classes::new(problem, first.total_cost(), control)
    {
        return path.or_better(ascend(problem, &classes, control));
    }
    path
}
