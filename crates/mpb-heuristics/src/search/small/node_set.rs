//! A set of nodes that fits in registers.

use mpb_core::Node;
use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

/// A set of up to `64 * W` nodes. Unlike a heap-allocated bit set it is `Copy`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct NodeSet<const W: usize>([u64; W]);

impl<const W: usize> NodeSet<W> {
    pub(super) const EMPTY: Self = Self([0; W]);

    #[inline]
    pub(super) fn only(node: Node) -> Self {
        let node = node.index();
        Self(std::array::from_fn(|word| u64::from(word == node / 64) << (node % 64)))
    }

    #[inline]
    pub(super) fn contains(&self, node: Node) -> bool {
        let node = node.index();
        self.0[(node / 64).min(W - 1)] >> (node % 64) & 1 == 1
    }

    #[inline]
    pub(super) fn is_empty(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    #[inline]
    pub(super) fn meets(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    #[inline]
    pub(super) fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline]
    pub(super) fn for_each(self, mut visit: impl FnMut(Node)) {
        for (at, mut word) in self.0.into_iter().enumerate() {
            while word != 0 {
                visit(Node::new(at * 64 + word.trailing_zeros() as usize));
                word &= word - 1;
            }
        }
    }

    /// Replaces the contents of `list` by the members.
    #[inline]
    pub(super) fn list_into(self, list: &mut Vec<Node>) {
        list.clear();
        self.for_each(|node| list.push(node));
    }

    #[inline]
    fn combine(self, other: Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        Self(std::array::from_fn(|word| operation(self.0[word], other.0[word])))
    }
}

impl<const W: usize> BitOr for NodeSet<W> {
    type Output = Self;
    #[inline]
    fn bitor(self, other: Self) -> Self {
        self.combine(other, |a, b| a | b)
    }
}

impl<const W: usize> BitOrAssign for NodeSet<W> {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl<const W: usize> BitAnd for NodeSet<W> {
    type Output = Self;
    #[inline]
    fn bitand(self, other: Self) -> Self {
        self.combine(other, |a, b| a & b)
    }
}

impl<const W: usize> Sub for NodeSet<W> {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self.combine(other, |a, b| a & !b)
    }
}
