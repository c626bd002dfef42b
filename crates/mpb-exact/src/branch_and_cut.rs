//! Setting up the branch-and-cut, running its workers, and closing its proof.

use crate::bounding::{conclude, path_dual};
use crate::dual::ascent::ascend;
use crate::dual::classes::Classes;
use crate::heuristics::Heuristics;
use crate::incumbent::Incumbent;
use crate::model::Model;
use crate::open_list::OpenList;
use crate::parameters::ExactParameters;
use crate::proof::Proof;
use crate::root::root;
use crate::worker::Worker;
use mpb_core::{Control, Outcome, Problem, Random, Solution, SolveError, StopReason};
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
    proof: Option<&mut (dyn Write + Send)>,
    control: &Control,
) -> Result<Outcome, SolveError> {
    // The cheapest path to one destination proves itself, with no LP.
    if problem.destinations().count() > 1 {
        SolveError::unless_within(problem, "exact", EXACT_MAX_NODES)?;
        ensure_room(problem, control)?;
    }
    let searcher = Searcher::new(problem);
    let search = parameters.for_search().with_work_budget(first_search_moves(problem));
    let first = searcher.search(&search, control)?.solution().clone();
    prove(problem, &searcher, first, parameters.seed, proof, control)
}

/// The length of the search for a first incumbent. The harder the proof, the more a good one is
/// worth: this keeps it near a tenth of the proof's time, until that is out of reach anyway.
pub(crate) fn first_search_moves(problem: &Problem) -> u64 {
    const FOURTH_POWER_PER_MOVE: u64 = 12_000;
    const MOST_MOVES_PER_NODE: u64 = 100;
    let nodes = problem.node_count() as u64;
    (nodes.pow(4) / FOURTH_POWER_PER_MOVE).min(MOST_MOVES_PER_NODE * nodes)
}

/// Refuses a problem whose root LP will not fit in memory.
pub(crate) fn ensure_room(problem: &Problem, control: &Control) -> Result<(), SolveError> {
    let threads = control.threads().min(MOST_THREADS);
    SolveError::unless_room(problem, "exact", BYTES_PER_LINK + BYTES_PER_LINK_AND_THREAD * threads)
}

/// Branch-and-cut from the incumbent `first`.
pub(crate) fn prove(
    problem: &Problem,
    searcher: &Searcher,
    first: Solution,
    seed: u64,
    proof: Option<&mut (dyn Write + Send)>,
    control: &Control,
) -> Result<Outcome, SolveError> {
    let mut dual = path_dual(problem, searcher, control);
    if !dual.proves(&first)
        && problem.node_count() <= EXACT_MAX_NODES
        && let Some(classes) = Classes::new(problem, first.total_power(), control)
    {
        dual = dual.or_better(ascend(problem, &classes, control));
    }
    if dual.proves(&first) || control.stop_reason().is_some() {
        let reason = control.stop_reason().unwrap_or(StopReason::Finished);
        return conclude(problem, first, &dual, reason, proof);
    }

    let model = Model::new(problem, &first);
    let proof = Proof::begin(&model, proof)?;
    let incumbent = Incumbent::new(&model, first);
    let threads = if model.nodes <= SOLO_NODES { 1 } else { control.threads().min(MOST_THREADS) };
    let root = root(&model, &dual, &proof)?;
    let open = OpenList::new(&model, root, threads);
    let mut random = Random::new(seed);
    let mut worker = |number| {
        let heuristics = Heuristics::new(&model, searcher, &incumbent, control, random.fork());
        Worker::new(number, &model, &open, &incumbent, &proof, control, heuristics)
    };
    std::thread::scope(|scope| {
        let helpers: Vec<_> =
            (1..threads).map(&mut worker).map(|w| scope.spawn(move || w.run())).collect();
        let own = worker(0).run();
        let joined = helpers
            .into_iter()
            .map(|helper| helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        joined.fold(own, Result::and)
    })?;

    let open = open.into_subproblems();
    let weight = proof.finish(&open, incumbent.cutoff())?;
    let finished = weight == incumbent.cutoff();
    let reason = control.stop_reason().filter(|_| !finished).unwrap_or(StopReason::Finished);
    Ok(Outcome::new(problem, incumbent.solution(), Some(model.unit.power_of(weight)), reason)?)
}
