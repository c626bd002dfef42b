//! Each two methods, on the networks that both have solved.

use super::groups::{Group, size_cell};
use crate::report::{Cell, Table};
use crate::scores::{Comparison, Scores};
use crate::statistics::holm;

const NOTE: &str = "\
How much less power a method takes than another, on the networks that both have solved. `p` is from a
paired t-test and `wilcoxon p` from the signed-rank test, on the logarithms of the ratios. `holm p` is
`wilcoxon p` corrected for the number of pairs.";

pub(super) fn table(name: &'static str) -> Table {
    Table::new(name, "Paired comparisons", NOTE)
}

pub(super) fn add_rows(table: &mut Table, group: &Group, scores: &Scores, nodes: Option<usize>) {
    let mut pairs = Vec::new();
    for (place, &method) in scores.methods.iter().enumerate() {
        for &other in &scores.methods[..place] {
            pairs.extend(scores.compare(method, other, nodes).map(|it| (method, other, it)));
        }
    }
    let p_values: Vec<_> = pairs.iter().map(|(.., comparison)| comparison.signed_rank_p).collect();
    for ((method, other, comparison), holm_p) in pairs.into_iter().zip(holm(&p_values)) {
        let mut cells: Vec<_> = group.cells().collect();
        cells.extend([size_cell(nodes), ("method", method.into()), ("against", other.into())]);
        cells.extend(comparison_cells(&comparison));
        cells.push(("holm p", Cell::Number(holm_p)));
        cells.push(("samples", Cell::Count(comparison.saving.count)));
        table.add_row(cells);
    }
}

pub(crate) fn comparison_cells(comparison: &Comparison) -> [(&'static str, Cell); 6] {
    [
        ("saving %", Cell::MeanPercent(Some(comparison.saving))),
        ("wins", Cell::Count(comparison.wins)),
        ("ties", Cell::Count(comparison.ties)),
        ("losses", Cell::Count(comparison.losses)),
        ("p", Cell::Number(comparison.t_test_p)),
        ("wilcoxon p", Cell::Number(comparison.signed_rank_p)),
    ]
}
