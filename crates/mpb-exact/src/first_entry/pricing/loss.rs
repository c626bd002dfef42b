//! The search for a level's loss: the least worth of the cuts that it enters and a feeder touches.
//!
//! The search goes backwards from the level's node, best first. A *label* is a set of cuts that are
//! kept, the others being lost, with its *region*: the nodes that can get the message to the
//! level's node without touching a kept cut. A label whose region holds the source is a feeder.
//! Otherwise some sender outside must reach into the region, and each such hop gives a new label.

use super::lanes::{self, LANES, ROUGH_BITS, ones};
use super::tables::{Cuts, WORD};
use crate::model::{Model, Threshold};
use mpb_core::{Level, Node};
use multiversion::multiversion;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// What a search found out about a loss.
pub(super) struct Loss {
    /// No feeder loses less.
    pub(super) at_least: i64,
    /// Whether some feeder loses less than the cap. [`LossSearch::best_blocked`] describes the best.
    pub(super) has_feeder: bool,
}

/// A hop into a label's region that has not been followed yet.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Extension {
    /// The loss with this hop, rounded down.
    rough_loss: i64,
    label: u32,
    sender: u32,
}

/// Room for searches. What the labels hold is stored label by label.
pub(super) struct LossSearch {
    source: usize,
    /// The number of nodes, filled up to whole blocks of lanes.
    width: usize,
    losses: Vec<i64>,
    kept: Vec<u64>,
    /// As bits, the nodes that are not in the region.
    outside: Vec<u32>,
    /// For each sender, its lowest allowed level that reaches into the region.
    into_region: Vec<Threshold>,
    /// For each node, the labels whose regions it joined. Their extensions hold it too.
    joined: Vec<Vec<u32>>,
    waiting: BinaryHeap<Reverse<Extension>>,
    /// The cuts that the newest label keeps, filled up to whole fours.
    kept_cuts: Vec<usize>,
    /// For each sender, its lowest level that touches one of them.
    blocked: Vec<Threshold>,
    /// The same for the best feeder.
    best_blocked: Vec<Threshold>,
    /// The nodes that have joined the newest label's region.
    newcomers: Vec<usize>,
    /// For each sender, roughly what its hop into that region would lose.
    rough_losses: Vec<u16>,
    pub(super) labels_made: u64,
}

impl LossSearch {
    pub(super) fn new(model: &Model) -> Self {
        let width = model.nodes.next_multiple_of(LANES);
        Self {
            source: model.problem.source().index(),
            width,
            losses: Vec::new(),
            kept: Vec::new(),
            outside: Vec::new(),
            into_region: Vec::new(),
            joined: vec![Vec::new(); width],
            waiting: BinaryHeap::new(),
            kept_cuts: Vec::new(),
            blocked: vec![Threshold::NEVER; width],
            best_blocked: Vec::new(),
            newcomers: Vec::new(),
            rough_losses: vec![0; width],
            labels_made: 0,
        }
    }

    /// The loss of `node` at `level`, as far as it is below `cap` and `most_labels` can show it.
    pub(super) fn run(
        &mut self,
        cuts: &Cuts,
        node: Node,
        level: Level,
        mut cap: i64,
        most_labels: usize,
    ) -> Loss {
        self.begin(cuts.entered(node, level));
        let mut has_feeder = false;
        let mut newcomer = node.index();
        loop {
            if follow_newest(self, cuts, newcomer, cap) {
                cap = self.losses[self.losses.len() - 1];
                has_feeder = true;
                self.best_blocked.clone_from(&self.blocked);
            }
            self.labels_made += 1;
            if self.losses.len() >= most_labels
                && let Some(Reverse(next)) = self.waiting.peek()
            {
                return Loss { at_least: next.rough_loss.min(cap), has_feeder };
            }
            match self.extend_best(cuts, cap) {
                Some(sender) => newcomer = sender,
                None => return Loss { at_least: cap, has_feeder },
            }
        }
    }

    /// For each sender, the level from which it would add to the loss of the best feeder found.
    pub(super) fn best_blocked(&self) -> &[Threshold] {
        &self.best_blocked
    }

    /// Starts afresh from one label, which keeps the `entered` cuts and has no region yet.
    fn begin(&mut self, entered: impl Iterator<Item = u64>) {
        self.losses.clear();
        self.losses.push(0);
        self.kept.clear();
        self.kept.extend(entered);
        self.outside.clear();
        self.outside.resize(self.width / LANES, u32::MAX);
        self.into_region.clear();
        self.into_region.resize(self.width, Threshold::NEVER);
        self.waiting.clear();
        self.joined.iter_mut().for_each(Vec::clear);
    }

