//! Wilcoxon's signed-rank test, with the choices that SciPy makes by default.

use super::TIE;
use statrs::distribution::{ContinuousCDF, Normal};

/// The most differences for which the distribution is counted exactly, and the most if any are tied
/// or 0. Past these it is taken for normal, with no continuity correction.
const MOST_COUNTED: usize = 50;
const MOST_COUNTED_WITH_TIES: usize = 13;

/// The two-sided p-value that `differences` are symmetric about 0, if there are at least two.
/// Those that are 0 are left out, and tied ones share their mean rank.
pub(crate) fn signed_rank_p_value(differences: &[f64]) -> Option<f64> {
    if differences.len() < 2 {
        return None;
    }
    let mut sorted: Vec<f64> = differences.iter().copied().filter(|it| it.abs() > TIE).collect();
    sorted.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
    // Ranks are doubled, so that a mean rank is whole.
    let mut ranks = Vec::new();
    let mut positive = 0;
    let mut has_ties = sorted.len() < differences.len();
    for tied in sorted.chunk_by(|a, b| b.abs() <= a.abs() + TIE) {
        let rank = 2 * ranks.len() + tied.len() + 1;
        ranks.extend(std::iter::repeat_n(rank, tied.len()));
        positive += rank * tied.iter().filter(|&&it| it > 0.0).count();
        has_ties |= tied.len() > 1;
    }
    let total: usize = ranks.iter().sum();
    let smaller = positive.min(total - positive);
    let most = if has_ties { MOST_COUNTED_WITH_TIES } else { MOST_COUNTED };
    let tail = if differences.len() <= most || ranks.is_empty() {
        chance_of_at_most(smaller, &ranks)
    } else {
        let variance = ranks.iter().map(|&rank| (rank as f64).powi(2)).sum::<f64>() / 4.0;
        Normal::standard().cdf((smaller as f64 - total as f64 / 2.0) / variance.sqrt())
    };
    Some((2.0 * tail).min(1.0))
}

/// The chance that a random subset of `ranks` adds up to at most `sum`.
fn chance_of_at_most(sum: usize, ranks: &[usize]) -> f64 {
    let mut subsets = vec![0_u64; sum + 1];
    subsets[0] = 1;
    for &rank in ranks {
        for at in (rank..sum + 1).rev() {
            subsets[at] += subsets[at - rank];
        }
    }
    subsets.iter().sum::<u64>() as f64 / (1_u64 << ranks.len()) as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn darwins_maize_gives_the_published_p_value() {
        // Crossed less self-fertilised heights, in eighths of an inch: W = 24, and p = 0.04126.
        let maize = [49, -67, 8, 16, 6, 23, 28, 41, 14, 29, 56, 24, 75, 60, -48].map(f64::from);
        assert!((signed_rank_p_value(&maize).unwrap() - 0.04126).abs() < 1e-5);
    }

    #[test]
    fn few_or_no_differences_show_nothing() {
        assert_eq!(signed_rank_p_value(&[3.0]), None);
        assert_eq!(signed_rank_p_value(&[0.0; 20]), Some(1.0));
        assert_eq!(signed_rank_p_value(&[1.0, 1.0, 0.0]), Some(0.5));
    }

    #[test]
    fn rounding_breaks_no_tie() {
        let exact = signed_rank_p_value(&[-1.0, 1.0, 1.0, 1.0, 0.0]);
        assert_eq!(signed_rank_p_value(&[-1.0 + 1e-15, 1.0, 1.0 + 1e-15, 1.0, 1e-16]), exact);
        assert_eq!(exact, Some(0.625));
    }
}
