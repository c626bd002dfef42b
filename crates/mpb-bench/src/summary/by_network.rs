//! The table with a row for each network and a column for each method.

use super::groups::{Group, size_cell};
use crate::report::{Cell, OnNetwork, Table};
use crate::scores::{Score, Scores};
use std::collections::HashSet;

const NOTE: &str = "\
A cell has a method's total and, in brackets, its excess in percent over the best known total. Both
are means over the seeds. A method has none where a run failed or was late.";

pub(super) fn table() -> Table {
    Table::new("by-network", "Results by network", NOTE).not_for_reading()
}

/// `methods` are those of the whole study.
pub(super) fn add_rows(table: &mut Table, group: &Group, scores: &Scores, methods: &[&str]) {
    let mut seen = HashSet::new();
    for run in group.runs.iter().filter(|run| seen.insert(&run.network)) {
        let score = |method: &&str| scores.on(method, &run.network, run.nodes);
        let Some(reference) = methods.iter().find_map(score).map(|it| it.reference) else {
            continue;
        };
        let mut cells: Vec<(&str, Cell)> = group.cells().collect();
        cells.extend([
            ("network", run.network.as_str().into()),
            size_cell(Some(run.nodes)),
            ("optimum", Cell::Number(reference.optimum)),
            ("best known", Cell::Number(reference.best_known)),
            ("best bound", Cell::Number(reference.best_bound)),
        ]);
        for method in methods {
            let own = score(method).map(figures).unwrap_or_default();
            cells.push((method, Cell::OnNetwork(own)));
        }
        table.add_row(cells);
    }
}

fn figures(score: &Score) -> OnNetwork {
    OnNetwork {
        total: score.total(),
        excess: score.excess_over_best(),
        best: score.best_total(),
        seconds: score.seconds(),
    }
}