    /// Makes a label of the best hop that waits and is worth following, and returns its sender.
    fn extend_best(&mut self, cuts: &Cuts, cap: i64) -> Option<usize> {
        let words = cuts.words;
        let blocks = self.width / LANES;
        while let Some(Reverse(extension)) = self.waiting.pop() {
            if extension.rough_loss >= cap {
                break;
            }
            let label = extension.label as usize;
            let sender = extension.sender as usize;
            let touched = cuts.touched(sender, self.into_region[label * self.width + sender]);
            let kept = &self.kept[label * words..][..words];
            let keeps_as_much = |&other: &u32| {
                let other = &self.kept[other as usize * words..][..words];
                (0..words).all(|word| kept[word] & !touched[word] & !other[word] == 0)
            };
            if self.joined[sender].iter().rev().any(keeps_as_much) {
                continue;
            }
            let newly_lost = kept.iter().zip(touched).map(|(kept, touched)| kept & touched);
            let loss = self.losses[label] + cuts.worth(newly_lost);
            if loss >= cap {
                continue;
            }
            self.losses.push(loss);
            for (word, touched) in touched.iter().enumerate() {
                self.kept.push(self.kept[label * words + word] & !touched);
            }
            self.outside.extend_from_within(label * blocks..(label + 1) * blocks);
            self.into_region.extend_from_within(label * self.width..(label + 1) * self.width);
            return Some(sender);
        }
        None
    }

    /// Lists the cuts that `label` keeps, and finds the levels that they block.
    #[inline(always)]
    fn find_blocked(&mut self, cuts: &Cuts, label: usize) {
        self.kept_cuts.clear();
        for (word, &bits) in self.kept[label * cuts.words..].iter().enumerate() {
            self.kept_cuts.extend(ones(bits).map(|bit| word * WORD + bit));
        }
        self.kept_cuts.resize(self.kept_cuts.len().next_multiple_of(4), cuts.filler());
        self.blocked.fill(Threshold::NEVER);
        for &[a, b, c, d] in self.kept_cuts.as_chunks().0 {
            let four = [cuts.touching(a), cuts.touching(b), cuts.touching(c), cuts.touching(d)];
            lanes::lower_to_four(&mut self.blocked, four);
        }
    }

    /// Grows the region of `label` from `newcomer`, and says whether it holds the source.
    #[inline(always)]
    fn grow_region(&mut self, cuts: &Cuts, label: usize, newcomer: usize) -> bool {
        let outside = &mut self.outside[label * self.width / LANES..];
        let into_region = &mut self.into_region[label * self.width..];
        self.newcomers.clear();
        self.newcomers.push(newcomer);
        outside[newcomer / LANES] &= !(1 << (newcomer % LANES));
        let mut taken_in = 0;
        while taken_in < self.newcomers.len() {
            if outside[self.source / LANES] >> (self.source % LANES) & 1 == 0 {
                return true;
            }
            for &node in &self.newcomers[taken_in..] {
                lanes::lower_to(into_region, cuts.hops.reaching(node));
            }
            taken_in = self.newcomers.len();
            let levels = into_region.as_chunks::<LANES>().0;
            let blocked = self.blocked.as_chunks::<LANES>().0;
            for (block, (levels, blocked)) in levels.iter().zip(blocked).enumerate() {
                let joining =
                    lanes::lanes_where(|lane| levels[lane] < blocked[lane]) & outside[block];
                outside[block] &= !joining;
                self.newcomers.extend(ones(joining.into()).map(|lane| block * LANES + lane));
            }
        }
        for &node in &self.newcomers {
            self.joined[node].push(label as u32);
        }
        false
    }

    /// Lets the hops into the region of `label` wait their turn, if they may lose less than `cap`.
    #[inline(always)]
    fn queue_extensions(&mut self, cuts: &Cuts, label: usize, cap: i64) {
        let into_region = &self.into_region[label * self.width..];
        let loss = self.losses[label];
        let room = cap - loss;
        let shift = (room.ilog2() + 1).saturating_sub(ROUGH_BITS);
        let rough = |cut: usize| (cuts.multipliers[cut] >> shift).min((1 << ROUGH_BITS) - 1) as u16;
        self.rough_losses.fill(0);
        for &[a, b, c, d] in self.kept_cuts.as_chunks().0 {
            let four = [cuts.touching(a), cuts.touching(b), cuts.touching(c), cuts.touching(d)];
            let worths = [rough(a), rough(b), rough(c), rough(d)];
            lanes::add_touched(&mut self.rough_losses, into_region, four, worths);
        }

        let rough_room = ((room - 1) >> shift) as u16;
        let outside = &self.outside[label * self.width / LANES..];
        let added = self.rough_losses.as_chunks::<LANES>().0;
        let levels = into_region.as_chunks::<LANES>().0;
        for (block, (added, levels)) in added.iter().zip(levels).enumerate() {
            let is_open =
                |lane: usize| (added[lane] <= rough_room) & (levels[lane] < Threshold::NEVER);
            for lane in ones((lanes::lanes_where(is_open) & outside[block]).into()) {
                self.waiting.push(Reverse(Extension {
                    rough_loss: loss + (i64::from(added[lane]) << shift),
                    label: label as u32,
                    sender: (block * LANES + lane) as u32,
                }));
            }
        }
    }
}

/// Grows the region of the newest label from `newcomer`, and says whether it holds the source.
/// If not, the hops into it wait their turn.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn follow_newest(search: &mut LossSearch, cuts: &Cuts, newcomer: usize, cap: i64) -> bool {
    let label = search.losses.len() - 1;
    search.find_blocked(cuts, label);
    let holds_source = search.grow_region(cuts, label, newcomer);
    if !holds_source {
        search.queue_extensions(cuts, label, cap);
    }
    holds_source
}
