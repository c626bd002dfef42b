//! What the search for feeders looks up: the hops that a subproblem allows, and the cuts in which
//! each is heard.

use super::lanes::{LANES, lanes_where, ones};
use crate::first_entry::column::{Column, Feeder};
use crate::first_entry::matrix::Lists;
use crate::model::{Model, Origin, Row, Terms, Threshold};
use fixedbitset::FixedBitSet;
use mpb_core::{Level, Node};
use std::sync::Arc;

pub(super) const WORD: usize = u64::BITS as usize;

/// The transmissions of which feeders may be made.
pub(crate) struct Hops {
    pub(super) allowed: FixedBitSet,
    /// The number of nodes, filled up to whole blocks of lanes.
    pub(super) width: usize,
    /// The highest allowed level of each node.
    tops: Vec<Threshold>,
    /// The lowest allowed level that reaches each link, by receiver and then sender.
    lowest: Vec<Threshold>,
    /// The allowed levels, silence among them, are numbered node by node, with one number to spare
    /// after each node. For each node and level, this is the number of the first from there on.
    numbers: Vec<u32>,
    /// For each node, its first place in `numbers`, and the last, which holds the spare number.
    places: Vec<[u32; 2]>,
}

impl Hops {
    pub(crate) fn new(model: &Model, allowed: &FixedBitSet) -> Self {
        let width = model.nodes.next_multiple_of(LANES);
        let mut tops = vec![Threshold::SILENT; width];
        let mut levels = Vec::new();
        let mut numbers = Vec::new();
        let mut places = Vec::with_capacity(model.nodes);
        for node in model.problem.nodes() {
            let first = numbers.len();
            for level in [Level::SILENT].into_iter().chain(model.levels_among(node, allowed)) {
                numbers.resize(first + level.index() + 1, levels.len() as u32);
                levels.push(Threshold::at(level));
                tops[node] = Threshold::at(level);
            }
            places.push([first as u32, numbers.len() as u32]);
            numbers.push(levels.len() as u32);
            levels.push(Threshold::NEVER);
        }
        let hops =
            Self { allowed: allowed.clone(), width, tops, lowest: Vec::new(), numbers, places };
        let mut lowest = vec![Threshold::NEVER; model.nodes * width];
        for (receiver, own) in model.problem.nodes().zip(lowest.chunks_mut(width)) {
            for (sender, &needed) in model.thresholds_into(receiver).iter().enumerate() {
                own[sender] = levels[hops.number(sender, needed)];
            }
        }
        Self { lowest, ..hops }
    }

    /// For each sender, its lowest allowed level that `receiver` hears.
    #[inline]
    pub(super) fn reaching(&self, receiver: usize) -> &[Threshold] {
        &self.lowest[receiver * self.width..][..self.width]
    }

    #[inline]
    fn number(&self, node: usize, level: Threshold) -> usize {
        let [first, last] = self.places[node].map(|place| place as usize);
        self.numbers[(first + level.level().index()).min(last)] as usize
    }

    fn count(&self) -> usize {
        self.numbers.last().map_or(0, |&last| last as usize + 1)
    }
}

/// The cuts of some terms. A transmission *touches* a cut if it is heard there or sent from there.
/// A set of cuts is `words` words of bits.
pub(super) struct Cuts<'h> {
    pub(super) hops: &'h Hops,
    pub(super) words: usize,
    pub(super) multipliers: Vec<i64>,
    /// The level from which each node touches each cut, by cut and then node.
    touching: Vec<Threshold>,
    /// The cuts that each allowed level touches.
    touched: Vec<u64>,
}

impl<'h> Cuts<'h> {
    pub(super) fn new(hops: &'h Hops, terms: &Terms) -> Self {
        let sets = terms.iter().filter(|term| !term.0.is_assumption());
        let rows: Vec<&Row> = sets.clone().map(|term| &*term.0).collect();
        let multipliers = sets.map(|term| term.1).chain([0]).collect();
        Self { multipliers, ..Self::of_rows(hops, &rows) }
    }

