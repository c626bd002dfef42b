//! The figures that Montemanni, Gambardella and Das print, to be shown beside ours.

use super::SIZES;
use super::methods::{ANY_LEVEL, ANY_LEVEL_PRUNED, ANY_LEVEL_PRUNING, PRUNING, SWEEPING};

/// Tables II and III: the mean tree power at each size, as far as it is given.
const MEAN_POWERS: [(&str, &[f64]); 8] = [
    ("bip", &[12.46, 11.67, 11.63, 11.60, 11.31, 11.27]),
    ("bip+prune", &[12.14, 11.45, 11.37, 11.36, 11.07, 11.04]),
    ("bip+1-shrink", &[11.25, 10.68, 10.67, 10.55]),
    ("acs", &[10.21, 10.04]),
    ("cluster-merge+1-shrink", &[10.23, 9.90, 9.88, 9.87]),
    ("sa", &[9.98, 9.67, 9.84, 9.94, 10.45, 11.01]),
    ("sa+prune", &[9.95, 9.65, 9.74, 9.82, 10.35, 10.25]),
    (PRUNING, &[11.08, 11.10, 11.14, 11.19]),
];

/// Table IV: the improvement over BIP in percent.
const IMPROVEMENTS: [(&str, &[f64]); 6] = [
    ("bip+prune", &[2.57, 1.89, 2.24, 2.07, 2.12, 2.04]),
    ("bip+1-shrink", &[9.71, 8.48, 8.25, 9.05]),
    ("acs", &[18.06, 13.93]),
    ("cluster-merge+1-shrink", &[17.90, 15.17, 15.05, 14.91]),
    ("sa", &[19.90, 17.14, 15.39, 14.31, 7.60, 2.31]),
    ("sa+prune", &[20.14, 17.31, 16.25, 15.34, 8.49, 9.05]),
];

pub(super) fn mean_power(method: &str, nodes: usize) -> Option<f64> {
    look_up(&MEAN_POWERS, method, nodes)
}

/// As a share, not in percent.
pub(super) fn improvement(method: &str, nodes: usize) -> Option<f64> {
    look_up(&IMPROVEMENTS, method, nodes).map(|percent| percent / 100.0)
}

fn look_up(table: &[(&str, &[f64])], method: &str, nodes: usize) -> Option<f64> {
    // Each of our variants is shown beside the one method that it stands for.
    let method = match method {
        "bip+sweep" => "bip+prune",
        "sa+sweep" | ANY_LEVEL_PRUNED => "sa+prune",
        SWEEPING | ANY_LEVEL_PRUNING => PRUNING,
        ANY_LEVEL => "sa",
        other => other,
    };
    let (_, column) = table.iter().find(|(name, _)| *name == method)?;
    column.get(SIZES.iter().position(|&size| size == nodes)?).copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn table_four_follows_from_table_three() {
        for (method, nodes) in
            IMPROVEMENTS.iter().flat_map(|(method, _)| SIZES.map(|nodes| (method, nodes)))
        {
            let derived = mean_power(method, nodes)
                .map(|mean| 1.0 - mean / mean_power("bip", nodes).unwrap());
            let printed = improvement(method, nodes);
            assert_eq!(derived.is_some(), printed.is_some(), "{method} {nodes}");
            // Table III is rounded to hundredths.
            let difference = derived.unwrap_or(0.0) - printed.unwrap_or(0.0);
            assert!(difference.abs() < 5e-4, "{method} {nodes}");
        }
    }
}
