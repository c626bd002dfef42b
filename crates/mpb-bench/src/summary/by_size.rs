//! The tables for print, with a row for each size and a column for each method.

use super::groups::{Group, size_cell};
use crate::report::{Cell, Spread, Table};
use crate::run::excess;
use crate::scores::{Score, Scores};
use crate::statistics::{Estimate, mean};

const CELLS: &str = "\
A cell has the mean, the standard deviation over all runs and, in brackets, the mean of each
network's best seed. The least mean is in bold. A dagger marks a method that lacks some runs.";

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
        table.latex_name = "summary";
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
            let each: Vec<_> =
                methods.iter().map(|method| scores.of(method, Some(nodes))).collect();
            let most_networks = each.iter().map(Vec::len).max().unwrap_or(0);
            let mut spreads: Vec<_> =
                each.iter().map(|own| self.spread(own, most_networks)).collect();
            Spread::mark_least(&mut spreads);
            let names = group.cells().chain([size_cell(Some(nodes))]);
            let mut cells: Vec<(&str, Cell)> = names.collect();
            cells.extend(methods.iter().copied().zip(spreads.into_iter().map(Cell::Spread)));
            self.table.add_row(cells);
        }
    }

    fn spread(&self, own: &[&Score], most_networks: usize) -> Spread {
        let values_of = |score: &&Score| -> Vec<f64> {
            score.totals().filter_map(|total| (self.measure)(score, total)).collect()
        };
        let by_network: Vec<Vec<f64>> = own.iter().map(values_of).collect();
        let has_seeds = by_network.iter().any(|values| values.len() > 1);
        let bests = by_network.iter().filter_map(|values| values.iter().copied().reduce(f64::min));
        let has_failed = own.iter().any(|score| score.totals().count() < score.runs.len());
        Spread {
            mean: mean(by_network.iter().filter_map(|values| mean(values.iter().copied()))),
            deviation: Estimate::of(by_network.concat()).and_then(Estimate::deviation),
            best: mean(bests).filter(|_| has_seeds),
            is_percent: self.is_percent,
            is_partial: has_failed || own.len() < most_networks,
            is_least: false,
        }
    }
}
