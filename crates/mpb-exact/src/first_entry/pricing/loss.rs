//! The search for a level's loss: the least worth of the cuts that it meets and a feeder touches.
//!
//! The search goes backwards from the level's node, best first. A *label* is a set of cuts that are
//! kept, the others being lost, with a *region* of nodes that can get the message to the level's
//! node without touching a kept cut. A label whose region holds the source is a feeder. Otherwise
//! some sender outside must reach into the region, and each such hop gives a new label.
//!
//! A label looks only at the senders that reach its region at a lower level than its parent's. The
//! parent has the same hop from any other, and keeps more.

use super::lanes::{self, LANES, ones};
use super::tables::{Cuts, NO_RANK, Rank};
use crate::model::{Model, Threshold};
use mpb_core::{Level, Node};
use multiversion::multiversion;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// How far a search goes.
#[derive(Clone, Copy)]
pub(super) struct Depth {
    pub(super) labels: usize,
    /// With a limit on these, it may miss the best feeder, and so overstate the loss.
    pub(super) labels_per_node: usize,
}

/// What a search found out about a loss.
pub(super) struct Loss {
    /// No feeder loses less, of those that the search could see.
    pub(super) at_least: i64,
    /// If one of them loses less than the cap: for each sender, the level from which it would add
    /// to that loss.
    pub(super) blocked: Option<Vec<Threshold>>,
}

