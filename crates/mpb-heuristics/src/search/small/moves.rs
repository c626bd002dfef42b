//! The moves. Each ruins part of the solution, repairs it and sweeps.

use super::node_set::NodeSet;
use super::state::State;
use mpb_core::{Level, Node, Random};
use std::ops::Range;

/// Up to this many neighbouring transmitters are silenced at once. More is seldom repaired cheaply.
const MOST_SILENCED: usize = 4;
/// How many levels each of them gives up. That silences a short hop, while a wide transmission
/// loses only its rim, or the move would be a fresh start.
const RIM_LEVELS: Range<usize> = 4..20;
/// A node that takes over from a transmitter is among this many nearest neighbours, as one farther
/// off covers other nodes.
const REPLACEMENT_NEIGHBOURS: usize = 24;
/// It may add this share of the power that it replaces: a little more than all, at times, as
/// the sweep may win that back.
const REPLACEMENT_SHARE: Range<f64> = 0.7..1.7;
/// A transmitter grows by at most its own level plus this, so that a short hop can grow too.
const GROWTH: usize = 8;
/// How often a grown transmitter silences the lesser ones that it covers, which a sweep could not.
const SILENCING_CHANCE: f64 = 0.8;
/// A planted transmission takes at most these shares of the total. A wider one needs a run of its
/// own before the tree around it is any good.
const WIDEST_PROMISING: f64 = 0.2;
const WIDEST_HUB: f64 = 0.4;

impl<const W: usize> State<'_, W> {
    /// Makes one random move, leaving it to be committed or undone. `transmitters` lists the
    /// nodes that have power. False if the repair passed `ceiling` and was given up half done.
    pub(super) fn make_move(
        &mut self,
        transmitters: &[Node],
        ceiling: f64,
        random: &mut Random,
    ) -> bool {
        let mut transmitter = transmitters[random.below(transmitters.len())];
        let rival = transmitters[random.below(transmitters.len())];
        if self.power[rival] > self.power[transmitter] {
            transmitter = rival;
        }
        // A move may name nodes that the repair should not simply raise again.
        let mut barred = NodeSet::EMPTY;
        match random.below(6) {
            0 => barred = self.shrink(transmitter, random),
            1 => barred = self.silence_around(transmitter, random),
            2 => self.hand_over(transmitter, random),
            3 => self.grow(transmitter, random),
            4 if self.plant_promising(0.0..=self.total * WIDEST_PROMISING, random) => {}
            _ => {
                let draw = random.unit();
                self.plant_hub(self.total * WIDEST_HUB * draw * draw * draw, random);
            }
        }
        if !self.repair(barred, ceiling, random) {
            return false;
        }
        self.sweep(random);
        true
    }

    /// Takes a few levels, or all, from a transmitter.
    fn shrink(&mut self, node: Node, random: &mut Random) -> NodeSet<W> {
        let level = self.level[node].index();
        self.set(node, Level::new(level - 1 - mostly_small(level, random)));
        NodeSet::only(node)
    }

    /// Silences a transmitter and the few nearest to it.
    fn silence_around(&mut self, node: Node, random: &mut Random) -> NodeSet<W> {
        let tables = self.tables;
        let near = std::iter::once(node).chain(tables.receivers[node].iter().copied());
        let mut left = 1 + random.below(MOST_SILENCED);
        for other in near {
            if self.level[other] > Level::SILENT {
                let rim = RIM_LEVELS.start + random.below(RIM_LEVELS.len());
                self.set(other, Level::new(self.level[other].index().saturating_sub(rim)));
                left -= 1;
                if left == 0 {
                    break;
                }
            }
        }
        if random.chance(0.5) { NodeSet::only(node) } else { NodeSet::EMPTY }
    }

    /// Lets a neighbour take over most or all of the nodes that depend on a transmitter.
    fn hand_over(&mut self, node: Node, random: &mut Random) {
        let tables = self.tables;
        let neighbours = &tables.receivers[node];
        let replacement =
            neighbours[mostly_small(neighbours.len().min(REPLACEMENT_NEIGHBOURS), random)];
        let wanted = (self.audience[node] & self.dependants()) - NodeSet::only(replacement);
        let added = self.power[node] * random.within(REPLACEMENT_SHARE);
        let limit = tables.level_at(replacement, self.power[replacement] + added);
        let taken_over = wanted & tables.audience[replacement][limit];
        self.set(node, Level::SILENT);
        self.raise(replacement, tables.level_covering(replacement, taken_over, limit));
        self.connect(replacement, self.flood(), NodeSet::EMPTY);
    }

    /// Adds a few levels to a transmitter, and mostly silences the lesser ones that it then covers.
    fn grow(&mut self, node: Node, random: &mut Random) {
        let level = self.level[node].index();
        let before = self.audience[node];
        let top = self.tables.power[node].len() - 1;
        let added = 1 + mostly_small(level + GROWTH, random);
        self.raise(node, Level::new(top.min(level + added)));
        if random.chance(SILENCING_CHANCE) {
            ((self.audience[node] - before) & self.audible).for_each(|other| {
                if self.power[other] < self.power[node] {
                    self.set(other, Level::SILENT);
                }
            });
        }
    }
}

/// A number below `count`, with small ones far likelier.
fn mostly_small(count: usize, random: &mut Random) -> usize {
    /// Past this, a third draw keeps the small numbers likely.
    const FEW: usize = 8;
    let ceiling = random.below(count) + 1;
    let ceiling = if count > FEW { random.below(ceiling) + 1 } else { ceiling };
    random.below(ceiling)
}
