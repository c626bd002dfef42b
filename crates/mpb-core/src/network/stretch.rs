//! Receivers that hear worse than the best, as if they were farther away.
//!
//! A stretched distance is never below the straight line, so the spatial index still finds every
//! link, and a sender's links still cost more the longer they are.

use crate::network::kd_tree::{KdTree, ROOT};

#[derive(Clone, Debug)]
pub(crate) struct Stretch {
    /// A squared distance below this counts as this, before it is stretched.
    least_squared_distance: f64,
    /// What each node's squared distance from a sender is multiplied by: 1 or more.
    each: Vec<f64>,
    /// The least of those in each cell of the index.
    least_in_cell: Vec<f64>,
}

impl Stretch {
    pub(crate) fn new(index: &KdTree, each: Vec<f64>, least_squared_distance: f64) -> Self {
        let mut least_in_cell = vec![1.0; index.cells().len()];
        for cell in (ROOT..least_in_cell.len()).rev() {
            least_in_cell[cell] = if index.cells()[cell].is_leaf() {
                let own = index.members(cell).iter().map(|member| each[member.index as usize]);
                own.fold(f64::INFINITY, f64::min)
            } else {
                f64::min(least_in_cell[2 * cell], least_in_cell[2 * cell + 1])
            };
        }
        Self { least_squared_distance, each, least_in_cell }
    }

    #[inline]
    pub(crate) fn to_node(&self, receiver: usize, squared_distance: f64) -> f64 {
        squared_distance.max(self.least_squared_distance) * self.each[receiver]
    }

    /// The stretched distance to the best receiver of a cell that is this far away.
    pub(crate) fn to_cell(&self, cell: usize, squared_distance: f64) -> f64 {
        squared_distance.max(self.least_squared_distance) * self.least_in_cell[cell]
    }

    /// No distance up to `squared_distance` is stretched beyond this.
    pub(crate) fn at_most(&self, squared_distance: f64) -> f64 {
        squared_distance.max(self.least_squared_distance)
            * self.each.iter().copied().fold(1.0, f64::max)
    }
}
