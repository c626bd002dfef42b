//! Better multipliers on the cuts of dual ascent, by the volume algorithm.
//!
//! Dual ascent never lowers a multiplier, and so stops well short where wide discs matter.

use super::Dual;
use super::classes::{CLASSES, Classes, NEVER};
use super::volume::{Climb, Lagrangian};
use mpb_core::Control;

struct Tuning {
    /// The steps watch a node's classes up to the last whose multipliers come to this share of its
    /// cost at the start. The last evaluation takes them all.
    watched_load: f64,
    /// They watch this many classes more.
    spare_classes: usize,
    first_factor: f64,
    most_steps: usize,
}

const TUNING: Tuning =
    Tuning { watched_load: 0.8, spare_classes: 12, first_factor: 0.1, most_steps: 1_500 };

/// For each node, the cuts that it enters, by class.
struct Columns {
    cuts: Vec<Vec<u32>>,
    /// The cost of each watched class, and how many of the cuts it enters.
    levels: Vec<Vec<(f64, usize)>>,
}

/// Calls `visit` with the class at which each node enters each cut of `dual`, unless `control`
/// stops it.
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
    let mut best: Vec<f64> =
        dual.chains.iter().flat_map(|chain| &chain.cuts).map(|cut| cut.1).collect();
    let before = control.time_left();
    let first_loads = loads(dual, classes, &best, control)?;
    let evaluation = before.zip(control.time_left()).map(|(before, after)| before - after);
    let stepping = control.with_reserve(3 * evaluation.unwrap_or_default());
    let (columns, scales) = Columns::new(dual, classes, &first_loads, &stepping)?;
    let climb =
        Climb { scales: &scales, first_factor: TUNING.first_factor, most_steps: TUNING.most_steps };
    climb.run(&columns, &mut best, &stepping)?;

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
}

/// It takes only the watched classes.
impl Lagrangian for Columns {
    fn evaluate(&self, multipliers: &[f64], violations: &mut [f64], weight: f64) -> Option<f64> {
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
        Some(value)
    }
}
