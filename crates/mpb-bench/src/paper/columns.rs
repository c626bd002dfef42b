//! What a column of the paper's tables holds at each size.

use crate::report::Cell;
use crate::scores::{Score, Scores};
use crate::statistics::{Estimate, mean};

/// Every network has a run of this method, which is also the base of Table IV.
pub(super) const BIP: &str = "bip";
/// Columns beside the methods'. The first is the optimum wherever that is proved.
pub(super) const BEST_KNOWN: &str = "best known";
pub(super) const BEST_BOUND: &str = "best bound";

/// For each network of a size, the total in `column` and BIP's. None if a network lacks either.
fn totals(scores: &Scores, column: &str, nodes: usize) -> Vec<(f64, f64)> {
    let total = |bip: &Score| match column {
        BEST_KNOWN => bip.reference.best_known,
        BEST_BOUND => bip.reference.best_bound,
        _ => scores.on(column, bip.network, nodes)?.total(),
    };
    let pairs =
        scores.compared(BIP, Some(nodes)).into_iter().map(|bip| total(bip).zip(bip.total()));
    pairs.collect::<Option<_>>().unwrap_or_default()
}

pub(super) fn mean_power(scores: &Scores, column: &str, nodes: usize) -> Cell {
    Cell::Mean(Estimate::of(totals(scores, column, nodes).iter().map(|pair| pair.0)))
}

/// The paper's measure, `1 - mean / BIP's mean`. Its interval is that of a ratio estimator: each
/// network counts as the ratio plus its own residual.
pub(super) fn improvement(scores: &Scores, column: &str, nodes: usize) -> Option<Estimate> {
    let pairs = totals(scores, column, nodes);
    let base = mean(pairs.iter().map(|pair| pair.1))?;
    let ratio = mean(pairs.iter().map(|pair| pair.0))? / base;
    Estimate::of(pairs.iter().map(|(own, bip)| 1.0 - ratio - (own - ratio * bip) / base))
}

/// Over the optimum, or over the best known total where that is not proved.
pub(super) fn excess(scores: &Scores, column: &str, nodes: usize) -> Cell {
    Cell::MeanPercent(scores.estimate(column, Some(nodes), Score::excess_over_best))
}
