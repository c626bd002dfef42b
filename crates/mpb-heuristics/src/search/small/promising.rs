//! The transmissions that reach much for their power, wherever the present tree has its own.

use mpb_core::{Level, Node, Random};

/// How many draws may fail to suit before there is taken to be none.
const DRAWS: usize = 32;

/// Transmissions to draw from.
#[derive(Default)]
pub(super) struct Promising {
    /// Each with the sum of the odds up to and including its own.
    odds: Vec<(f64, Node, Level)>,
}

impl Promising {
    pub(super) fn add(&mut self, node: Node, level: Level, odds: f64) {
        let sum = self.odds.last().map_or(0.0, |last| last.0);
        self.odds.push((sum + odds, node, level));
    }

    /// A transmission that `suits`, if one is soon drawn.
    pub(super) fn draw(
        &self,
        suits: impl Fn(Node, Level) -> bool,
        random: &mut Random,
    ) -> Option<(Node, Level)> {
        let sum = self.odds.last()?.0;
        for _ in 0..DRAWS {
            let drawn = random.unit() * sum;
            let place = self.odds.partition_point(|entry| entry.0 < drawn);
            if let Some(&(_, node, level)) = self.odds.get(place)
                && suits(node, level)
            {
                return Some((node, level));
            }
        }
        None
    }
}
