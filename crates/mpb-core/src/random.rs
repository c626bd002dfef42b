//! Random numbers that are the same on every platform and in every release.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// The seed of every method, and of `mpb generate`, unless another is given.
pub const DEFAULT_SEED: u64 = 1;

/// A stream from `rand`'s portable Xoshiro256++. A test pins the networks that
/// [`generate`](crate::generate) draws from it, in case a new `rand` samples differently.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    /// The stream for `seed`.
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// A new stream, seeded from this one, for work that may run on another thread.
    pub fn fork(&mut self) -> Self {
        Self::new(self.0.random())
    }

    /// Uniform from 0 up to, but not including, 1.
    #[inline]
    pub fn unit(&mut self) -> f64 {
        self.0.random()
    }

    /// Uniform from 0 up to, but not including, `count`; 0 if `count` is.
    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        // `rand` draws a `usize` from 32 bits where it can, which would give other networks.
        self.0.random_range(0..count.max(1) as u64) as usize
    }

    /// Uniform over `range`.
    #[inline]
    pub fn within(&mut self, range: std::ops::Range<f64>) -> f64 {
        range.start + (range.end - range.start) * self.unit()
    }

    /// True with the given probability.
    #[inline]
    pub fn chance(&mut self, probability: f64) -> bool {
        self.unit() < probability
    }

    /// Puts `items` in a uniformly random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}