    /// With no multipliers. An assumption among the `rows` counts as a cut that holds no node.
    pub(super) fn of_rows(hops: &'h Hops, rows: &[&Row]) -> Self {
        let words = rows.len().div_ceil(WORD).max(1);
        let mut touching = vec![Threshold::NEVER; (rows.len() + 1) * hops.width];
        let mut touched = vec![0; hops.count() * words];
        for (cut, row) in rows.iter().enumerate() {
            let own = &mut touching[cut * hops.width..][..row.entry.len()];
            own.copy_from_slice(&row.entry);
            if let Origin::Set(set) = &row.origin {
                for member in set.ones() {
                    own[member] = Threshold::SILENT;
                }
            }
            // Most nodes are too far from the cut to touch it at any allowed level.
            let own = touching[cut * hops.width..].as_chunks::<LANES>().0;
            for (block, (levels, tops)) in
                own.iter().zip(hops.tops.as_chunks::<LANES>().0).enumerate()
            {
                for lane in ones(lanes_where(|lane| levels[lane] <= tops[lane]).into()) {
                    let number = hops.number(block * LANES + lane, levels[lane]);
                    touched[number * words + cut / WORD] |= 1 << (cut % WORD);
                }
            }
        }
        // A level touches all that the one below it does.
        for place in &hops.places {
            let [first, spare] = place.map(|place| hops.numbers[place as usize] as usize);
            for word in (first + 1) * words..spare * words {
                touched[word] |= touched[word - words];
            }
        }
        Self { hops, words, multipliers: Vec::new(), touching, touched }
    }

    /// A last cut, which nothing touches and which is worth nothing.
    #[inline]
    pub(super) fn filler(&self) -> usize {
        self.multipliers.len() - 1
    }

    /// For each node, the level from which it touches `cut`.
    #[inline]
    pub(super) fn touching(&self, cut: usize) -> &[Threshold] {
        &self.touching[cut * self.hops.width..][..self.hops.width]
    }

    /// The cuts that `node` touches at an allowed `level`.
    #[inline]
    pub(super) fn touched(&self, node: usize, level: Threshold) -> &[u64] {
        &self.touched[self.hops.number(node, level) * self.words..][..self.words]
    }

    /// The cuts that some hop of `feeder` touches.
    pub(super) fn touched_by(&self, feeder: &Feeder) -> Vec<u64> {
        let mut touched = vec![0; self.words];
        for &(sender, level) in &feeder.hops {
            let own = self.touched(sender.index(), Threshold::at(level));
            touched.iter_mut().zip(own).for_each(|(all, own)| *all |= own);
        }
        touched
    }

    /// The cuts that `node` enters at an allowed `level`.
    pub(super) fn entered(&self, node: Node, level: Level) -> impl Iterator<Item = u64> {
        let holding = self.touched(node.index(), Threshold::SILENT);
        let touched = self.touched(node.index(), Threshold::at(level));
        touched.iter().zip(holding).map(|(touched, holding)| touched & !holding)
    }

    /// What `node` loses at an allowed `level`, with a feeder that has `touched` some cuts.
    pub(super) fn loss(&self, node: Node, level: Level, touched: &[u64]) -> i64 {
        self.worth(
            self.entered(node, level).zip(touched).map(|(entered, touched)| entered & touched),
        )
    }

    /// The sum of the multipliers of some cuts.
    #[inline]
    pub(super) fn worth(&self, cuts: impl Iterator<Item = u64>) -> i64 {
        let mut sum = 0;
        for (word, bits) in cuts.enumerate() {
            sum += ones(bits).map(|bit| self.multipliers[word * WORD + bit]).sum::<i64>();
        }
        sum
    }
}

/// For each of `columns`, the places of the `rows` that it meets.
pub(in crate::first_entry) fn rows_met<'c>(
    hops: &Hops,
    rows: &[&Row],
    columns: impl Iterator<Item = &'c Column>,
) -> Lists {
    let cuts = Cuts::of_rows(hops, rows);
    let mut assumptions = vec![0; cuts.words];
    for (place, row) in rows.iter().enumerate() {
        assumptions[place / WORD] |= u64::from(row.is_assumption()) << (place % WORD);
    }
    let mut lists = Lists::default();
    let mut last_feeder = None;
    let mut touched = Vec::new();
    for column in columns {
        if last_feeder.is_none_or(|last| !Arc::ptr_eq(last, &column.feeder)) {
            touched = cuts.touched_by(&column.feeder);
            last_feeder = Some(&column.feeder);
        }
        for (word, entered) in cuts.entered(column.node, column.level).enumerate() {
            let met = entered & (assumptions[word] | !touched[word]);
            lists.extend_last(ones(met).map(|bit| word * WORD + bit));
        }
        lists.end_list();
    }
    lists
}
