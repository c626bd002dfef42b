//! Reconnecting the destinations that a move cut off.

use super::node_set::NodeSet;
use super::state::{Flood, State};
use mpb_core::{Level, Node, Random};

/// How many cut-off nodes one step weighs, at most.
const TARGETS: usize = 8;
/// For each, how many silent senders are weighed, from among how many of its nearest.
const SILENT_SENDERS: usize = 2;
const NEAR_SENDERS: usize = 24;
/// More are weighed, up to this many, when they tie.
const TIED_SENDERS: usize = 6;
/// How often the widest transmitter that is cut off is fed first. The other repairs may replace it.
const FEEDING_CHANCE: f64 = 0.7;
/// How often a step aims at any missing destination, which lets a cut-off branch be entered anew.
const ANYWHERE_CHANCE: f64 = 0.1;

/// How one repair rates a raise. It is drawn anew each time, so that repairs differ.
#[derive(Clone, Copy)]
struct Scoring {
    /// What each further node gained counts for, beside the target.
    crowd: f64,
    noise: f64,
}

/// The best raise so far, and its extra power for each node gained.
struct Best {
    raise: Option<(Node, Level)>,
    score: f64,
}

impl<const W: usize> State<'_, W> {
    /// Raises nodes until every destination is reached, avoiding `barred` where it can. It
    /// gives up, and returns false, once the total is above `ceiling`.
    pub(super) fn repair(&mut self, barred: NodeSet<W>, ceiling: f64, random: &mut Random) -> bool {
        let tables = self.tables;
        let mut flood = self.flood();
        let mut targets = std::mem::take(&mut self.scratch);
        let scoring = Scoring { crowd: random.unit(), noise: random.unit() };
        // In a multicast, single hops would never bring in a new relay.
        let by_hops = tables.is_broadcast || random.chance(0.5);
        if random.chance(FEEDING_CHANCE) {
            flood = self.feed_widest(flood, barred);
        }
        while self.total <= ceiling && !(tables.destinations - flood.reached).is_empty() {
            // Reaching the nodes that lost a transmission restores all that hangs from them.
            let orphans = (self.lost & (tables.destinations | self.audible)) - flood.reached;
            let is_anywhere = orphans.is_empty() || random.chance(ANYWHERE_CHANCE);
            let wanted = if is_anywhere { tables.destinations - flood.reached } else { orphans };
            wanted.list_into(&mut targets);
            let count = targets.len().min(TARGETS);
            for at in 0..count {
                let pick = at + random.below(targets.len() - at);
                targets.swap(at, pick);
            }
            if by_hops
                && let Some((sender, level)) =
                    self.best_raise(&targets[..count], flood.reached, barred, scoring, random)
            {
                self.set(sender, level);
                flood.reached |= self.audience[sender];
                flood.relayed |= NodeSet::only(sender);
                flood = self.spread(flood);
            } else if self.connect(targets[0], flood, barred)
                || self.connect(targets[0], flood, NodeSet::EMPTY)
            {
                flood = self.flood();
            } else {
                // Only a relay can be out of reach altogether.
                self.lost = self.lost - NodeSet::only(targets[0]);
            }
        }
        self.scratch = targets;
        self.total <= ceiling
    }

    /// The sender and level that reach one of `targets` for the least extra power per node gained.
    fn best_raise(
        &self,
        targets: &[Node],
        reached: NodeSet<W>,
        barred: NodeSet<W>,
        scoring: Scoring,
        random: &mut Random,
    ) -> Option<(Node, Level)> {
        let tables = self.tables;
        // Only the nodes that hear no one count: the rest come back with their senders.
        let mut missing = tables.destinations - reached;
        let allowed = reached - barred;
        (self.audible - reached).for_each(|node| missing = missing - self.audience[node]);
        let silent = allowed - self.audible;
        let largest_crowd = 1.0 + scoring.crowd * missing.len() as f64;
        let mut best = Best { raise: None, score: f64::INFINITY };
        let random_start = random.below(1 << 16);
        for &target in targets {
            let costs = tables.costs_into(target);
            let others = missing - NodeSet::only(target);
            let extra = |sender: Node| costs[sender] - self.power[sender];
            let has_a_chance = |sender, best: &Best| extra(sender) < best.score * largest_crowd;
            let mut weigh = |sender: Node, best: &mut Best| {
                let level = tables.level_to_reach(sender, target);
                let gained = (tables.audience[sender][level] & others).len();
                let crowd = 1.0 + scoring.crowd * gained as f64;
                let price = extra(sender) * (1.0 + scoring.noise * random.unit());
                if price < best.score * crowd {
                    *best = Best { raise: Some((sender, level)), score: price / crowd };
                }
            };
            // Whole-number costs tie by the dozen, and each tied sender must get its turn.
            let tied = tables.tied[target];
            let first = if tied > SILENT_SENDERS { random_start % tied } else { 0 };
            let near = tables.senders[target][first..].iter().take(NEAR_SENDERS).copied();
            let count = tied.clamp(SILENT_SENDERS, TIED_SENDERS);
            for sender in near.filter(|&sender| silent.contains(sender)).take(count) {
                // The later ones need more power still.
                if !has_a_chance(sender, &best) {
                    break;
                }
                weigh(sender, &mut best);
            }
            (allowed & self.audible).for_each(|sender| {
                if has_a_chance(sender, &best) {
                    weigh(sender, &mut best);
                }
            });
        }
        best.raise
    }

    /// Joins the widest transmitter that is cut off, which saves rebuilding what it covers.
    pub(super) fn feed_widest(&mut self, flood: Flood<W>, barred: NodeSet<W>) -> Flood<W> {
        let mut widest = None;
        let mut most = 0.0;
        (self.audible - flood.reached).for_each(|node| {
            if self.power[node] > most {
                widest = Some(node);
                most = self.power[node];
            }
        });
        if let Some(node) = widest
            && self.connect(node, flood, barred)
        {
            self.flood()
        } else {
            flood
        }
    }
}
