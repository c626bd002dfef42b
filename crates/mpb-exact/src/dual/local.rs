//! The local bound, for radios with a few settings: the first-entry bound with the cuts of one
//! node, and with only the last few hops of each feeder.
//!
//! A transmission gets no credit for a node that had the message before its sender did. Each step
//! looks only at the neighbours of each node, so it takes linear time.

mod feeders;
mod pricing;

use super::volume::Climb;
use super::{Chain, Dual};
use mpb_core::{Control, Node};
use mpb_heuristics::TransmissionGraph;
use pricing::Pricing;

struct Tuning {
    /// The first multipliers are scaled this many times.
    first_scalings: usize,
    /// Each stage follows feeders this many hops back, and starts where the one before ended.
    hops_by_stage: [usize; 5],
    /// The steps of the volume algorithm in a stage, and after the last.
    steps_per_stage: usize,
    last_steps: usize,
    first_factor: f64,
    /// A stage that gains less than this share of the bound is the last.
    least_gain: f64,
    /// A proof's unit is well below this share of the cost of a solution.
    negligible_share: f64,
}

const TUNING: Tuning = Tuning {
    first_scalings: 4,
    hops_by_stage: [0, 1, 2, 4, 6],
    steps_per_stage: 40,
    last_steps: 600,
    first_factor: 0.1,
    least_gain: 0.005,
    negligible_share: 1e-9,
};

/// The best bound that `control` leaves time for. No solution costs more than `ceiling`.
/// Its cuts are listed only if they are `to_be_proved`.
pub(crate) fn local_dual(
    graph: &TransmissionGraph,
    ceiling: f64,
    to_be_proved: bool,
    control: &Control,
) -> Dual {
    let scales = first_multipliers(graph, control);
    let mut multipliers = scales.clone();
    let negligible_cost = TUNING.negligible_share * ceiling;
    let mut pricing = Pricing { graph, most_hops: 0, negligible_cost, control };
    let mut climb = Climb {
        scales: &scales,
        first_factor: TUNING.first_factor,
        most_steps: TUNING.steps_per_stage,
    };
    let mut value: f64 = multipliers.iter().sum();
    for most_hops in TUNING.hops_by_stage {
        let longer = Pricing { most_hops, ..pricing };
        let Some(greater) = climb.run(&longer, &mut multipliers, control) else { break };
        let has_gained = most_hops == 0 || greater > value * (1.0 + TUNING.least_gain);
        value = greater;
        pricing = longer;
        if !has_gained {
            break;
        }
    }
    climb.most_steps = TUNING.last_steps;
    value = climb.run(&pricing, &mut multipliers, control).unwrap_or(value);
    let alone = |node: Node| Chain::of_one(graph.original(node), multipliers[node]);
    let has_cut = |&node: &Node| to_be_proved && multipliers[node] > 0.0;
    let chains = graph.nodes().filter(has_cut).map(alone).collect();
    Dual { value, chains, has_losses: pricing.most_hops > 0, ..Dual::default() }
}

/// Multipliers on which no transmission makes a profit, and which leave few with much to spare.
fn first_multipliers(graph: &TransmissionGraph, control: &Control) -> Vec<f64> {
    let one_each = graph.nodes().map(|node| if graph.is_destination(node) { 1.0 } else { 0.0 });
    let mut multipliers: Vec<f64> = one_each.collect();
    for _ in 0..TUNING.first_scalings {
        let factors = least_cost_per_earning(graph, &multipliers);
        for (multiplier, factor) in multipliers.iter_mut().zip(factors) {
            if *multiplier > 0.0 {
                *multiplier *= factor;
            }
        }
        if control.stop_reason().is_some() {
            break;
        }
    }
    multipliers
}

/// For each node, the least ratio of cost to earnings among the transmissions that reach it.
fn least_cost_per_earning(graph: &TransmissionGraph, multipliers: &[f64]) -> Vec<f64> {
    let mut ratios = vec![f64::INFINITY; graph.node_count()];
    let mut earnings = Vec::new();
    for sender in graph.nodes() {
        let steps = graph.above(sender, graph.silence(sender));
        let mut earned = 0.0;
        for step in steps.clone() {
            earned += graph.ring(step).iter().map(|&node| multipliers[node]).sum::<f64>();
            earnings.push(earned);
        }
        let mut least = f64::INFINITY;
        for (step, earned) in steps.zip(earnings.drain(..)).rev() {
            if earned > 0.0 {
                least = least.min(graph.cost(step) / earned);
            }
            for &node in graph.ring(step) {
                ratios[node] = ratios[node].min(least);
            }
        }
    }
    ratios
}
