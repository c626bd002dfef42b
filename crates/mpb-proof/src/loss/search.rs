//! The search for a level's loss: the least worth of the sets that it enters and a feeder touches.
//!
//! The search goes backwards from the level's node, least loss first. A *label* is a choice of sets
//! to keep, the others being lost. Its *region* is nodes that can get the message to the level's
//! node without touching a kept set. If that holds the source, a feeder is found. Otherwise every
//! feeder has a hop from outside into the region, and each such hop makes a new label.
//!
//! A hop that also reaches the region of the label's parent is left to the parent, which keeps more.

use crate::touches::Touches;
use crate::weights::{NO_LEVEL, Weights};
use multiversion::multiversion;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The work of following a label, for each node of the network.
const WORK_PER_NODE: usize = 10;

struct Label {
    loss: i128,
    kept: Vec<u64>,
    in_region: Vec<bool>,
    /// For each node, the level at which it reaches into the region.
    into_region: Vec<u16>,
}

/// A hop into the region of a label, which has not been followed yet.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Extension {
    /// The loss with it, or less unless it is exact.
    loss: i128,
    label: u32,
    sender: u32,
    is_exact: bool,
}

pub(super) struct Search<'a> {
    weights: &'a Weights,
    touches: &'a Touches,
    /// The labels that have been followed. None has a greater loss than a later one.
    labels: Vec<Label>,
    /// For each node, the labels whose regions it has joined.
    joined: Vec<Vec<u32>>,
    waiting: BinaryHeap<Reverse<Extension>>,
    cap: i128,
    work: usize,
    most_work: usize,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        weights: &'a Weights,
        touches: &'a Touches,
        cap: i128,
        most_work: usize,
    ) -> Self {
        Self {
            weights,
            touches,
            labels: Vec::new(),
            joined: vec![Vec::new(); weights.levels.len()],
            waiting: BinaryHeap::new(),
            cap,
            work: 0,
            most_work,
        }
    }

    /// The loss of `node` at `level`, or the cap if that is less. Cut short, it gives less.
    pub(super) fn run(&mut self, node: usize, level: u16) -> i128 {
        let nodes = self.weights.levels.len();
        let first = Label {
            loss: 0,
            kept: self.touches.entered(node, level),
            in_region: vec![false; nodes],
            into_region: vec![NO_LEVEL; nodes],
        };
        follow_from(self, first, node)
    }

    pub(super) fn is_cut_short(&self) -> bool {
        self.work > self.most_work
    }

    /// Takes `newcomer` into the region, and then those who newly reach into it and touch no kept
    /// set. Returns the others who newly reach into it, perhaps more than once.
    #[inline(always)]
    fn grow_region(&mut self, label: &mut Label, newcomer: usize) -> Vec<usize> {
        let mut newcomers = vec![newcomer];
        let mut others = Vec::new();
        label.in_region[newcomer] = true;
        while !newcomers.is_empty() && !label.in_region[self.weights.source] {
            let before = label.into_region.clone();
            for member in newcomers.drain(..) {
                self.joined[member].push(self.labels.len() as u32);
                let levels = self.weights.levels_into(member);
                for (least, &own) in label.into_region.iter_mut().zip(levels) {
                    *least = own.min(*least);
                }
            }
            for (sender, (&level, &before)) in label.into_region.iter().zip(&before).enumerate() {
                if level == before
                    || label.in_region[sender]
                    || self.touches.place(sender, level) == self.touches.place(sender, before)
                {
                    continue;
                }
                if self.touches.of(sender, level).is_some_and(|it| are_disjoint(it, &label.kept)) {
                    label.in_region[sender] = true;
                    newcomers.push(sender);
                } else {
                    others.push(sender);
                }
            }
        }
        others
    }

    /// Keeps `label`, and lets the hops of the `senders` wait if they may lose less than the cap.
    #[inline(always)]
    fn queue_extensions(&mut self, label: Label, mut senders: Vec<usize>) {
        senders.sort_unstable();
        senders.dedup();
        let room = self.cap - label.loss;
        for sender in senders.into_iter().filter(|&sender| !label.in_region[sender]) {
            let Some(touched) = self.touches.of(sender, label.into_region[sender]) else {
                continue;
            };
            let added = self.touches.least_worth(&label.kept, touched, room);
            if added < room {
                self.waiting.push(Reverse(Extension {
                    loss: label.loss + added,
                    label: self.labels.len() as u32,
                    sender: sender as u32,
                    is_exact: false,
                }));
            }
        }
        self.labels.push(label);
    }

    /// The label of the waiting hop that loses least, and that hop's sender. A hop is passed over
    /// if its sender has joined a label that keeps every set that this one would.
    #[inline(always)]
    fn next_label(&mut self) -> Option<(Label, usize)> {
        let mut kept = Vec::new();
        while let Some(Reverse(extension)) = self.waiting.pop() {
            let sender = extension.sender as usize;
            let parent = &self.labels[extension.label as usize];
            let touched = self.touches.of(sender, parent.into_region[sender]);
            let touched = touched.expect("only allowed hops wait");
            kept.clear();
            kept.extend(parent.kept.iter().zip(touched).map(|(kept, touched)| kept & !touched));
            if !self.is_cut_short() {
                let dominates = |&other: &u32| is_subset(&kept, &self.labels[other as usize].kept);
                let passed = self.joined[sender].iter().position(dominates);
                self.work += passed.unwrap_or(self.joined[sender].len());
                if passed.is_some() {
                    continue;
                }
            }
            if !extension.is_exact {
                let loss = parent.loss + self.touches.worth(&parent.kept, touched);
                if loss < self.cap {
                    self.waiting.push(Reverse(Extension { loss, is_exact: true, ..extension }));
                }
                continue;
            }
            let in_region = parent.in_region.clone();
            let into_region = parent.into_region.clone();
            return Some((Label { loss: extension.loss, kept, in_region, into_region }, sender));
        }
        None
    }
}

/// Follows `label`, which `newcomer` joins, and then those that come of it.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn follow_from(search: &mut Search, mut label: Label, mut newcomer: usize) -> i128 {
    loop {
        let senders = search.grow_region(&mut label, newcomer);
        if label.in_region[search.weights.source] {
            return label.loss;
        }
        search.work += WORK_PER_NODE * label.in_region.len();
        if search.is_cut_short() {
            return label.loss;
        }
        search.queue_extensions(label, senders);
        match search.next_label() {
            Some(next) => (label, newcomer) = next,
            None => return search.cap,
        }
    }
}

#[inline(always)]
fn are_disjoint(one: &[u64], other: &[u64]) -> bool {
    one.iter().zip(other).all(|(one, other)| one & other == 0)
}

#[inline(always)]
fn is_subset(part: &[u64], whole: &[u64]) -> bool {
    part.iter().zip(whole).all(|(part, whole)| part & !whole == 0)
}
