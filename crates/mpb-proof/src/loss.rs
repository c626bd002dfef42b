//! The search for a level's loss: the least worth of the sets that it enters and a feeder touches.
//!
//! The search goes backwards from the level's node, least loss first. A *label* is a choice of sets
//! to keep, the others being lost. Its *region* is the nodes that can get the message to the level's
//! node without touching a kept set. If that holds the source, a feeder is found. Otherwise every
//! feeder has a hop from outside into the region, and each such hop makes a new label.

use crate::case::Case;
use crate::touches::{Set, Touches, WORD};
use crate::weights::{NO_LEVEL, Weights};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A search is cut short after this much work. Comparing two labels is one unit of it.
const MOST_WORK: usize = 100_000_000;
/// The work of following a label, for each node of the network.
const WORK_PER_NODE: usize = 10;
/// A short search has this much work for each node, which is enough for some hundreds of labels.
const SHORT_WORK_PER_NODE: usize = 10_000;

/// How hard a loss is sought.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    is_short: bool,
    /// Whether a search that is cut short is made again at the next level down.
    tries_lower_levels: bool,
}

impl Effort {
    /// The efforts to try in turn, the cheapest first.
    pub(crate) const RISING: [Self; 3] = [
        Self { is_short: true, tries_lower_levels: false },
        Self { is_short: true, tries_lower_levels: true },
        Self { is_short: false, tries_lower_levels: true },
    ];

    /// The work after which a search is cut short, on a network of so many `nodes`.
    fn most_work(self, nodes: usize) -> usize {
        if self.is_short { SHORT_WORK_PER_NODE * nodes } else { MOST_WORK }
    }
}

/// Finds the losses of one step.
pub(crate) struct Losses<'a> {
    weights: &'a Weights,
    case: &'a Case,
    effort: Effort,
    /// None if no level has a loss.
    sets: Option<Vec<Set>>,
    /// Made when the first search needs it. None if that would take too much memory.
    touches: Option<Option<Touches>>,
    pub(crate) is_cut_short: bool,
}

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
    loss: i128,
    label: usize,
    sender: usize,
}

impl<'a> Losses<'a> {
    pub(crate) fn new(
        weights: &'a Weights,
        case: &'a Case,
        sets: Option<Vec<Set>>,
        effort: Effort,
    ) -> Self {
        Self { weights, case, effort, sets, touches: None, is_cut_short: false }
    }

    /// The loss of `node` at an allowed `level`, or `cap` if that is less or there is no feeder. A
    /// search that is cut short gives less.
    pub(crate) fn up_to(&mut self, node: usize, level: u16, cap: i128) -> i128 {
        let Some(sets) = &mut self.sets else { return 0 };
        let touches = self.touches.get_or_insert_with(|| Touches::new(self.case, sets));
        let Some(touches) = touches else {
            self.is_cut_short = true;
            return 0;
        };
        let allowed = &self.case.allowed[node];
        let downwards =
            allowed.iter().rev().map(|&it| it as u16).filter(|&it| 0 < it && it <= level);
        let mut loss = 0;
        let mut is_exact = true;
        // A lower level loses no more, and enters fewer sets, so its search can be far shorter.
        for level in downwards {
            let mut search = Search {
                weights: self.weights,
                touches,
                labels: Vec::new(),
                waiting: BinaryHeap::new(),
                cap,
                work: 0,
                most_work: self.effort.most_work(self.case.allowed.len()),
            };
            loss = loss.max(search.run(node, level));
            if search.work <= search.most_work {
                break;
            }
            is_exact = false;
            if !self.effort.tries_lower_levels {
                break;
            }
        }
        self.is_cut_short |= !is_exact && loss < cap;
        loss
    }
}

struct Search<'a> {
    weights: &'a Weights,
    touches: &'a Touches,
    /// The labels that have been followed. None has a greater loss than a later one.
    labels: Vec<Label>,
    waiting: BinaryHeap<Reverse<Extension>>,
    cap: i128,
    work: usize,
    most_work: usize,
}

