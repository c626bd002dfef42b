//! The inner loops of pricing, which treat every sender at once. They are plain loops over slices of
//! one length, which the compiler turns into vector code.

/// How many senders a block holds. Each list by sender is filled up to whole blocks.
pub(super) const LANES: usize = u32::BITS as usize;

/// Lowers each of `levels` to its counterpart.
#[inline(always)]
pub(super) fn lower_to<T: Copy + Ord>(levels: &mut [T], others: &[T]) {
    for (level, &other) in levels.iter_mut().zip(others) {
        *level = other.min(*level);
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
