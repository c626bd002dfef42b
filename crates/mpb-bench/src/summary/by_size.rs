//! The tables for print, with a row for each size and a column for each method.

use super::groups::{Group, size_cell};
use crate::report::{Cell, Spread, Table};
use crate::run::excess;
use crate::scores::{Score, Scores, estimate};
use crate::statistics::Estimate;

const CELLS: &str = "\
A cell has the mean ± half of its 95 % interval and, in brackets, the mean of each network's best
seed. The least mean is in bold. A dagger marks a method that has no mean, as it lacks some runs.";

/// What a table holds for a run with this total.
type Measure = fn(&Score, f64) -> Option<f64>;

pub(super) struct BySize {
    pub(super) table: Table,
    measure: Measure,
    is_percent: bool,
}

impl BySize {
    pub(super) fn of_excess() -> Self {
        let note =
            format!("The excess in percent over the optimum or the best known total.\n{CELLS}");
        let mut table = Table::new("by-size", "Excess by size", &note).not_for_reading();
        table.latex_name = Some("summary");
        let measure: Measure = |score, total| Some(excess(total, score.yardstick()?));
        Self { table, measure, is_percent: true }
    }

    pub(super) fn of_totals() -> Self {
        let note = format!("The total power, or the total cost if there are prices.\n{CELLS}");
        let table = Table::new("totals-by-size", "Totals by size", &note).not_for_reading();
        Self { table, measure: |_, total| Some(total), is_percent: false }
    }

    /// `methods` are those of the whole study.
    pub(super) fn add_rows(&mut self, group: &Group, scores: &Scores, methods: &[&str]) {
        for &nodes in &scores.sizes {
            let mut spreads: Vec<_> = methods
                .iter()
                .map(|method| self.spread(&scores.complete(method, Some(nodes))))
                .collect();
            Spread::mark_least(&mut spreads);
            let names = group.cells().chain([size_cell(Some(nodes))]);
            let mut cells: Vec<(&str, Cell)> = names.collect();
            cells.extend(methods.iter().copied().zip(spreads.into_iter().map(Cell::Spread)));
            self.table.add_row(cells);
        }
    }

    fn spread(&self, own: &[&Score]) -> Spread {
        let measure = self.measure;
        let runs = own.iter().flat_map(|score| score.totals().filter_map(|it| measure(score, it)));
        let best = estimate(own, |score| measure(score, score.best_total()?));
        let has_seeds = own.iter().any(|score| score.runs.len() > 1);
        Spread {
            mean: estimate(own, |score| measure(score, score.total()?)),
            deviation: Estimate::of(runs).and_then(Estimate::deviation),
            best: best.filter(|_| has_seeds).map(|best| best.mean),
            is_percent: self.is_percent,
            lacks_runs: own.is_empty(),
            is_least: false,
        }
    }
}
