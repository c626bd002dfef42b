//! Setting up the branch-and-cut, running its workers, and closing its proof.

use crate::branching::{Brancher, PseudoCosts};
use crate::checkpoint::{Line, Log, Resumed, Search, resume};
use crate::dual::ascent::ascend;
use crate::dual::best::{conclude, path_dual};
use crate::dual::classes::Classes;
use crate::model::Model;
use crate::parameters::ExactParameters;
use crate::primal::{Heuristics, Incumbent};
use crate::proof::Proof;
use crate::tree::{OpenList, Root, Subproblem, Worker};
use mpb_core::{Control, Outcome, Problem, Random, Solution, SolveError, StopReason, check};
use mpb_heuristics::Searcher;
use std::io::Write;

/// The most nodes that [`exact`] takes. Past a few hundred, expect a bound and not a proof.
pub const EXACT_MAX_NODES: usize = 1_000;

/// Networks up to this size are solved before other threads would have started.
const SOLO_NODES: usize = 30;
/// A bound on the threads started, whatever was asked for.
const MOST_THREADS: usize = 256;
/// The memory for the model and for each thread's LP, as measured at 1,000 nodes.
const BYTES_PER_LINK: usize = 85;
const BYTES_PER_LINK_AND_THREAD: usize = 20;

/// Finds an optimal solution and proves it, or, if `control` stops it first, returns the best
/// solution found and a valid bound. Either way, `proof` receives a proof of the bound, which
/// `mpb-proof` checks.
pub fn exact(
    problem: &Problem,
    parameters: &ExactParameters,
    mut proof: Option<&mut (dyn Write + Send)>,
    control: &Control,
) -> Result<Outcome, SolveError> {
    // The cheapest path to one destination proves itself, with no LP.
    if problem.destinations().count() > 1 {
        SolveError::unless_within(problem, "exact", EXACT_MAX_NODES)?;
        ensure_room(problem, control)?;
    }
    let (searcher, mut search) = (Searcher::new(problem), parameters.for_search());
    let mut checkpoint = None;
    if let Some(path) =
        parameters.checkpoint.as_ref().filter(|_| problem.node_count() <= EXACT_MAX_NODES)
    {
        search.start.iter().try_for_each(|start| check(problem, start))?;
        let Resumed { log, best, search: begun } = resume(path, problem, &mut proof)?;
        let starts = best.into_iter().chain(search.start.take());
        search.start = starts.min_by(|a, b| a.total_power().total_cmp(&b.total_power()));
        if let (Some(begun), Some(best)) = (begun, &search.start) {
            let best = Solution::from_parents(problem, best.parents());
            return branch_and_cut(
                begun,
                &searcher,
                best,
                parameters.seed,
                Proof::new(proof, Some(log)),
                control,
            );
        }
        checkpoint = Some(log);
    }
    let first = searcher.search(&search.with_work_budget(first_search_moves(problem)), control)?;
    prove(
        problem,
        &searcher,
        first.solution().clone(),
        parameters.seed,
        (proof, checkpoint),
        control,
    )
}

/// The length of the search for a first incumbent. It is short, as many networks are proved at
/// the root; on the others the workers soon search more.
pub(crate) fn first_search_moves(problem: &Problem) -> u64 {
    const FOURTH_POWER_PER_MOVE: u64 = 24_000;
    const MOST_MOVES_PER_NODE: u64 = 100;
    let nodes = problem.node_count() as u64;
    (nodes.saturating_pow(4) / FOURTH_POWER_PER_MOVE).min(MOST_MOVES_PER_NODE * nodes)
}

/// Refuses a problem whose root LP will not fit in memory.
pub(crate) fn ensure_room(problem: &Problem, control: &Control) -> Result<(), SolveError> {
    let threads = control.threads().min(MOST_THREADS);
    SolveError::unless_room(problem, "exact", BYTES_PER_LINK + BYTES_PER_LINK_AND_THREAD * threads)
}

/// Bounds the incumbent `first`, by branch-and-cut if dual ascent leaves a gap.
pub(crate) fn prove(
    problem: &Problem,
    searcher: &Searcher,
    first: Solution,
    seed: u64,
    (proof, checkpoint): (Option<&mut (dyn Write + Send)>, Option<Log>),
    control: &Control,
) -> Result<Outcome, SolveError> {
    let mut dual = path_dual(problem, searcher, control);
    if !dual.proves(&first)
        && problem.node_count() <= EXACT_MAX_NODES
        && let Some(classes) = Classes::new(problem, first.total_power(), control)
    {
        dual = dual.or_better(ascend(problem, &classes, control));
    }
    if !dual.proves(&first) && control.stop_reason().is_none() {
        let model = Model::new(problem, &first);
        let root = Root::new(&model, &dual, control);
        // A root that was cut short would weaken every later run of a checkpoint.
        if control.stop_reason().is_none() {
            let proof = Proof::new(proof, checkpoint);
            let (cutoff, open) = (model.first_cutoff, vec![root.open(&model, &proof)?]);
            let search = Search { model, cutoff, open, next_number: 1, outside: None };
            return branch_and_cut(search, searcher, first, seed, proof, control);
        }
    }
    if let Some(mut log) = checkpoint {
        log.append(&Line::Tree { cutoff: u64::MAX, powers: first.powers().to_vec() })?;
        log.save(false)?;
    }
    conclude(problem, first, &dual, control.stop_reason().unwrap_or(StopReason::Finished), proof)
}

fn branch_and_cut(
    Search { model, cutoff, open, next_number, outside }: Search,
    searcher: &Searcher,
    best: Solution,
    seed: u64,
    proof: Proof,
    control: &Control,
) -> Result<Outcome, SolveError> {
    let incumbent = Incumbent::new(&model, best, cutoff);
    let threads = if model.nodes <= SOLO_NODES { 1 } else { control.threads().min(MOST_THREADS) };
    let open = OpenList::new(&model, open, next_number, threads).with_outside(outside);
    let mut random = Random::new(seed);
    let pseudo_costs = [(); 2].map(|()| PseudoCosts::new(&model));
    let work = |number, random| {
        let brancher = Brancher::new(&model, control, &pseudo_costs);
        let heuristics = Heuristics::new(&model, searcher, &incumbent, control, random);
        Worker::new(number, &model, &open, &incumbent, &proof, control, (heuristics, brancher))
            .run()
    };
    std::thread::scope(|scope| {
        let helpers = (1..threads).map(|number| (number, random.fork()));
        let helpers: Vec<_> =
            helpers.map(|(number, random)| scope.spawn(move || work(number, random))).collect();
        let own = work(0, random.fork());
        let joined = helpers
            .into_iter()
            .map(|helper| helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        joined.fold(own, Result::and)
    })?;

    let weight = open.weight(model.unit, incumbent.cutoff());
    let open = open.into_subproblems();
    proof.finish(&incumbent, &open, weight)?;
    let is_unfinished = |it: &Subproblem| model.unit.round_up(it.bound) < incumbent.cutoff();
    let reason = control.stop_reason().filter(|_| open.iter().any(is_unfinished));
    let (bound, reason) = (model.unit.power_of(weight), reason.unwrap_or(StopReason::Finished));
    Ok(Outcome::new(model.problem, incumbent.solution(), Some(bound), reason)?)
}
