//! What the search for feeders looks up: the hops that a subproblem allows, and the cuts in which
//! each is heard.

use super::lanes::{LANES, lanes_where, lower_to, ones};
use crate::first_entry::column::{Column, Feeder};
use crate::first_entry::matrix::Matrix;
use crate::model::{Model, Row, Terms, Threshold};
use fixedbitset::FixedBitSet;
use mpb_core::{Level, Node};
use std::cmp::Reverse;
use std::sync::Arc;

pub(super) const WORD: usize = u64::BITS as usize;

/// A set of cuts has a multiple of this many words, and a sum over them may stop after each so many.
const BLOCK: usize = 4;

/// The place of a level among its node's allowed ones.
pub(super) type Rank = u16;
pub(super) const NO_RANK: Rank = Rank::MAX;

/// The transmissions of which feeders may be made.
pub(crate) struct Hops {
    pub(super) allowed: FixedBitSet,
    /// The number of nodes, filled up to whole blocks of lanes.
    pub(super) width: usize,
    /// The highest allowed level of each node.
    tops: Vec<Threshold>,
    /// The lowest allowed level that reaches each link, by receiver and then sender.
    lowest: Vec<Threshold>,
    /// The same, as its place among its sender's allowed levels, silence being the first.
    ranks: Vec<Rank>,
    /// For each node, the number of its silence.
    firsts: Vec<u32>,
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
        let firsts = places.iter().map(|place| numbers[place[0] as usize]).collect();
        let lowest = vec![Threshold::NEVER; model.nodes * width];
        let ranks = vec![NO_RANK; model.nodes * width];
        let allowed = allowed.clone();
        let mut hops = Self { allowed, width, tops, lowest, ranks, firsts, numbers, places };
        for receiver in model.problem.nodes() {
            for (sender, &needed) in model.thresholds_into(receiver).iter().enumerate() {
                let number = hops.number(sender, needed);
                if levels[number] != Threshold::NEVER {
                    let place = receiver.index() * width + sender;
                    hops.lowest[place] = levels[number];
                    hops.ranks[place] = (number - hops.firsts[sender] as usize) as Rank;
                }
            }
        }
        hops
    }

    /// For each sender, the rank of its lowest allowed level that `receiver` hears.
    #[inline]
    pub(super) fn ranks_reaching(&self, receiver: usize) -> &[Rank] {
        &self.ranks[receiver * self.width..][..self.width]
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

/// The cuts of some terms. A transmission *touches* a cut if it meets it, or is sent from its set.
/// A set of cuts is `words` words of bits.
pub(super) struct Cuts<'h> {
    pub(super) hops: &'h Hops,
    pub(super) words: usize,
    /// From the greatest down.
    multipliers: Vec<i64>,
    /// For each word, the least multiplier of its cuts in units of `2^shift`, rounded down.
    floors: Vec<u32>,
    shift: u32,
    /// The level from which each node touches each cut, by cut and then node.
    touching: Vec<Threshold>,
    /// The cuts that each allowed level touches.
    touched: Vec<u64>,
}

impl<'h> Cuts<'h> {
    pub(super) fn new(hops: &'h Hops, terms: &Terms) -> Self {
        let mut cuts: Vec<_> = terms.iter().filter(|term| !term.0.is_assumption()).collect();
        cuts.sort_by_key(|term| Reverse(term.1));
        let rows: Vec<&Row> = cuts.iter().map(|term| &*term.0).collect();
        let multipliers: Vec<i64> = cuts.iter().map(|term| term.1).collect();
        let plain = Self::of_rows(hops, &rows);
        let greatest = multipliers.first().map_or(1, |&greatest| greatest.max(1));
        let shift = (greatest.ilog2() + 1).saturating_sub(u32::BITS);
        let floor = |word: &[i64]| (word[word.len() - 1] >> shift) as u32;
        let mut floors: Vec<u32> = multipliers.chunks(WORD).map(floor).collect();
        floors.resize(plain.words, 0);
        Self { multipliers, floors, shift, ..plain }
    }

