//! The time and the moves that a search may spend, and the threads that spend them.

use mpb_core::{Control, Random, SolveError, StopReason};
use rayon::prelude::*;
use std::time::Duration;

/// More threads than a round has tasks would only idle.
const MOST_THREADS: usize = 64;
/// Fewer moves than this are over before other threads would have started.
const LEAST_SHARED_MOVES: u64 = 1_000;

/// It is spent when its control stops, or when its moves have been made. With a limit on the moves,
/// the threads do not affect the answer.
pub(crate) struct Budget<'c> {
    pub(crate) control: &'c Control,
    /// The time that there was when it began to count, and the time that it keeps back.
    time: Option<Duration>,
    reserve: Duration,
    moves: Option<u64>,
    moves_made: u64,
    /// Only a total below this is news to the listener.
    best_reported: f64,
    pool: Option<rayon::ThreadPool>,
}

impl<'c> Budget<'c> {
    /// A budget for one thread.
    pub(crate) fn new(moves: Option<u64>, control: &'c Control) -> Self {
        Self {
            control,
            time: control.time_left(),
            reserve: Duration::ZERO,
            moves,
            moves_made: 0,
            best_reported: f64::INFINITY,
            pool: None,
        }
    }

    /// The same budget, for at most so many `threads`.
    pub(crate) fn with_threads(self, threads: usize) -> Result<Self, SolveError> {
        if threads == 1 || self.moves.is_some_and(|moves| moves < LEAST_SHARED_MOVES) {
            return Ok(self);
        }
        match rayon::ThreadPoolBuilder::new().num_threads(threads.min(MOST_THREADS)).build() {
            Ok(pool) => Ok(Self { pool: Some(pool), ..self }),
            Err(error) => Err(SolveError::Failed(format!("cannot start threads: {error}"))),
        }
    }

    /// Keeps some of the time back, and counts the rest from now.
    pub(crate) fn reserve(&mut self, time: Duration) {
        self.reserve = time;
        self.count_time_from_now();
    }

    /// Leaves the time that is gone out of the shares that are spent.
    pub(crate) fn count_time_from_now(&mut self) {
        self.time = self.time_left();
    }

    fn time_left(&self) -> Option<Duration> {
        Some(self.control.time_left()?.saturating_sub(self.reserve))
    }

    pub(crate) fn moves_made(&self) -> u64 {
        self.moves_made
    }

    fn moves_left(&self) -> Option<u64> {
        Some(self.moves?.saturating_sub(self.moves_made))
    }

    pub(crate) fn spend(&mut self, moves: u64) {
        self.moves_made += moves;
    }

    /// The share of the moves that is gone if they are limited, since that repeats exactly.
    /// Otherwise the share of the time.
    pub(crate) fn share_spent(&self) -> f64 {
        match self.moves {
            Some(moves) => self.moves_made as f64 / moves as f64,
            None => self.share_of_time_spent(),
        }
    }

    pub(crate) fn share_of_time_spent(&self) -> f64 {
        match self.time.zip(self.time_left()) {
            Some((time, left)) => 1.0 - left.as_secs_f64() / time.as_secs_f64(),
            None => 0.0,
        }
    }

    /// Why the search should stop now, if it should.
    pub(crate) fn stop_reason(&self) -> Option<StopReason> {
        if let Some(reason) = self.control.stop_reason() {
            Some(reason)
        } else if self.time_left() == Some(Duration::ZERO) {
            Some(StopReason::TimeLimit)
        } else if self.moves_left() == Some(0) {
            Some(StopReason::WorkLimit)
        } else {
            None
        }
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.stop_reason().is_some()
    }

    /// Tells the listener of `total`, if it is the best so far.
    pub(crate) fn report(&mut self, total: f64) {
        if total < self.best_reported {
            self.best_reported = total;
            self.control.report(total, None);
        }
    }

    /// Runs as many of `tasks` as the budget allows, at `moves_each`, and gives their results in
    /// order. Every task has a random stream of its own, drawn beforehand.
    pub(crate) fn run<T: Send, R: Send>(
        &mut self,
        tasks: impl IntoIterator<Item = T>,
        moves_each: u64,
        random: &mut Random,
        run: impl Fn(T, &mut Random) -> R + Sync,
    ) -> Vec<R> {
        let affordable = match self.moves_left() {
            Some(left) if moves_each > 0 => left.div_ceil(moves_each),
            _ => u64::MAX,
        };
        let tasks = tasks.into_iter().take(usize::try_from(affordable).unwrap_or(usize::MAX));
        let tasks: Vec<_> = tasks.map(|task| (task, random.fork())).collect();
        self.spend(moves_each * tasks.len() as u64);
        let control = self.control;
        let run_in_time = |(task, mut random)| match control.stop_reason() {
            Some(_) => None,
            None => Some(run(task, &mut random)),
        };
        match &self.pool {
            Some(pool) => pool.install(|| {
                tasks.into_par_iter().with_max_len(1).filter_map(run_in_time).collect()
            }),
            None => tasks.into_iter().filter_map(run_in_time).collect(),
        }
    }

    /// Calls `run` on each of up to `most_threads`, with a budget of all that is left. If the moves
    /// are limited it is called only once, and `moves_per_unit` of its moves count as one here.
    pub(crate) fn run_side_by_side<R: Send>(
        &mut self,
        most_threads: usize,
        moves_per_unit: u64,
        random: &mut Random,
        run: impl Fn(&mut Budget, &mut Random) -> R + Sync,
    ) -> Vec<R> {
        let Self { control, best_reported, .. } = *self;
        let moves = self.moves_left().map(|left| left.saturating_mul(moves_per_unit));
        let count = match &self.pool {
            Some(pool) if moves.is_none() => pool.current_num_threads().min(most_threads),
            _ => 1,
        };
        let runs = self.run(0..count, 0, random, |_, random| {
            let mut own = Budget { best_reported, ..Budget::new(moves, control) };
            let result = run(&mut own, random);
            (result, own.moves_made)
        });
        let mut results = Vec::new();
        for (result, moves_made) in runs {
            self.spend(moves_made.div_ceil(moves_per_unit));
            results.push(result);
        }
        results
    }
}
