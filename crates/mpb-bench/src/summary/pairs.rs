//! Each two methods, on the networks that both have solved.

use super::groups::{Group, size_cell};
use crate::report::{Cell, Table};
use crate::scores::{Comparison, Scores};

const NOTE: &str = "\
How much less power a method takes than another on the same networks. `p` is from a paired t-test
and `wilcoxon p` from the signed-rank test, with no correction for the number of pairs.";

pub(super) fn table(name: &'static str) -> Table {
    Table::new(name, "Paired comparisons", NOTE)
}

pub(super) fn add_rows(table: &mut Table, group: &Group, scores: &Scores, nodes: Option<usize>) {
    for (place, &method) in scores.methods.iter().enumerate() {
        for &other in &scores.methods[..place] {
            let Some(comparison) = scores.compare(method, other, nodes) else { continue };
            let names = [size_cell(nodes), ("method", method.into()), ("against", other.into())];
            table.add_row(group.cells().chain(names).chain(comparison_cells(&comparison)));
        }
    }
}

pub(crate) fn comparison_cells(comparison: &Comparison) -> [(&'static str, Cell); 6] {
    let &Comparison { saving, wins, losses, signed_rank_p } = comparison;
    [
        ("saving %", Cell::MeanPercent(Some(saving))),
        ("wins", Cell::Count(wins)),
        ("ties", Cell::Count(saving.count - wins - losses)),
        ("losses", Cell::Count(losses)),
        ("p", Cell::Number(saving.p_value())),
        ("wilcoxon p", Cell::Number(signed_rank_p)),
    ]
}
