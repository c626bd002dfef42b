//! Closing a cut: adding to its set the nodes whose every feeder touches the set.
//!
//! Such a node is never the first to enter the set, so the same columns meet the closed cut. But
//! pricing has less to find out. The search for a loss goes backwards, and can make thousands of
//! labels before it learns that the hops near the source touch most of its cuts anyway.

use super::lanes::ones;
use super::tables::{Cuts, Hops, WORD};
use crate::model::{Model, Origin, Row, Threshold};
use fixedbitset::FixedBitSet;
use mpb_core::Level;
use std::collections::VecDeque;

/// For each of `rows`, its closed set. None for an assumption, and for a cut that is closed already.
pub(in crate::first_entry) fn closed_sets(
    model: &Model,
    hops: &Hops,
    rows: &[&Row],
) -> Vec<Option<FixedBitSet>> {
    let cuts = Cuts::of_rows(hops, rows);
    let mut closed = vec![None; rows.len()];
    for (node, avoidable) in avoidable_cuts(model, &cuts).chunks(cuts.words).enumerate() {
        let holding = cuts.touched(node, Threshold::SILENT);
        for word in 0..cuts.words {
            for bit in ones(!avoidable[word] & !holding[word]) {
                let place = word * WORD + bit;
                if let Some(Row { origin: Origin::Set(set), .. }) = rows.get(place) {
                    closed[place].get_or_insert_with(|| set.clone()).insert(node);
                }
            }
        }
    }
    closed
}

/// For each node, as bits, the cuts that some feeder of it does not touch. They spread from the
/// source: each hop passes on those of its sender that it does not touch itself.
fn avoidable_cuts(model: &Model, cuts: &Cuts) -> Vec<u64> {
    let words = cuts.words;
    let source = model.problem.source();
    let mut avoidable = vec![0; model.nodes * words];
    avoidable[source.index() * words..][..words].fill(u64::MAX);
    let mut queue = VecDeque::from([source]);
    let mut is_queued = vec![false; model.nodes];
    let mut passed_on = vec![0; words];
    while let Some(sender) = queue.pop_front() {
        is_queued[sender] = false;
        let mut reached_below = 0;
        let allowed = model.levels_among(sender, &cuts.hops.allowed);
        for level in [Level::SILENT].into_iter().chain(allowed) {
            let touched = cuts.touched(sender.index(), Threshold::at(level));
            for word in 0..words {
                passed_on[word] = avoidable[sender.index() * words + word] & !touched[word];
            }
            let links = model.levels.reached(sender, level);
            for link in &links[reached_below..] {
                let has_gained = unite(&mut avoidable[link.to.index() * words..], &passed_on);
                if has_gained && !is_queued[link.to] {
                    is_queued[link.to] = true;
                    queue.push_back(link.to);
                }
            }
            reached_below = links.len();
        }
    }
    avoidable
}

/// Adds the bits of `more` to `bits`, and says whether any was new.
fn unite(bits: &mut [u64], more: &[u64]) -> bool {
    let mut new = 0;
    for (bits, more) in bits.iter_mut().zip(more) {
        new |= more & !*bits;
        *bits |= more;
    }
    new != 0
}
