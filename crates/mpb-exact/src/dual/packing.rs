//! A bound from the cuts of one node, for networks too large for dual ascent.
//!
//! Each destination's multiplier is a common share of its cheapest link. Every solution collects
//! all the multipliers, so it costs at least their sum, less what each node could collect above its
//! own power: the Lagrangian bound. Far nodes are taken in groups, at the cost of the nearest.

use super::{Chain, Dual};
use crate::threads::map_parts;
use mpb_core::{Control, Multipliers, Node, Problem};
use std::time::Instant;

struct Tuning {
    /// A group is at most this share of its distance wide. Narrower ones gain little and take
    /// longer.
    group_width: f64,
    /// The share is chosen on this many senders, from a ladder of so many steps down from 1.
    sampled_senders: usize,
    ladder_step: f64,
    ladder_steps: usize,
    /// Senders taken in order find their groups in the cache, and need this share of a sample's
    /// time.
    cached_speed: f64,
}

const TUNING: Tuning = Tuning {
    group_width: 0.5,
    sampled_senders: 400,
    ladder_step: 0.9,
    ladder_steps: 150,
    cached_speed: 0.6,
};

/// Costs are sorted into bins by their exponent and three more bits, down from the highest.
const DROPPED_BITS: u32 = 49;
const BINS: usize = 384;
/// How many nodes are taken between looks at the clock.
const NODES_PER_LOOK: usize = 256;

/// The bound, unless `control` stops it. Its cuts are listed only if they are `to_be_proved`.
pub(crate) fn pack(
    problem: &Problem,
    ceiling: f64,
    to_be_proved: bool,
    control: &Control,
) -> Option<Dual> {
    let order = problem.nodes_by_proximity();
    let multipliers = cheapest_links(problem, &order, control)?;
    let sum = multipliers.iter().sum::<f64>();
    let multipliers = Multipliers::new(problem, multipliers);
    let stride = order.len().div_ceil(TUNING.sampled_senders);
    let sampling = Instant::now();
    let sample: Vec<_> = order
        .iter()
        .step_by(stride)
        .map(|&node| collected_by_cost(&multipliers, node, ceiling))
        .collect();
    // A part of the pass gives no bound, so one that cannot end is not begun.
    let needed =
        sampling.elapsed().mul_f64(TUNING.cached_speed * stride as f64 / control.threads() as f64);
    if control.time_left().is_some_and(|left| left <= needed) {
        return None;
    }
    let estimate = |&share: &f64| {
        share * sum - stride as f64 * sample.iter().map(|own| profit(own, share)).sum::<f64>()
    };
    // With the multipliers adding up to no more than the ceiling, no dearer link can make a profit.
    let ladder = std::iter::successors(Some((ceiling / sum).min(1.0)), |share| {
        Some(share * TUNING.ladder_step)
    });
    let rated = ladder.take(TUNING.ladder_steps).map(|share| (share, estimate(&share)));
    let share = rated.max_by(|a, b| a.1.total_cmp(&b.1))?.0;

    let profits = |senders: &[Node]| -> Option<f64> {
        let of_block = |block: &[Node]| {
            let profits = block
                .iter()
                .map(|&node| profit(&collected_by_cost(&multipliers, node, ceiling), share));
            control.stop_reason().is_none().then(|| profits.sum::<f64>())
        };
        senders.chunks(NODES_PER_LOOK).map(of_block).sum()
    };
    let part_length = order.len().div_ceil(control.threads()).max(NODES_PER_LOOK);
    let profit = map_parts(&order, part_length, profits).into_iter().sum::<Option<f64>>()?;
    let alone = |node: Node| Chain::of_one(node, share * multipliers.each()[node]);
    let chains = problem.destinations().filter(|_| to_be_proved).map(alone).collect();
    Some(Dual { value: share * sum - profit, chains, ..Dual::default() })
}

/// For each destination, the cost of its cheapest link in; with positions, that out stands for it.
fn cheapest_links(problem: &Problem, order: &[Node], control: &Control) -> Option<Vec<f64>> {
    let mut costs = vec![f64::INFINITY; order.len()];
    for block in order.chunks(NODES_PER_LOOK) {
        if control.stop_reason().is_some() {
            return None;
        }
        for &node in block {
            if problem.network().costs_follow_distance() {
                problem.cheapest_links(node, 1).iter().for_each(|link| costs[node] = link.cost);
            } else {
                problem.for_each_link_within(node, f64::INFINITY, |link| {
                    costs[link.to] = costs[link.to].min(link.cost)
                });
            }
        }
    }
    let has_cut = |node: Node| problem.is_destination(node) && costs[node].is_finite();
    Some(problem.nodes().map(|node| if has_cut(node) { costs[node] } else { 0.0 }).collect())
}

/// Some powers of `sender`, ascending, each with at least the multipliers that it collects below
/// the next.
fn collected_by_cost(multipliers: &Multipliers, sender: Node, ceiling: f64) -> Vec<(f64, f64)> {
    let mut bins = [(f64::INFINITY, 0.0); BINS];
    let lowest = (ceiling.to_bits() >> DROPPED_BITS).saturating_sub(BINS as u64 - 1);
    multipliers.for_each_group(sender, 0.0..ceiling, TUNING.group_width, |group| {
        let at = (group.least_cost.to_bits() >> DROPPED_BITS).saturating_sub(lowest);
        if let Some(bin) = bins.get_mut(at as usize) {
            *bin = (bin.0.min(group.least_cost), bin.1 + group.multiplier);
        }
    });
    let mut collected = 0.0;
    let running = bins.into_iter().filter(|bin| bin.1 > 0.0).map(|(power, multiplier)| {
        collected += multiplier;
        (power, collected)
    });
    running.collect()
}

/// The most by which a `share` of what is collected exceeds the power.
fn profit(collected_by_cost: &[(f64, f64)], share: f64) -> f64 {
    collected_by_cost.iter().map(|(power, collected)| share * collected - power).fold(0.0, f64::max)
}
