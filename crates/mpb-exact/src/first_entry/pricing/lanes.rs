//! The inner loops of pricing, which treat every sender at once. They are plain loops over slices of
//! one length, which the compiler turns into vector code.

use crate::model::Threshold;

/// How many senders a block holds. Each list by sender is filled up to whole blocks.
pub(super) const LANES: usize = u32::BITS as usize;

/// Hops are first compared by losses that are rounded down to this many bits, so that four of them
/// add up within 16.
pub(super) const ROUGH_BITS: u32 = u16::BITS - 2;

/// Lowers each of `levels` to its counterpart.
#[inline(always)]
pub(super) fn lower_to(levels: &mut [Threshold], others: &[Threshold]) {
    for (level, &other) in levels.iter_mut().zip(others) {
        *level = other.min(*level);
    }
}

/// The same for four lists at once, which saves storing the levels in between.
#[inline(always)]
pub(super) fn lower_to_four(levels: &mut [Threshold], [a, b, c, d]: [&[Threshold]; 4]) {
    let count = levels.len();
    let [a, b, c, d] = [&a[..count], &b[..count], &c[..count], &d[..count]];
    for at in 0..count {
        levels[at] = levels[at].min(a[at].min(b[at]).min(c[at].min(d[at])));
    }
}

/// Adds to each sender's sum the `worths` of those of four cuts that it touches at its level.
#[inline(always)]
pub(super) fn add_touched(
    sums: &mut [u16],
    levels: &[Threshold],
    [a, b, c, d]: [&[Threshold]; 4],
    worths: [u16; 4],
) {
    let count = sums.len();
    let levels = &levels[..count];
    let [a, b, c, d] = [&a[..count], &b[..count], &c[..count], &d[..count]];
    for at in 0..count {
        let part = |touching: Threshold, worth: u16| if touching <= levels[at] { worth } else { 0 };
        let first = part(a[at], worths[0]) + part(b[at], worths[1]);
        let second = part(c[at], worths[2]) + part(d[at], worths[3]);
        sums[at] = sums[at].saturating_add(first + second);
    }
}

/// As bits, the lanes of a block for which `holds` is true.
#[inline(always)]
pub(super) fn lanes_where(holds: impl Fn(usize) -> bool) -> u32 {
    (0..LANES).fold(0, |bits, lane| bits | u32::from(holds(lane)) << lane)
}

/// The places of the ones of `bits`, ascending.
#[inline(always)]
pub(super) fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = bits.trailing_zeros() as usize;
        let is_left = bits != 0;
        bits &= bits.wrapping_sub(1);
        is_left.then_some(place)
    })
}