/// A hop into a label's region that has not been followed yet.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Extension {
    /// The loss with this hop, or less unless it is exact.
    loss: i64,
    label: u32,
    sender: u16,
    is_exact: bool,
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
    into_region: Vec<Rank>,
    /// For each node, the labels whose regions it joined. Their extensions hold it too.
    joined: Vec<Vec<u32>>,
    /// As bits, the nodes that may join more.
    has_room: Vec<u32>,
    waiting: BinaryHeap<Reverse<Extension>>,
    /// The nodes that have joined the newest label's region.
    newcomers: Vec<usize>,
    /// For each sender, the level at which that label or its parent last looked at it.
    looked_at: Vec<Rank>,
    /// As bits, the senders whose hops into that region may lose less than the cap.
    promising: Vec<u32>,
    /// Roughly what each of those hops loses.
    rough_losses: Vec<i64>,
    /// How many hops all searches have looked at.
    pub(super) hops_tried: u64,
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
            has_room: vec![0; width / LANES],
            waiting: BinaryHeap::new(),
            newcomers: Vec::new(),
            looked_at: vec![NO_RANK; width],
            promising: vec![0; width / LANES],
            rough_losses: vec![0; width],
            hops_tried: 0,
        }
    }

    /// The loss of `node` at `level`, as far as it is below `cap` and the `depth` can show it.
    pub(super) fn run(
        &mut self,
        cuts: &Cuts,
        node: Node,
        level: Level,
        cap: i64,
        depth: Depth,
    ) -> Loss {
        self.begin(cuts.entered(node, level));
        search(self, cuts, node.index(), cap, depth)
    }

    /// Starts afresh from one label, which keeps the `entered` cuts and has no region yet.
    fn begin(&mut self, entered: impl Iterator<Item = u64>) {
        self.losses.clear();
        self.losses.push(0);
        self.kept.clear();
        self.kept.extend(entered);
        self.outside.clear();
        self.outside.resize(self.width / LANES, u32::MAX);
        self.has_room.fill(u32::MAX);
        self.into_region.clear();
        self.into_region.resize(self.width, NO_RANK);
        self.waiting.clear();
        self.joined.iter_mut().for_each(Vec::clear);
    }

    /// Makes a label of the best hop that waits and is worth following, and returns its sender.
    #[inline(always)]
    fn extend_best(&mut self, cuts: &Cuts, cap: i64) -> Option<usize> {
        let words = cuts.words;
        let blocks = self.width / LANES;
        while let Some(Reverse(extension)) = self.waiting.pop() {
            let label = extension.label as usize;
            let sender = usize::from(extension.sender);
            if self.has_room[sender / LANES] >> (sender % LANES) & 1 == 0 {
                continue;
            }
            let touched = cuts.touched_at(sender, self.into_region[label * self.width + sender]);
            let kept = &self.kept[label * words..][..words];
            let keeps_as_much = |&other: &u32| {
                let other = &self.kept[other as usize * words..][..words];
                (0..words).all(|word| kept[word] & !touched[word] & !other[word] == 0)
            };
            if self.joined[sender].iter().any(keeps_as_much) {
                continue;
            }
            let mut loss = extension.loss;
            if !extension.is_exact {
                let newly_lost = kept.iter().zip(touched).map(|(kept, touched)| kept & touched);
                loss = self.losses[label] + cuts.worth(newly_lost);
                if loss >= cap {
                    continue;
                }
                if self.waiting.peek().is_some_and(|next| next.0.loss < loss) {
                    self.waiting.push(Reverse(Extension { loss, is_exact: true, ..extension }));
                    continue;
                }
            }
            self.losses.push(loss);
            self.kept.extend_from_within(label * words..(label + 1) * words);
            let newest = self.kept.len() - words;
            for (kept, touched) in self.kept[newest..].iter_mut().zip(touched) {
                *kept &= !touched;
            }
            self.outside.extend_from_within(label * blocks..(label + 1) * blocks);
            self.into_region.extend_from_within(label * self.width..(label + 1) * self.width);
            return Some(sender);
        }
        None
    }

    /// Grows the region of the newest label from `newcomer`, and says whether it holds the source.
    /// It notes the hops into the region that may lose less than `room`.
    #[inline(always)]
    fn grow_region(&mut self, cuts: &Cuts, newcomer: usize, room: i64) -> bool {
        let label = self.losses.len() - 1;
        let kept = &self.kept[label * cuts.words..];
        let outside = &mut self.outside[label * self.width / LANES..];
        let into_region = &mut self.into_region[label * self.width..];
        self.looked_at.copy_from_slice(into_region);
        self.promising.fill(0);
        self.newcomers.clear();
        self.newcomers.push(newcomer);
        outside[newcomer / LANES] &= !(1 << (newcomer % LANES));
        let mut taken_in = 0;
        while taken_in < self.newcomers.len() {
            if outside[self.source / LANES] >> (self.source % LANES) & 1 == 0 {
                return true;
            }
            for &node in &self.newcomers[taken_in..] {
                lanes::lower_to(into_region, cuts.hops.ranks_reaching(node));
            }
            taken_in = self.newcomers.len();
            let ranks = into_region.as_chunks::<LANES>().0;
            let before = self.looked_at.as_chunks_mut::<LANES>().0;
            for (block, (ranks, before)) in ranks.iter().zip(before).enumerate() {
                let lowered = lanes::lanes_where(|lane| ranks[lane] < before[lane]);
                let senders = lowered & outside[block] & self.has_room[block];
                *before = *ranks;
                self.hops_tried += u64::from(senders.count_ones());
                for lane in ones(senders.into()) {
                    let sender = block * LANES + lane;
                    match cuts.rough_worth(kept, cuts.touched_at(sender, ranks[lane]), room) {
                        None => {
                            outside[block] &= !(1 << lane);
                            self.newcomers.push(sender);
                        }
                        Some(loss) => {
                            self.promising[block] |= u32::from(loss < room) << lane;
                            self.rough_losses[sender] = loss;
                        }
                    }
                }
            }
        }
        false
    }

    /// Records who has joined the newest label's region, and lets the hops into it wait their turn.
    #[inline(always)]
    fn settle(&mut self, labels_per_node: usize) {
        let label = self.losses.len() - 1;
        for &node in &self.newcomers {
            self.joined[node].push(label as u32);
            if self.joined[node].len() >= labels_per_node {
                self.has_room[node / LANES] &= !(1 << (node % LANES));
            }
        }
        let outside = &self.outside[label * self.width / LANES..];
        for (block, (promising, outside)) in self.promising.iter().zip(outside).enumerate() {
            for sender in ones((promising & outside).into()).map(|lane| block * LANES + lane) {
                self.waiting.push(Reverse(Extension {
                    loss: self.losses[label] + self.rough_losses[sender],
                    label: label as u32,
                    sender: sender as u16,
                    is_exact: false,
                }));
            }
        }
    }
}

/// Follows labels from the first, which `newcomer` joins. They come in the order of their losses.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn search(
    search: &mut LossSearch,
    cuts: &Cuts,
    mut newcomer: usize,
    cap: i64,
    depth: Depth,
) -> Loss {
    loop {
        let label = search.losses.len() - 1;
        let loss = search.losses[label];
        if search.grow_region(cuts, newcomer, cap - loss) {
            let blocked = cuts.blocked_by(&search.kept[label * cuts.words..]);
            return Loss { at_least: loss, blocked: Some(blocked) };
        }
        if label >= depth.labels {
            return Loss { at_least: loss, blocked: None };
        }
        search.settle(depth.labels_per_node);
        match search.extend_best(cuts, cap) {
            Some(sender) => newcomer = sender,
            None => return Loss { at_least: cap, blocked: None },
        }
    }
}
