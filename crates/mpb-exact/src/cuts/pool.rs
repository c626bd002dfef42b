//! The cuts that a thread has found lately. Looking through them is far cheaper than finding
//! them again by maximum flow.

use crate::model::{Point, Row, Threshold};
use multiversion::multiversion;
use std::sync::Arc;

struct Tuning {
    /// How many cuts are kept; a new one replaces the oldest.
    capacity: usize,
    /// A cut that is met this much is not worth taking.
    enough: f32,
    /// How many of the most violated cuts are looked at, and how many of them are taken.
    most_seen: usize,
    most_taken: usize,
    /// Of two sets that have this share of their nodes in common, one is enough.
    alike: f64,
}

const TUNING: Tuning =
    Tuning { capacity: 4096, enough: 0.95, most_seen: 200, most_taken: 20, alike: 0.8 };

/// Activities are summed in whole numbers, of which this many make 1.
const ONE: f32 = 4096.0;

pub(crate) struct Pool {
    rows: Vec<Arc<Row>>,
    /// The thresholds of the rows, by node and then row.
    thresholds: Vec<Vec<Threshold>>,
    oldest: usize,
}

impl Pool {
    pub(crate) fn new(nodes: usize) -> Self {
        Self { rows: Vec::new(), thresholds: vec![Vec::new(); nodes], oldest: 0 }
    }

    pub(crate) fn add(&mut self, row: Arc<Row>) {
        let places = self.thresholds.iter_mut().zip(&row.entry);
        if self.rows.len() < TUNING.capacity {
            places.for_each(|(own, &level)| own.push(level));
            self.rows.push(row);
        } else {
            places.for_each(|(own, &level)| own[self.oldest] = level);
            self.rows[self.oldest] = row;
            self.oldest = (self.oldest + 1) % TUNING.capacity;
        }
    }

    /// Some of the cuts that `point` violates most, no two of them much alike.
    pub(crate) fn violated(&self, point: &Point) -> Vec<Arc<Row>> {
        let mut activities = vec![0; self.rows.len()];
        for used in point {
            let value = (used.value as f32 * ONE).ceil() as u16;
            add_where_met(
                &mut activities,
                &self.thresholds[used.node],
                Threshold::at(used.level),
                value,
            );
        }
        let enough = (TUNING.enough * ONE) as u16;
        let mut violated: Vec<(u16, u16)> =
            activities.into_iter().zip(0..).filter(|&(activity, _)| activity < enough).collect();
        if violated.len() > TUNING.most_seen {
            violated.select_nth_unstable(TUNING.most_seen);
            violated.truncate(TUNING.most_seen);
        }
        violated.sort_unstable();
        let mut taken: Vec<Arc<Row>> = Vec::new();
        for row in violated.into_iter().map(|(_, at)| &self.rows[usize::from(at)]) {
            if taken.len() == TUNING.most_taken {
                break;
            }
            if !taken.iter().any(|other| other.likeness_to_row(row) >= TUNING.alike) {
                taken.push(row.clone());
            }
        }
        taken
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw", "x86_64+avx2"))]
fn add_where_met(activities: &mut [u16], thresholds: &[Threshold], level: Threshold, value: u16) {
    for (activity, &threshold) in activities.iter_mut().zip(thresholds) {
        *activity = activity.saturating_add(if threshold <= level { value } else { 0 });
    }
}
