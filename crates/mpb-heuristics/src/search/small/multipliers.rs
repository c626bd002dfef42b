//! Multipliers for the destinations, which tell the wide transmissions that are worth trying.
//!
//! Multiplicative weights find a multiplier for each destination at which no transmission collects
//! more than it costs: roughly the duals of the covering LP. The wide transmissions of an optimal
//! tree nearly always collect most of their cost at those multipliers, and few others do.

use super::promising::Promising;
use super::tables::Tables;
use mpb_core::{Control, Node};
use std::ops::RangeInclusive;

/// How often the multipliers are corrected, and by what power of each destination's coverage.
const ROUNDS: usize = 40;
const STEP: f64 = 0.04;
/// One round counts a coverage as within this range, and a share as at most this, for stability.
const COVERAGE: RangeInclusive<f64> = 1e-3..=1e3;
const MOST_SHARE: f64 = 2.0;
/// Transmissions to fewer nodes are found by the other moves.
const LEAST_AUDIENCE: usize = 4;

/// The transmissions that collect most of their cost.
pub(super) fn find_promising<const W: usize>(tables: &Tables<W>, control: &Control) -> Promising {
    let links_of = |node: Node| -> Vec<(Node, f64)> {
        tables.receivers[node].iter().map(|&to| (to, tables.costs_into(to)[node])).collect()
    };
    let links: Vec<_> = tables.all_nodes().map(links_of).collect();
    let mut multipliers = vec![0.0; tables.nodes];
    tables.destinations.for_each(|node| multipliers[node] = f64::MAX);
    for own in &links {
        for (heard, &(node, cost)) in (1..).zip(own) {
            multipliers[node] = f64::min(multipliers[node], cost / f64::from(heard));
        }
    }
    let mut odds = Vec::new();
    for _ in 0..ROUNDS {
        if control.stop_reason().is_some() {
            break;
        }
        let mut coverage = vec![0.0; tables.nodes];
        for own in &links {
            rate(own, &multipliers, &mut odds);
            let mut wider = 0.0;
            for (&(node, _), odds) in own.iter().zip(&odds).rev() {
                wider += odds * odds;
                coverage[node] += wider;
            }
        }
        for (multiplier, coverage) in multipliers.iter_mut().zip(coverage) {
            *multiplier *= libm::pow(coverage.clamp(*COVERAGE.start(), *COVERAGE.end()), -STEP);
        }
    }

    let mut promising = Promising::default();
    for (node, own) in tables.all_nodes().zip(&links) {
        rate(own, &multipliers, &mut odds);
        for (at, &(receiver, cost)) in own.iter().enumerate().skip(LEAST_AUDIENCE - 1) {
            if odds[at] > 0.0 && own.get(at + 1).is_none_or(|next| next.1 > cost) {
                promising.add(node, tables.level_to_reach(node, receiver), odds[at]);
            }
        }
    }
    promising
}

/// For each of a node's links, the eighth power of the share of its cost that the nodes up to it
/// pay.
fn rate(links: &[(Node, f64)], multipliers: &[f64], odds: &mut Vec<f64>) {
    let mut collected = 0.0;
    odds.clear();
    odds.extend(links.iter().map(|&(node, cost)| {
        collected += multipliers[node];
        let share = if cost > 0.0 { f64::min(collected / cost, MOST_SHARE) } else { 0.0 };
        // `powi` may round differently from one platform to the next.
        (0..3).fold(share, |power, _| power * power)
    }));
}
