//! Better multipliers on the same cuts, by the volume algorithm of Barahona and Anbil: a subgradient
//! method on the Lagrangian that steps along an average of its subgradients.
//!
//! Dual ascent never lowers a multiplier, and so stops well short where wide discs matter.

use super::Dual;
use super::classes::{CLASSES, Classes, NEVER};
use mpb_core::Control;

struct Tuning {
    /// The steps watch a node's classes up to the last whose multipliers come to this share of its
    /// cost at the start. The last evaluation takes them all.
    watched_load: f64,
    /// They watch this many classes more.
    spare_classes: usize,
    /// Each subgradient's weight in the average.
    newest_weight: f64,
    /// A step aims this share above the best bound, times a factor.
    aim: f64,
    first_factor: f64,
    /// The factor grows with each gain, and shrinks after so many `failures`.
    growth: f64,
    shrinkage: f64,
    failures: usize,
    /// The work ends at this factor, or after this many steps.
    last_factor: f64,
    most_steps: usize,
}

const TUNING: Tuning = Tuning {
    watched_load: 0.8,
    spare_classes: 12,
    newest_weight: 0.1,
    aim: 0.05,
    first_factor: 0.1,
    growth: 1.1,
    shrinkage: 0.66,
    failures: 10,
    last_factor: 1e-3,
    most_steps: 1_500,
};

/// For each node, the cuts that it enters, by class.
struct Columns {
    cuts: Vec<Vec<u32>>,
    /// The cost of each watched class, and how many of the cuts it enters.
    levels: Vec<Vec<(f64, usize)>>,
}

/// Calls `visit` with the class at which each node enters each cut of `dual`, unless `control` stops it.
fn for_each_cut(
    dual: &Dual,
    classes: &Classes,
    control: &Control,
    mut visit: impl FnMut(usize, &[u8]),
) -> Option<()> {
    let mut number = 0;
    for chain in &dual.chains {
        if control.stop_reason().is_some() {
            return None;
        }
        let mut set = classes.empty_set();
        let mut size = 0;
        for &(next, _) in &chain.cuts {
            chain.members[size..next].iter().for_each(|&node| classes.add(&mut set, node));
            visit(number, &set.classes);
            size = next;
            number += 1;
        }
    }
    Some(())
}

/// For each node and class, the multipliers of the cuts that it enters.
fn loads(
    dual: &Dual,
    classes: &Classes,
    multipliers: &[f64],
    control: &Control,
) -> Option<Vec<[f64; CLASSES]>> {
    let mut loads = vec![[0.0; CLASSES]; classes.costs.len()];
    for_each_cut(dual, classes, control, |cut, entries| {
        if multipliers[cut] > 0.0 {
            loads
                .iter_mut()
                .zip(entries)
                .for_each(|(own, &class)| own[usize::from(class)] += multipliers[cut]);
        }
    })?;
    loads.iter_mut().for_each(|own| (1..CLASSES).for_each(|class| own[class] += own[class - 1]));
    Some(loads)
}

/// Improves `dual`, if that can be done before `control` stops it. No solution costs more than
/// `ceiling`.
pub(crate) fn improve(
    dual: &mut Dual,
    classes: &Classes,
    ceiling: f64,
    control: &Control,
) -> Option<()> {
    let start: Vec<f64> =
        dual.chains.iter().flat_map(|chain| &chain.cuts).map(|cut| cut.1).collect();
    let before = control.time_left();
    let first_loads = loads(dual, classes, &start, control)?;
    let evaluation = before.zip(control.time_left()).map(|(before, after)| before - after);
    let stepping = control.with_reserve(3 * evaluation.unwrap_or_default());
    let (columns, scales) = Columns::new(dual, classes, &first_loads, &stepping)?;
    let best = columns.climb(start, &scales, &stepping);

    let sum: f64 = best.iter().sum();
    let profit = |(loads, costs): (&[f64; CLASSES], &[f64; CLASSES])| {
        // The links that have no class cost more than the ceiling, and enter every cut at most.
        loads
            .iter()
            .zip(costs)
            .map(|(load, cost)| load - cost)
            .fold((sum - ceiling).max(0.0), f64::max)
    };
    let value = sum
        - loads(dual, classes, &best, control)?.iter().zip(&classes.costs).map(profit).sum::<f64>();
    if value > dual.value {
        dual.value = value;
        dual.chains
            .iter_mut()
            .flat_map(|chain| &mut chain.cuts)
            .zip(best)
            .for_each(|(cut, new)| cut.1 = new);
    }
    Some(())
}

