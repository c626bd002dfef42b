//! The table with a row for each size and method.

use super::groups::{Group, size_cell};
use crate::Run;
use crate::report::{Cell, Table};
use crate::run::{excess, matches};
use crate::runs_csv::figure_names;
use crate::scores::{Score, Scores};
use crate::statistics::{Estimate, mean};
use std::collections::BTreeSet;

const NOTE: &str = "\
`proved` counts the runs on networks with a proved optimum; excess, worst and optimal are of those.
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
    pub(super) fn new(runs: &[Run]) -> Self {
        let has_bounds = runs.iter().any(|run| run.lower_bound.is_some());
        let note = [NOTE, if has_bounds { BOUND_NOTE } else { "" }].concat();
        let mut table = Table::new("summary", "Methods", &note);
        table.latex_name = "summary-full";
        let has_root_bounds = runs.iter().any(|run| run.root_bound.is_some());
        let has_units = runs.iter().any(|run| !["", "power"].contains(&run.cost_unit.as_str()));
        Self { table, has_units, has_bounds, has_root_bounds, figures: figure_names(runs) }
    }

    /// Adds each method's row for the networks of one size, or of all.
    pub(super) fn add_rows(&mut self, group: &Group, scores: &Scores, nodes: Option<usize>) {
        for &method in &scores.methods {
            let own = scores.of(method, nodes);
            if own.is_empty() {
                continue;
            }
            let names = [size_cell(nodes), ("method", method.into())];
            let cells = group.cells().chain(names).chain(main_cells(&own));
            let cells = cells.map(|(heading, cell)| (heading.to_owned(), cell));
            self.table.add_row(cells.chain(self.further_cells(&own)));
        }
    }

    fn further_cells(&self, own: &[&Score]) -> Vec<(String, Cell)> {
        let bound = |of: fn(&Run) -> Option<f64>| {
            Cell::Percent(mean(own.iter().filter_map(|score| score.share_of_best(of))))
        };
        let mut cells = Vec::new();
        if self.has_units {
            cells.push(("cost unit".to_owned(), units(own)));
        }
        if self.has_bounds {
            cells.push(("bound %".to_owned(), bound(|run| run.lower_bound)));
        }
        if self.has_root_bounds {
            cells.push(("root bound %".to_owned(), bound(|run| run.root_bound)));
        }
        for name in &self.figures {
            let of = |score: &&Score| score.mean_of(|run| run.figures.get(name).copied());
            cells.push((format!("mean {name}"), Cell::Number(mean(own.iter().filter_map(of)))));
        }
        cells
    }
}

fn main_cells(own: &[&Score]) -> [(&'static str, Cell); 10] {
    let runs = || own.iter().flat_map(|score| &score.runs);
    let failed = runs().filter(|run| run.total_power.is_none()).count();
    let seconds = mean(own.iter().filter_map(|score| score.seconds()));
    let is_judged_by_bound = runs().any(|run| run.is_judged_by_bound());
    let judged = if is_judged_by_bound { &[] } else { own };
    let mut proved = Vec::new();
    for score in judged {
        proved.extend(score.totals().filter_map(|total| Some((total, score.reference.optimum?))));
    }
    let worst = proved.iter().map(|&(total, optimum)| excess(total, optimum)).reduce(f64::max);
    let optimal = proved.iter().filter(|&&(total, optimum)| matches(total, optimum)).count();
    let count = |count| if is_judged_by_bound { Cell::Number(None) } else { Cell::Count(count) };
    let estimate = |measure: fn(&Score) -> Option<f64>| {
        Cell::MeanPercent(Estimate::of(judged.iter().filter_map(|score| measure(score))))
    };
    [
        ("runs", Cell::Count(runs().count())),
        ("failed", Cell::Count(failed)),
        ("mean power", Cell::Number(mean(judged.iter().filter_map(|score| score.total())))),
        ("proved", count(proved.len())),
        ("excess %", estimate(|it| it.excess_over_optimum())),
        ("worst %", Cell::Percent(worst)),
        ("optimal", count(optimal)),
        ("over best %", estimate(|it| it.excess_over_best())),
        ("seconds", Cell::Number(seconds)),
        ("excess range %", excess_range(judged)),
    ]
}

/// What the mean power is measured in.
fn units(own: &[&Score]) -> Cell {
    let runs = own.iter().flat_map(|score| &score.runs);
    let mut units: BTreeSet<&str> = runs.map(|run| run.cost_unit.as_str()).collect();
    units.remove("");
    Cell::from(Vec::from_iter(units).join(" and ").as_str())
}

/// Both ends are means over the same networks: those with something to compare with.
fn excess_range(own: &[&Score]) -> Cell {
    let ends = || own.iter().filter_map(|it| it.excess_over_best().zip(it.excess_over_bound()));
    let high = mean(ends().map(|ends| ends.1)).filter(|high| high.is_finite());
    Cell::PercentRange(mean(ends().map(|ends| ends.0)), high)
}
