//! A heuristic of the user's own, and what it returns.

use crate::manifest::Fingerprint;
use crate::runs_csv::{column_of_figure, on_one_line};
use mpb_core::{Control, Problem, Solution, SolveError};
use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

/// A run has at most this many figures, whose names are at most this long.
const MOST_FIGURES: usize = 50;
const LONGEST_NAME: usize = 60;

type Function = dyn Fn(&Problem, u64, &Control) -> Result<Answer, SolveError> + Send + Sync;

/// A function that a [`Study`](crate::Study) runs as a method. It is given the problem, a seed and
/// the run's limits. The totals that it [reports](Control::report) make its trace.
///
/// ```
/// use mpb_bench::{Answer, Heuristic, Study};
///
/// let greedy = Heuristic::new(|problem, _seed, control| {
///     let tree = mpb_heuristics::bip(problem);
///     control.report(tree.total_cost(), None);
///     Ok(Answer::from(mpb_heuristics::sweep(problem, &tree)).with_figure("sweeps", 1.0))
/// });
/// Study::default().add_own("greedy", greedy);
/// ```
#[derive(Clone)]
pub struct Heuristic {
    pub(crate) function: Arc<Function>,
    pub(crate) is_serial: bool,
    pub(crate) fingerprint: Fingerprint,
}

/// A solution, and any further numbers that are to become columns of its row.
#[derive(Clone, Debug)]
pub struct Answer {
    pub(crate) solution: Solution,
    pub(crate) figures: Figures,
}

/// Numbers under names that can be columns of a runs CSV.
#[derive(Clone, Debug, Default)]
pub(crate) struct Figures(pub(crate) BTreeMap<String, f64>);

impl Heuristic {
    /// The `function` returns a [`Solution`] or an [`Answer`].
    pub fn new<A: Into<Answer>>(
        function: impl Fn(&Problem, u64, &Control) -> Result<A, SolveError> + Send + Sync + 'static,
    ) -> Self {
        Self {
            function: Arc::new(move |problem, seed, control| {
                function(problem, seed, control).map(Into::into)
            }),
            is_serial: false,
            fingerprint: Fingerprint::new(),
        }
    }

    /// It never runs beside another serial one, as the functions of one interpreter must not. The
    /// wait for a turn is not timed.
    #[must_use]
    pub fn serial(self) -> Self {
        Self { is_serial: true, ..self }
    }

    /// Records a `hash` of one `part` of it, such as its parameters. When that changes, a resumed
    /// study replays all its stored runs, and not only a few.
    #[must_use]
    pub fn with_fingerprint(mut self, part: &str, hash: &str) -> Self {
        self.fingerprint.insert(on_one_line(part), hash.to_owned());
        self
    }
}

impl fmt::Debug for Heuristic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Heuristic").finish_non_exhaustive()
    }
}

impl From<Solution> for Answer {
    fn from(solution: Solution) -> Self {
        Self { solution, figures: Figures::default() }
    }
}

impl Answer {
    /// Adds a number, such as a count of iterations. If the runs CSV has a column of that `name`
    /// already, `own_` is put before it. One that is not finite, or past the 50th, is left out.
    #[must_use]
    pub fn with_figure(mut self, name: &str, value: f64) -> Self {
        self.figures.add(name, value);
        self
    }
}

impl Figures {
    pub(crate) fn add(&mut self, name: &str, value: f64) {
        let name: String = on_one_line(name.trim()).chars().take(LONGEST_NAME).collect();
        if value.is_finite() && !name.is_empty() && self.0.len() < MOST_FIGURES {
            self.0.insert(column_of_figure(&name), value);
        }
    }
}