impl Columns {
    /// Also gives the cheapest way into each cut, which is the scale of its multiplier.
    fn new(
        dual: &Dual,
        classes: &Classes,
        loads: &[[f64; CLASSES]],
        control: &Control,
    ) -> Option<(Self, Vec<f64>)> {
        let last_watched = |(loads, costs): (&[f64; CLASSES], &[f64; CLASSES])| {
            let last =
                (0..CLASSES).rfind(|&class| loads[class] >= TUNING.watched_load * costs[class]);
            (last.unwrap_or(0) + TUNING.spare_classes).min(usize::from(NEVER) - 1) as u8
        };
        let watched: Vec<u8> = loads.iter().zip(&classes.costs).map(last_watched).collect();
        let mut entered = vec![Vec::new(); watched.len()];
        let mut scales = Vec::new();
        for_each_cut(dual, classes, control, |cut, entries| {
            let mut cheapest = f64::INFINITY;
            for (node, &class) in
                entries.iter().enumerate().filter(|&(node, &class)| class <= watched[node])
            {
                entered[node].push((class, cut as u32));
                cheapest = cheapest.min(classes.costs[node][usize::from(class)]);
            }
            scales.push(if cheapest.is_finite() { cheapest } else { 0.0 });
        })?;
        let mut columns = Self { cuts: Vec::new(), levels: Vec::new() };
        for (mut own, costs) in entered.into_iter().zip(&classes.costs) {
            if control.stop_reason().is_some() {
                return None;
            }
            own.sort_unstable();
            let mut end = 0;
            let level = |same: &[(u8, u32)]| {
                end += same.len();
                (costs[usize::from(same[0].0)], end)
            };
            columns.levels.push(own.chunk_by(|a, b| a.0 == b.0).map(level).collect());
            columns.cuts.push(own.into_iter().map(|entry| entry.1).collect());
        }
        Some((columns, scales))
    }

    /// The Lagrangian over the watched classes. It moves `violations` towards the subgradient.
    fn evaluate(&self, multipliers: &[f64], violations: &mut [f64], weight: f64) -> f64 {
        violations.iter_mut().for_each(|violation| *violation += weight * (1.0 - *violation));
        let mut value: f64 = multipliers.iter().sum();
        for (cuts, levels) in self.cuts.iter().zip(&self.levels) {
            let mut load = 0.0;
            let mut start = 0;
            let mut best = (0.0, 0);
            for &(cost, end) in levels {
                load += cuts[start..end].iter().map(|&cut| multipliers[cut as usize]).sum::<f64>();
                start = end;
                if load - cost > best.0 {
                    best = (load - cost, end);
                }
            }
            value -= best.0;
            cuts[..best.1].iter().for_each(|&cut| violations[cut as usize] -= weight);
        }
        value
    }

    fn climb(&self, mut best: Vec<f64>, scales: &[f64], control: &Control) -> Vec<f64> {
        let mut violations = vec![0.0; best.len()];
        let mut record = self.evaluate(&best, &mut violations, 1.0);
        let mut factor = TUNING.first_factor;
        let mut failures = 0;
        for step in 0..TUNING.most_steps {
            // A multiplier at 0 cannot follow a subgradient downwards.
            let slope = |cut: usize| {
                if best[cut] > 0.0 { violations[cut] } else { violations[cut].max(0.0) }
            };
            let norm: f64 = (0..best.len()).map(|cut| scales[cut] * slope(cut) * slope(cut)).sum();
            if factor < TUNING.last_factor || norm == 0.0 || control.stop_reason().is_some() {
                break;
            }
            let length = factor * TUNING.aim * record / norm;
            let trial: Vec<f64> = (0..best.len())
                .map(|cut| (best[cut] + length * scales[cut] * slope(cut)).max(0.0))
                .collect();
            let value = self.evaluate(
                &trial,
                &mut violations,
                TUNING.newest_weight.max(1.0 / (step + 2) as f64),
            );
            if value > record {
                best = trial;
                record = value;
                factor *= TUNING.growth;
                failures = 0;
            } else {
                failures += 1;
                factor *= if failures % TUNING.failures == 0 { TUNING.shrinkage } else { 1.0 };
            }
        }
        best
    }
}
