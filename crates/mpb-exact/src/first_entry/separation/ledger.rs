//! How much the LP's solution meets a row whose thresholds are being moved.
//!
//! A column counts if its transmission is a *member* of the row, at or above its node's threshold,
//! and no hop of its feeder is. Only the transmissions that the solution uses matter.

use super::lists::Lists;
use crate::first_entry::column::Variable;
use crate::model::{Model, Threshold};
use fixedbitset::FixedBitSet;
use std::ops::Range;

/// Values are whole numbers, of which this many make 1.
pub(super) const ONE: f32 = 65_536.0;

/// The transmissions of a solution's columns and feeders, numbered by node and then level.
pub(super) struct Transmissions {
    levels: Vec<Threshold>,
    /// For each node, its first, and lastly their number.
    start: Vec<usize>,
    /// For each, the columns that make it, and those that have it as a hop.
    makers: Lists,
    users: Lists,
    /// For each column: its value, its own transmission, and its hops.
    values: Vec<i32>,
    own: Vec<u16>,
    hops: Lists,
}

impl Transmissions {
    /// None if they are too many to number.
    pub(super) fn of(model: &Model, solution: &[&Variable]) -> Option<Self> {
        let column_of = |it: &&Variable| model.column(it.column.node, it.column.level);
        let mut is_used = FixedBitSet::with_capacity(model.weights.len());
        for variable in solution {
            is_used.insert(column_of(variable));
            is_used.extend(variable.column.feeder.hops.iter().map(|it| model.column(it.0, it.1)));
        }
        let mut numbers = vec![0; model.weights.len()];
        let mut levels = Vec::new();
        let mut start = vec![0];
        for node in model.problem.nodes() {
            for level in model.levels_among(node, &is_used) {
                numbers[model.column(node, level)] = levels.len() as u16;
                levels.push(Threshold::at(level));
            }
            start.push(levels.len());
        }
        u16::try_from(levels.len()).ok()?;
        let own: Vec<u16> = solution.iter().map(|it| numbers[column_of(it)]).collect();
        let mut made = Lists::default();
        let mut hops = Lists::default();
        for (variable, &number) in solution.iter().zip(&own) {
            made.push([number]);
            let feeder = variable.column.feeder.hops.iter();
            hops.push(feeder.map(|it| numbers[model.column(it.0, it.1)]));
        }
        Some(Self {
            makers: made.transposed(levels.len()),
            users: hops.transposed(levels.len()),
            levels,
            start,
            values: solution.iter().map(|it| (it.value.min(1.0) * ONE) as i32).collect(),
            own,
            hops,
        })
    }

    fn of_node(&self, node: usize) -> Range<usize> {
        self.start[node]..self.start[node + 1]
    }
}

/// The members among a column's hops.
#[derive(Clone, Copy, Default)]
struct Hits {
    count: u16,
    /// The exclusive or of their numbers, which names one that is alone.
    numbers: u16,
}

#[derive(Clone)]
pub(super) struct Ledger<'t> {
    transmissions: &'t Transmissions,
    pub(super) thresholds: Vec<Threshold>,
    pub(super) activity: i32,
    /// For each transmission, the activity with it as a member less that without.
    effects: Vec<i32>,
    /// For each node, its first transmission that is a member.
    first_members: Vec<u16>,
    is_member: Vec<bool>,
    hits: Vec<Hits>,
}

impl<'t> Ledger<'t> {
    /// Of the row that has no members.
    pub(super) fn new(transmissions: &'t Transmissions) -> Self {
        let mut effects = vec![0; transmissions.levels.len()];
        for (&own, value) in transmissions.own.iter().zip(&transmissions.values) {
            effects[usize::from(own)] += value;
        }
        Self {
            transmissions,
            thresholds: vec![Threshold::NEVER; transmissions.start.len() - 1],
            activity: 0,
            is_member: vec![false; effects.len()],
            effects,
            first_members: transmissions.start[1..].iter().map(|&end| end as u16).collect(),
            hits: vec![Hits::default(); transmissions.values.len()],
        }
    }

    /// The level and the effect of each member that `node` makes, ascending.
    pub(super) fn members_of(&self, node: usize) -> impl Iterator<Item = (Threshold, i32)> {
        let members = self.first_members[node].into()..self.transmissions.of_node(node).end;
        members.map(|member| (self.transmissions.levels[member], self.effects[member]))
    }

    /// As bits, the members that have an effect.
    pub(super) fn telling_members(&self) -> FixedBitSet {
        let count = self.effects.len();
        let mut members = FixedBitSet::with_capacity(count);
        members.extend((0..count).filter(|&it| self.is_member[it] && self.effects[it] != 0));
        members
    }

    pub(super) fn set_threshold(&mut self, node: usize, threshold: Threshold) {
        let own = self.transmissions.of_node(node);
        let levels = &self.transmissions.levels;
        let mut first = usize::from(self.first_members[node]);
        while first > own.start && levels[first - 1] >= threshold {
            first -= 1;
            self.toggle::<true>(first);
        }
        while first < own.end && levels[first] < threshold {
            self.toggle::<false>(first);
            first += 1;
        }
        self.first_members[node] = first as u16;
        self.thresholds[node] = threshold;
    }

    /// Makes `transmission` a member if it `JOINS`, and otherwise no longer one.
    fn toggle<const JOINS: bool>(&mut self, transmission: usize) {
        let Transmissions { makers, users, values, own, hops, .. } = self.transmissions;
        let signed = |value: i32| if JOINS { value } else { -value };
        self.activity += signed(self.effects[transmission]);
        self.is_member[transmission] = JOINS;
        for column in makers.get(transmission).iter().map(|&column| usize::from(column)) {
            let value = signed(values[column]);
            match self.hits[column] {
                Hits { count: 0, .. } => {
                    for &hop in hops.get(column) {
                        self.effects[usize::from(hop)] -= value;
                    }
                }
                Hits { count: 1, numbers } => self.effects[usize::from(numbers)] -= value,
                _ => {}
            }
        }
        for column in users.get(transmission).iter().map(|&column| usize::from(column)) {
            let before = self.hits[column];
            let count = if JOINS { before.count + 1 } else { before.count - 1 };
            let after = Hits { count, numbers: before.numbers ^ transmission as u16 };
            self.hits[column] = after;
            let others = if JOINS { before } else { after };
            let value = signed(values[column]);
            let own = usize::from(own[column]);
            if others.count == 0 {
                self.effects[own] -= value;
                if self.is_member[own] {
                    for &hop in hops.get(column) {
                        self.effects[usize::from(hop)] += value;
                    }
                    self.effects[transmission] -= value;
                }
            } else if others.count == 1 && self.is_member[own] {
                self.effects[usize::from(others.numbers)] += value;
            }
        }
    }
}
