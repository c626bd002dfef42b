//! Nodes and the links between them.

use serde::{Deserialize, Serialize};

/// Lets slices and vectors be indexed by a type that has an `index` method.
macro_rules! index_by {
    ($index:ty) => {
        index_by!($index, [T]);
        index_by!($index, Vec<T>);
    };
    ($index:ty, $list:ty) => {
        impl<T> std::ops::Index<$index> for $list {
            type Output = T;

            #[inline]
            fn index(&self, at: $index) -> &T {
                &self[at.index()]
            }
        }

        impl<T> std::ops::IndexMut<$index> for $list {
            #[inline]
            fn index_mut(&mut self, at: $index) -> &mut T {
                &mut self[at.index()]
            }
        }
    };
}

pub(crate) use index_by;

index_by!(Node);

/// A radio, identified by its place in the network's order. It indexes slices and vectors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Node(u32);

impl Node {
    /// The node at `index`, counted from 0.
    #[inline]
    pub const fn new(index: usize) -> Self {
        Self(index as u32)
    }

    /// The node's place in the network's order, counted from 0.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A link out of some node.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Link {
    /// The receiver.
    pub to: Node,
    /// The least that the sender spends to be heard by the receiver.
    pub cost: f64,
}

/// Puts the cheapest link first, with ties in node order so that runs repeat.
pub(crate) fn sort_by_cost(links: &mut [Link]) {
    links.sort_unstable_by(|a, b| a.cost.total_cmp(&b.cost).then(a.to.cmp(&b.to)));
}
