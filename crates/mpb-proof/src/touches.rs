//! The sets of a step that each allowed level touches: those in which it is heard, or sent.

use crate::case::Case;
use crate::weights::Entry;
use std::cmp::Reverse;
use std::rc::Rc;

pub(crate) const WORD: usize = u64::BITS as usize;
/// The most bytes that a step's sets, or the table of their touches, may take.
pub(crate) const MOST_BYTES: usize = 1 << 28;

/// A term that is a set, a wall or a route. Each is called a set here.
pub(crate) struct Set {
    pub(crate) entry: Rc<Entry>,
    pub(crate) multiplier: u64,
}

/// A choice of sets is `words` words of bits.
pub(crate) struct Touches {
    words: usize,
    /// From the greatest down.
    multipliers: Vec<u64>,
    /// The least of each word.
    floors: Vec<u64>,
    /// For each node, the sets that hold it.
    holding: Vec<u64>,
    /// For each allowed level, node by node, the sets that it touches.
    touched: Vec<u64>,
    /// For each node and each level up to its highest allowed one, the place in `touched` of the
    /// lowest allowed level from there up.
    places: Vec<Vec<u32>>,
}

impl Touches {
    /// None if the table would be too large.
    pub(crate) fn new(case: &Case, sets: &mut [Set]) -> Option<Self> {
        let words = sets.len().div_ceil(WORD);
        let levels: usize = case.allowed.iter().map(|allowed| allowed.len()).sum();
        if levels * words * size_of::<u64>() > MOST_BYTES {
            return None;
        }
        // A sum that starts with the greatest multipliers passes its cap soonest.
        sets.sort_by_key(|set| Reverse(set.multiplier));

        let mut places = Vec::with_capacity(case.allowed.len());
        let mut next = 0;
        for allowed in &case.allowed {
            let mut own = Vec::new();
            for &level in allowed.iter() {
                own.resize(level as usize + 1, next);
                next += 1;
            }
            places.push(own);
        }

        let mut holding = vec![0; case.allowed.len() * words];
        let mut touched = vec![0; levels * words];
        for (number, Set { entry, .. }) in sets.iter().enumerate() {
            let word = number / WORD;
            let bit = 1 << (number % WORD);
            for (node, places) in places.iter().enumerate() {
                let is_member = entry.members[node];
                holding[node * words + word] |= if is_member { bit } else { 0 };
                let from = if is_member { 0 } else { entry.levels[node] };
                if let Some(&place) = places.get(usize::from(from)) {
                    touched[place as usize * words + word] |= bit;
                }
            }
        }
        // A level touches all that the one below it does.
        for own in &places {
            let (Some(&lowest), Some(&highest)) = (own.first(), own.last()) else { continue };
            for word in (lowest as usize + 1) * words..(highest as usize + 1) * words {
                touched[word] |= touched[word - words];
            }
        }
        let multipliers: Vec<u64> = sets.iter().map(|set| set.multiplier).collect();
        let floors = multipliers.chunks(WORD).map(|word| word[word.len() - 1]).collect();
        Some(Self { words, multipliers, floors, holding, touched, places })
    }

    /// The sum of the multipliers of the sets that are both `kept` and `touched`.
    #[inline(always)]
    pub(crate) fn worth(&self, kept: &[u64], touched: &[u64]) -> i128 {
        let mut sum = 0;
        for (word, (kept, touched)) in kept.iter().zip(touched).enumerate() {
            let mut both = kept & touched;
            while both != 0 {
                sum += i128::from(self.multipliers[word * WORD + both.trailing_zeros() as usize]);
                both &= both - 1;
            }
        }
        sum
    }

    /// No more than that, and quicker to find. It may stop once it has `enough`.
    #[inline(always)]
    pub(crate) fn least_worth(&self, kept: &[u64], touched: &[u64], enough: i128) -> i128 {
        let mut sum = 0;
        for ((kept, touched), &floor) in kept.iter().zip(touched).zip(&self.floors) {
            sum += (u128::from((kept & touched).count_ones()) * u128::from(floor)) as i128;
            if sum >= enough {
                break;
            }
        }
        sum
    }

    /// The place of the lowest allowed level of `node` from `level` up, if it has one.
    #[inline(always)]
    pub(crate) fn place(&self, node: usize, level: u16) -> Option<u32> {
        self.places[node].get(usize::from(level)).copied()
    }

    /// The sets that `node` touches at its lowest allowed level from `level` up, if it has one.
    #[inline(always)]
    pub(crate) fn of(&self, node: usize, level: u16) -> Option<&[u64]> {
        let place = self.place(node, level)? as usize;
        Some(&self.touched[place * self.words..][..self.words])
    }

    /// The sets that `node` reaches into from outside, at an allowed `level`.
    pub(crate) fn entered(&self, node: usize, level: u16) -> Vec<u64> {
        let touched = self.of(node, level).expect("the level is allowed");
        let holding = &self.holding[node * self.words..];
        touched.iter().zip(holding).map(|(touched, holding)| touched & !holding).collect()
    }
}
