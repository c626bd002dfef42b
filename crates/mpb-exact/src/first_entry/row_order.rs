//! An order of rows in which neighbours are met by much the same columns, as the matrix wants.

use crate::model::{Model, Row};
use mpb_core::Node;

pub(super) struct RowOrder {
    /// Each node's place in an order that keeps near nodes together.
    places: Vec<u16>,
}

/// Rows are sorted by this: the middle place of their set, and its size.
pub(super) type Key = (u16, u16);

impl RowOrder {
    pub(super) fn new(model: &Model) -> Self {
        let mut nodes: Vec<Node> = model.problem.nodes().collect();
        bisect(model, &mut nodes);
        let mut places = vec![0; model.nodes];
        for (place, node) in (0..).zip(nodes) {
            places[node] = place;
        }
        Self { places }
    }

    pub(super) fn key(&self, row: &Row) -> Key {
        let Some(set) = row.set() else { return Key::default() };
        let mut places: Vec<u16> = set.ones().map(|node| self.places[node]).collect();
        let count = places.len();
        (*places.select_nth_unstable(count / 2).1, count as u16)
    }
}

/// Sorts `nodes` by which of two far members each is nearer to, and then each half of them.
fn bisect(model: &Model, nodes: &mut [Node]) {
    let distance = |from: Node, to: Node| {
        let level = model.thresholds_into(to)[from].level().index().min(model.nodes);
        if from == to { 0 } else { level as isize }
    };
    let farthest = |from: Node| nodes.iter().copied().max_by_key(|&node| distance(node, from));
    let [first, _, _, ..] = *nodes else { return };
    let one_end = farthest(first).unwrap_or(first);
    let other_end = farthest(one_end).unwrap_or(first);
    nodes.sort_by_key(|&node| distance(other_end, node) - distance(one_end, node));
    let (one, other) = nodes.split_at_mut(nodes.len() / 2);
    bisect(model, one);
    bisect(model, other);
}
