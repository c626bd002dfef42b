//! Planting a wide transmission, which moves of a few levels would almost never reach.

use super::node_set::NodeSet;
use super::state::State;
use mpb_core::{Level, Node, Random};
use std::ops::{Range, RangeInclusive};

/// Up to this many random nodes are weighed as the new hub.
const SITES: usize = 6;
/// A transmitter is silenced if the hub covers more than a share of its audience, drawn from this
/// range: no one share suits both a hub that replaces another and one that joins it.
const OVERLAP: Range<f64> = 0.3..0.8;

impl<const W: usize> State<'_, W> {
    /// Gives a node a power of up to `ceiling`, silences what that covers or mostly overlaps, and
    /// feeds it by a cheapest path. The rest is left to be repaired.
    pub(super) fn plant_hub(&mut self, ceiling: f64, random: &mut Random) {
        let (hub, level) = self.promising_hub(ceiling, random);
        self.plant(hub, level, random);
    }

    /// The same with a promising transmission whose power is in `range`. False if there is none to
    /// add.
    pub(super) fn plant_promising(
        &mut self,
        range: RangeInclusive<f64>,
        random: &mut Random,
    ) -> bool {
        let tables = self.tables;
        let suits = |hub: Node, level: Level| {
            level > self.level[hub] && range.contains(&tables.power[hub][level])
        };
        let Some(promising) = tables.promising.get() else { return false };
        let Some((hub, level)) = promising.draw(suits, random) else { return false };
        self.plant(hub, level, random);
        true
    }

    fn plant(&mut self, hub: Node, level: Level, random: &mut Random) {
        self.raise(hub, level);
        let audience = self.audience[hub];
        let most_overlap = random.within(OVERLAP);
        let spares_wider = random.chance(0.5);
        (self.audible - NodeSet::only(hub)).for_each(|other| {
            let own = self.audience[other];
            let is_spared = spares_wider && self.power[other] >= self.power[hub];
            if (audience.contains(other) && !is_spared)
                || (own & audience).len() as f64 > most_overlap * own.len() as f64
            {
                self.set(other, Level::SILENT);
            }
        });
        self.connect(hub, self.flood(), NodeSet::EMPTY);
    }

    /// The node and level, of about half to all of `ceiling`, that would save most if each
    /// transmitter's power were shared out among those who depend on it.
    fn promising_hub(&self, ceiling: f64, random: &mut Random) -> (Node, Level) {
        let tables = self.tables;
        let mut multipliers = vec![0.0; tables.nodes];
        let dependants = self.dependants();
        self.audible.for_each(|node| {
            let served = (self.audience[node] & dependants) | NodeSet::only(node);
            let share = self.power[node] / served.len() as f64;
            served.for_each(|other| multipliers[other] += share);
        });
        let mut best = (tables.source, Level::SILENT);
        let mut record = f64::NEG_INFINITY;
        for _ in 0..=random.below(SITES) {
            let hub = tables.random_node(random);
            let mut saved = multipliers[hub];
            for &receiver in &tables.receivers[hub] {
                let cost = tables.costs_into(receiver)[hub];
                if cost > ceiling {
                    break;
                }
                saved += multipliers[receiver];
                let gain = saved - cost.max(ceiling / 2.0);
                if gain > record && cost > self.power[hub] {
                    best = (hub, tables.level_to_reach(hub, receiver));
                    record = gain;
                }
            }
        }
        best
    }
}
