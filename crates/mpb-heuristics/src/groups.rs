//! A list for each node, all on one flat array.

use mpb_core::Node;
use std::ops::Index;

/// Values grouped by node, in compressed sparse rows.
pub(crate) struct Groups<T> {
    /// Where each node's values begin, and lastly their number.
    starts: Vec<u32>,
    values: Vec<T>,
}

impl<T: Copy> Groups<T> {
    /// Groups `pairs` by a counting sort, which keeps their order.
    pub(crate) fn new(nodes: usize, pairs: impl Iterator<Item = (Node, T)> + Clone) -> Self {
        let mut starts = vec![0; nodes + 2];
        pairs.clone().for_each(|(node, _)| starts[node.index() + 2] += 1);
        for at in 2..starts.len() {
            starts[at] += starts[at - 1];
        }
        let mut values = match pairs.clone().next() {
            Some((_, filler)) => vec![filler; starts[nodes + 1] as usize],
            None => Vec::new(),
        };
        pairs.for_each(|(node, value)| {
            let next = &mut starts[node.index() + 1];
            values[*next as usize] = value;
            *next += 1;
        });
        starts.pop();
        Self { starts, values }
    }
}

impl<T> Index<Node> for Groups<T> {
    type Output = [T];

    #[inline]
    fn index(&self, node: Node) -> &[T] {
        &self.values[self.starts[node] as usize..self.starts[node.index() + 1] as usize]
    }
}