    /// With no multipliers. An assumption among the `rows` counts as a cut that holds no node.
    pub(super) fn of_rows(hops: &'h Hops, rows: &[&Row]) -> Self {
        let words = rows.len().max(1).div_ceil(WORD).next_multiple_of(BLOCK);
        let mut touching = vec![Threshold::NEVER; rows.len() * hops.width];
        let mut touched = vec![0; hops.count() * words];
        for (cut, row) in rows.iter().enumerate() {
            let own = &mut touching[cut * hops.width..][..row.entry.len()];
            own.copy_from_slice(&row.entry);
            for member in row.set().into_iter().flat_map(FixedBitSet::ones) {
                own[member] = Threshold::SILENT;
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
        Self {
            hops,
            words,
            multipliers: Vec::new(),
            floors: Vec::new(),
            shift: 0,
            touching,
            touched,
        }
    }

    /// For each node, the lowest level that touches one of the `kept` cuts.
    #[inline(always)]
    pub(super) fn blocked_by(&self, kept: &[u64]) -> Vec<Threshold> {
        let width = self.hops.width;
        let mut blocked = vec![Threshold::NEVER; width];
        for (word, &bits) in kept.iter().enumerate() {
            for bit in ones(bits) {
                lower_to(&mut blocked, &self.touching[(word * WORD + bit) * width..][..width]);
            }
        }
        blocked
    }

    /// The cuts that `node` touches at the allowed level of this `rank`.
    #[inline(always)]
    pub(super) fn touched_at(&self, node: usize, rank: Rank) -> &[u64] {
        let number = self.hops.firsts[node] as usize + usize::from(rank);
        &self.touched[number * self.words..][..self.words]
    }

    /// No more than the worth of the cuts that are both `kept` and `touched`, and not much less
    /// unless it reaches `enough`. None if there are no such cuts.
    #[inline(always)]
    pub(super) fn rough_worth(&self, kept: &[u64], touched: &[u64], enough: i64) -> Option<i64> {
        let kept = kept.as_chunks::<BLOCK>().0;
        let touched = touched.as_chunks::<BLOCK>().0;
        let mut sum = 0;
        let mut any = 0;
        for ((kept, touched), floors) in
            kept.iter().zip(touched).zip(self.floors.as_chunks::<BLOCK>().0)
        {
            for word in 0..BLOCK {
                let lost = kept[word] & touched[word];
                any |= lost;
                sum += i64::from(lost.count_ones()) * i64::from(floors[word]);
            }
            if sum << self.shift >= enough {
                break;
            }
        }
        (any != 0).then_some(sum << self.shift)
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
    #[inline(always)]
    pub(super) fn worth(&self, cuts: impl Iterator<Item = u64>) -> i64 {
        let mut sum = 0;
        for (word, bits) in cuts.enumerate() {
            sum += ones(bits).map(|bit| self.multipliers[word * WORD + bit]).sum::<i64>();
        }
        sum
    }
}

/// The matrix of the `rows`, and of the `columns` with their costs.
pub(in crate::first_entry) fn matrix<'c>(
    hops: &Hops,
    rows: &[&Row],
    columns: impl Iterator<Item = (&'c Column, f32)>,
) -> Matrix {
    let cuts = Cuts::of_rows(hops, rows);
    let mut assumptions = vec![0; cuts.words];
    for (place, row) in rows.iter().enumerate() {
        assumptions[place / WORD] |= u64::from(row.is_assumption()) << (place % WORD);
    }
    let mut matrix = Matrix::new(rows.len());
    let mut last_feeder = None;
    let mut touched = Vec::new();
    for (column, cost) in columns {
        if last_feeder.is_none_or(|last| !Arc::ptr_eq(last, &column.feeder)) {
            touched = cuts.touched_by(&column.feeder);
            last_feeder = Some(&column.feeder);
        }
        let entered = cuts.entered(column.node, column.level).enumerate();
        matrix.push(cost, entered.map(|(word, bits)| bits & (assumptions[word] | !touched[word])));
    }
    matrix
}
