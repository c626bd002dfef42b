//! The pheromone on each transmission.

use mpb_core::{Level, Node};

/// The pheromone on a transmission that no good tree has used.
pub(super) const UNMARKED: f64 = 1.0;
/// The share of the way to its target by which each update moves a trail.
const EVAPORATION: f64 = 0.1;
/// A trail that has worn down to this is forgotten.
const FAINT: f64 = 1.05 * UNMARKED;

/// For each node, the few levels that carry more than [`UNMARKED`].
pub(super) struct Trails(Vec<Vec<(Level, f64)>>);

impl Trails {
    pub(super) fn new(nodes: usize) -> Self {
        Self(vec![Vec::new(); nodes])
    }

    pub(super) fn of(&self, node: Node) -> &[(Level, f64)] {
        &self.0[node]
    }

    /// The most that a trail can carry: n times the least, as in the Ant Colony System.
    fn strongest(&self) -> f64 {
        UNMARKED * self.0.len() as f64
    }

    /// Starts a trail at full strength.
    pub(super) fn lay(&mut self, node: Node, level: Level) {
        self.shift(node, level, self.strongest(), 1.0);
    }

    /// The global update, for a transmission of the best tree.
    pub(super) fn reinforce(&mut self, node: Node, level: Level) {
        self.shift(node, level, self.strongest(), EVAPORATION);
    }

    /// The local update, for a transmission that an ant has used, so that the next tries another.
    pub(super) fn wear(&mut self, node: Node, level: Level) {
        self.shift(node, level, UNMARKED, EVAPORATION);
    }

    fn shift(&mut self, node: Node, level: Level, target: f64, share: f64) {
        let trails = &mut self.0[node];
        let place = trails.iter().position(|trail| trail.0 == level);
        let before = place.map_or(UNMARKED, |place| trails.swap_remove(place).1);
        let after = before + share * (target - before);
        if after > FAINT && level > Level::SILENT {
            trails.push((level, after));
        }
    }
}