impl Search<'_> {
    fn run(&mut self, node: usize, level: u16) -> i128 {
        let nodes = self.weights.levels.len();
        let mut label = Label {
            loss: 0,
            kept: self.touches.entered(node, level),
            in_region: vec![false; nodes],
            into_region: vec![NO_LEVEL; nodes],
        };
        let mut newcomer = node;
        loop {
            self.grow_region(&mut label, newcomer);
            if label.in_region[self.weights.source] {
                return label.loss;
            }
            self.work += WORK_PER_NODE * nodes;
            if self.work > self.most_work {
                return label.loss;
            }
            self.queue_extensions(label);
            match self.next_label() {
                Some(next) => (label, newcomer) = next,
                None => return self.cap,
            }
        }
    }

    /// Takes `newcomer` into the region, and then all who reach into it and touch no kept set.
    fn grow_region(&self, label: &mut Label, newcomer: usize) {
        let mut newcomers = vec![newcomer];
        label.in_region[newcomer] = true;
        // For each sender, a level at which it is known not to join.
        let mut refused = vec![NO_LEVEL; label.in_region.len()];
        while !newcomers.is_empty() && !label.in_region[self.weights.source] {
            for member in newcomers.drain(..) {
                let levels = self.weights.levels_into(member);
                for (least, &own) in label.into_region.iter_mut().zip(levels) {
                    *least = own.min(*least);
                }
            }
            for (sender, &level) in label.into_region.iter().enumerate() {
                if label.in_region[sender] || refused[sender] == level {
                    continue;
                }
                let touched = self.touches.of(sender, level);
                if touched.is_some_and(|touched| are_disjoint(touched, &label.kept)) {
                    label.in_region[sender] = true;
                    newcomers.push(sender);
                }
                refused[sender] = level;
            }
        }
    }

    /// Keeps `label`, and lets the hops into its region wait their turn if they lose less than the cap.
    fn queue_extensions(&mut self, label: Label) {
        for (sender, &level) in label.into_region.iter().enumerate() {
            if !label.in_region[sender]
                && let Some(touched) = self.touches.of(sender, level)
                && let Some(loss) = self.loss_with(&label, touched)
            {
                self.waiting.push(Reverse(Extension { loss, label: self.labels.len(), sender }));
            }
        }
        self.labels.push(label);
    }

    /// The loss of `label` if the `touched` sets are lost too. None if that is not below the cap.
    fn loss_with(&self, label: &Label, touched: &[u64]) -> Option<i128> {
        let mut loss = label.loss;
        for (word, (kept, touched)) in label.kept.iter().zip(touched).enumerate() {
            let mut lost = kept & touched;
            while lost != 0 {
                loss += self.touches.multiplier(word * WORD + lost.trailing_zeros() as usize);
                if loss >= self.cap {
                    return None;
                }
                lost &= lost - 1;
            }
        }
        Some(loss)
    }

    /// The label of the waiting hop that loses least, and that hop's sender. A hop is passed over
    /// if its sender is in the region of a label that keeps every set that this one would.
    fn next_label(&mut self) -> Option<(Label, usize)> {
        let mut kept = Vec::new();
        while let Some(Reverse(Extension { loss, label, sender })) = self.waiting.pop() {
            let parent = &self.labels[label];
            let touched = self.touches.of(sender, parent.into_region[sender]);
            let touched = touched.expect("only allowed hops wait");
            kept.clear();
            kept.extend(parent.kept.iter().zip(touched).map(|(kept, touched)| kept & !touched));
            let dominates =
                |other: &Label| other.in_region[sender] && is_subset(&kept, &other.kept);
            let passed = self.labels.iter().rev().position(dominates);
            self.work += passed.unwrap_or(self.labels.len());
            if passed.is_none() || self.work > self.most_work {
                let in_region = parent.in_region.clone();
                let into_region = parent.into_region.clone();
                return Some((Label { loss, kept, in_region, into_region }, sender));
            }
        }
        None
    }
}

fn are_disjoint(one: &[u64], other: &[u64]) -> bool {
    one.iter().zip(other).all(|(one, other)| one & other == 0)
}

fn is_subset(part: &[u64], whole: &[u64]) -> bool {
    part.iter().zip(whole).all(|(part, whole)| part & !whole == 0)
}
