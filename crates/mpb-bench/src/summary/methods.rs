//! The table with a row for each size and method.

use super::groups::{Group, size_cell};
use crate::Run;
use crate::report::{Cell, Table};
use crate::run::{excess, matches};
use crate::runs_csv::figure_names;
use crate::scores::{Score, Scores, estimate};
use std::collections::BTreeSet;

const NOTE: &str = "\
The means of a size are over the same `networks`, so a method that failed or was late on one has none.
`proved` counts the runs on networks with a proved optimum; excess, worst and optimal are of those.";
const UNPROVED_NOTE: &str = "
`over best` is the excess on every network, over the best known total where none is proved. The true
mean excess lies in `excess range`, which runs from that to the excess over the best bound.";
const BOUND_NOTE: &str = "
`bound` is a method's own lower bound, in percent of the optimum or the best known total, and `root
bound` is the one before any branching. A method that was asked only for a bound has no excess.";

pub(super) struct MethodsTable {
    pub(super) table: Table,
    /// Whether some total is not a plain power.
    has_units: bool,
    has_bounds: bool,
    has_root_bounds: bool,
    figures: BTreeSet<String>,
}

impl MethodsTable {
    /// An empty table, with the columns that `runs` have something for.
    pub(super) fn new(runs: &[&Run]) -> Self {
        let has_bounds = runs.iter().any(|run| run.lower_bound.is_some());
        let is_proved = runs.iter().all(|run| run.optimum.is_some());
        let unproved_note = if is_proved { "" } else { UNPROVED_NOTE };
        let bound_note = if has_bounds { BOUND_NOTE } else { "" };
        let note = [NOTE, unproved_note, bound_note].concat();
        let mut table = Table::new("summary", "Methods", &note);
        if is_proved {
            table.repeats = &["over best %", "excess range %"];
        }
        table.latex_name = Some("summary-full");
        let has_root_bounds = runs.iter().any(|run| run.root_bound.is_some());
        let has_units = runs.iter().any(|run| !["", "power"].contains(&run.cost_unit.as_str()));
        Self {
            table,
            has_units,
            has_bounds,
            has_root_bounds,
            figures: figure_names(runs.iter().copied()),
        }
    }

    /// Adds each method's row for the networks of one size, or of all.
    pub(super) fn add_rows(&mut self, group: &Group, scores: &Scores, nodes: Option<usize>) {
        for &method in &scores.methods {
            let own = Own {
                all: scores.of(method, nodes),
                compared: scores.compared(method, nodes),
                complete: scores.complete(method, nodes),
            };
            if own.all.is_empty() {
                continue;
            }
            let mut cells: Vec<_> = group.cells().collect();
            cells.extend([size_cell(nodes), ("method", method.into())]);
            cells.extend(own.main_cells());
            cells.push(("networks", Cell::Count(scores.compared_count(nodes))));
            let cells = cells.into_iter().map(|(heading, cell)| (heading.to_owned(), cell));
            self.table.add_row(cells.chain(self.further_cells(&own)));
        }
    }

    fn further_cells(&self, own: &Own) -> Vec<(String, Cell)> {
        let bound =
            |of: fn(&Run) -> Option<f64>| Cell::Percent(own.mean(|score| score.share_of_best(of)));
        let mut cells = Vec::new();
        if self.has_units {
            cells.push(("cost unit".to_owned(), units(&own.all)));
        }
        if self.has_bounds {
            cells.push(("bound %".to_owned(), bound(|run| run.lower_bound)));
        }
        if self.has_root_bounds {
            cells.push(("root bound %".to_owned(), bound(|run| run.root_bound)));
        }
        for name in &self.figures {
            let mean = own.mean(|score| score.mean_of(|run| run.figures.get(name).copied()));
            cells.push((format!("mean {name}"), Cell::Number(mean)));
        }
        cells
    }
}

/// One method's scores, as the functions of [`Scores`] with these names give them.
struct Own<'s, 'r> {
    all: Vec<&'s Score<'r>>,
    compared: Vec<&'s Score<'r>>,
    complete: Vec<&'s Score<'r>>,
}

impl Own<'_, '_> {
    /// None unless every network has such a `measure`.
    fn mean(&self, measure: impl Fn(&Score) -> Option<f64>) -> Option<f64> {
        let is_whole = self.complete.iter().all(|score| measure(score).is_some());
        Some(estimate(&self.complete, measure).filter(|_| is_whole)?.mean)
    }

    fn count(&self, is_such: fn(&Run) -> bool) -> usize {
        self.all.iter().flat_map(|score| &score.runs).filter(|run| is_such(run)).count()
    }

    fn main_cells(&self) -> [(&'static str, Cell); 13] {
        let is_judged = !self.all[0].is_judged_by_bound();
        let judged = if is_judged { &self.complete[..] } else { &[] };
        let estimate = |measure: fn(&Score) -> Option<f64>| estimate(judged, measure);
        let mean = |measure| Some(estimate(measure)?.mean);
        let on_proved = self.compared.iter().filter(|score| score.reference.optimum.is_some());
        let proved = on_proved.map(|score| score.runs.len()).sum();
        let optimal = beside_optima(&self.compared).filter(|&(total, best)| matches(total, best));
        let worst = beside_optima(judged).map(|(total, best)| excess(total, best)).reduce(f64::max);
        let count = |count| if is_judged { Cell::Count(count) } else { Cell::Number(None) };
        let most_excess = mean(|it| it.excess_over_bound()).filter(|most| most.is_finite());
        let cpu_seconds = self.mean(|score| score.mean_of(|run| run.cpu_seconds));
        [
            ("runs", Cell::Count(self.count(|_| true))),
            ("failed", Cell::Count(self.count(Run::has_failed))),
            ("mean power", Cell::Number(mean(|it| it.total()))),
            ("proved", count(proved)),
            ("excess %", Cell::MeanPercent(estimate(|it| it.excess_over_optimum()))),
            ("worst %", Cell::Percent(worst)),
            ("optimal", count(optimal.count())),
            ("over best %", Cell::MeanPercent(estimate(|it| it.excess_over_best()))),
            ("seconds", Cell::Number(self.mean(|it| it.seconds()))),
            ("excess range %", Cell::PercentRange(mean(|it| it.excess_over_best()), most_excess)),
            ("cpu seconds", Cell::Unshown(cpu_seconds)),
            ("late", Cell::Rare(self.count(Run::is_late))),
            ("cut short", Cell::Rare(self.count(Run::is_cut_short))),
        ]
    }
}

/// The total of each run that counts, with its network's optimum if that is proved.
fn beside_optima(scores: &[&Score]) -> impl Iterator<Item = (f64, f64)> {
    scores.iter().flat_map(|score| {
        score.totals().filter_map(|total| Some((total, score.reference.optimum?)))
    })
}

/// What the mean power is measured in.
fn units(own: &[&Score]) -> Cell {
    let runs = own.iter().flat_map(|score| &score.runs);
    let mut units: BTreeSet<&str> = runs.map(|run| run.cost_unit.as_str()).collect();
    units.remove("");
    Cell::from(Vec::from_iter(units).join(" and ").as_str())
}
