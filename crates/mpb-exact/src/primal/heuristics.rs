//! Giving the primal heuristics a fixed share of a thread's effort. Effort is counted, not timed, so
//! that a run on one thread repeats.

use crate::model::{Model, Point, rounded};
use crate::primal::Incumbent;
use mpb_core::{Control, Random, SolveError};
use mpb_heuristics::{SearchParameters, Searcher};

/// For each node of the network, the LP effort that earns a heuristic one move. It comes to about a
/// fiftieth of the time for rounding, and as much for searching.
const EFFORT_PER_MOVE: u64 = 2_400;
/// Searches double in length between these many moves for each node.
const SHORTEST_SEARCH: u64 = 25;
const LONGEST_SEARCH: u64 = 2_000;
/// A good incumbent saves most at the start, so searches up to this length come this many times
/// as soon.
const EARLY_SEARCH: u64 = 200;
const EARLY_HASTE: u64 = 8;
/// A node is rounded up from a value drawn from here, so that nearly integral ones stay as they are.
const ROUNDING_POINT: std::ops::Range<f64> = 0.1..0.9;

pub(crate) struct Heuristics<'s, 'p> {
    model: &'s Model<'s>,
    searcher: &'s Searcher<'p>,
    incumbent: &'s Incumbent<'s>,
    /// The run's limits, with one thread and no listener.
    control: Control,
    random: Random,
    rounding_credit: u64,
    search_credit: u64,
    search_length: u64,
}

impl<'s, 'p> Heuristics<'s, 'p> {
    pub(crate) fn new(
        model: &'s Model,
        searcher: &'s Searcher<'p>,
        incumbent: &'s Incumbent,
        control: &Control,
        random: Random,
    ) -> Self {
        let control = control.clone().with_threads(1).with_listener(|_| {});
        Self {
            model,
            searcher,
            incumbent,
            control,
            random,
            rounding_credit: 0,
            search_credit: 0,
            search_length: SHORTEST_SEARCH,
        }
    }

    /// Spends what `effort` on the LP of `point` has earned.
    pub(crate) fn earn(&mut self, effort: u64, point: &Point) -> Result<(), SolveError> {
        let nodes = self.model.nodes as u64;
        let one_move_each = nodes * nodes * EFFORT_PER_MOVE;
        self.rounding_credit += effort;
        while self.rounding_credit >= one_move_each && self.control.stop_reason().is_none() {
            self.rounding_credit -= one_move_each;
            self.round(point);
        }
        self.search_credit += effort;
        let haste = if self.search_length <= EARLY_SEARCH { EARLY_HASTE } else { 1 };
        if haste * self.search_credit >= self.search_length * one_move_each {
            self.search(self.search_length)?;
            (self.search_credit, self.search_length) =
                (0, LONGEST_SEARCH.min(2 * self.search_length));
        }
        Ok(())
    }

    /// Uses time in which the thread has no subproblem to work on.
    pub(crate) fn fill_idle_time(&mut self) -> Result<(), SolveError> {
        self.search(SHORTEST_SEARCH)
    }

    /// Rounds `point` at random, repairs it, and anneals it for a move a node.
    fn round(&mut self, point: &Point) {
        if let Some(local) = self.searcher.local() {
            let powers = rounded(self.model, point, || self.random.within(ROUNDING_POINT));
            let moves = self.model.nodes as u64;
            self.incumbent.offer(local.improve(&powers, moves, &mut self.random, &self.control));
        }
    }

    fn search(&mut self, moves_per_node: u64) -> Result<(), SolveError> {
        if self.control.stop_reason().is_none() {
            let parameters = SearchParameters::default()
                .with_seed(self.random.below(usize::MAX) as u64)
                .with_start(self.incumbent.solution())
                .with_work_budget(moves_per_node * self.model.nodes as u64);
            let found = self.searcher.search(&parameters, &self.control)?;
            self.incumbent.offer(found.solution().clone());
        }
        Ok(())
    }
}
