//! The annealer's working solution, with undo, reachability and the sweep.

use super::node_set::NodeSet;
use super::tables::Tables;
use mpb_core::{Level, Node, Random};

/// A level for each node. The total and the coverage follow each change, so a move costs time in
/// proportion to the transmitters, not the links.
pub(super) struct State<'t, const W: usize> {
    pub(super) tables: &'t Tables<W>,
    pub(super) level: Vec<Level>,
    pub(super) power: Vec<f64>,
    pub(super) audience: Vec<NodeSet<W>>,
    /// The nodes that someone hears, which free links make more than those with power.
    pub(super) audible: NodeSet<W>,
    pub(super) total: f64,
    /// The changes since the last commit, as nodes with their former levels.
    journal: Vec<(Node, Level)>,
    committed_total: f64,
    /// Since the last commit: who was raised, who gained a transmission and who lost one.
    raised: NodeSet<W>,
    gained: NodeSet<W>,
    pub(super) lost: NodeSet<W>,
    /// Room for the moves to work in, kept to save allocating it.
    pub(super) scratch: Vec<Node>,
    pub(super) routes: Vec<(f64, Node)>,
}

/// The spread of the message so far.
#[derive(Clone, Copy)]
pub(super) struct Flood<const W: usize> {
    pub(super) reached: NodeSet<W>,
    /// The reached nodes whose transmissions are counted in `reached`.
    pub(super) relayed: NodeSet<W>,
}

impl<'t, const W: usize> State<'t, W> {
    /// Every node silent.
    pub(super) fn new(tables: &'t Tables<W>) -> Self {
        let nodes = tables.nodes;
        let mut state = Self {
            tables,
            level: vec![Level::SILENT; nodes],
            power: vec![0.0; nodes],
            audience: vec![NodeSet::EMPTY; nodes],
            audible: NodeSet::EMPTY,
            total: 0.0,
            journal: Vec::new(),
            committed_total: 0.0,
            raised: NodeSet::EMPTY,
            gained: NodeSet::EMPTY,
            lost: NodeSet::EMPTY,
            scratch: Vec::new(),
            routes: Vec::new(),
        };
        for node in tables.all_nodes() {
            state.write(node, Level::SILENT);
        }
        state
    }

    #[inline]
    fn write(&mut self, node: Node, level: Level) {
        self.level[node] = level;
        self.power[node] = self.tables.power[node][level];
        self.audience[node] = self.tables.audience[node][level];
        let only = NodeSet::only(node);
        self.audible =
            if self.audience[node].is_empty() { self.audible - only } else { self.audible | only };
    }

    #[inline]
    pub(super) fn set(&mut self, node: Node, level: Level) {
        let former = self.level[node];
        let power = self.power[node];
        let audience = self.audience[node];
        self.journal.push((node, former));
        self.write(node, level);
        self.total += self.power[node] - power;
        if level > former {
            self.raised |= NodeSet::only(node);
            self.gained |= self.audience[node] - audience;
        } else {
            self.lost |= audience - self.audience[node];
        }
    }

    #[inline]
    pub(super) fn raise(&mut self, node: Node, level: Level) {
        if level > self.level[node] {
            self.set(node, level);
        }
    }

    pub(super) fn commit(&mut self) {
        debug_assert!(self.matches_recomputation());
        // Summing afresh keeps rounding errors from building up over a run.
        self.total = 0.0;
        self.audible.for_each(|node| self.total += self.power[node]);
        self.committed_total = self.total;
        self.journal.clear();
        self.raised = NodeSet::EMPTY;
        self.gained = NodeSet::EMPTY;
        self.lost = NodeSet::EMPTY;
    }

    pub(super) fn undo(&mut self) {
        while let Some((node, level)) = self.journal.pop() {
            self.write(node, level);
        }
        self.total = self.committed_total;
        self.raised = NodeSet::EMPTY;
        self.gained = NodeSet::EMPTY;
        self.lost = NodeSet::EMPTY;
    }

    /// Where the message gets to from the source.
    #[inline]
    pub(super) fn flood(&self) -> Flood<W> {
        self.spread(Flood { reached: NodeSet::only(self.tables.source), relayed: NodeSet::EMPTY })
    }

    /// Carries `flood` on from the nodes that have yet to relay.
    #[inline]
    pub(super) fn spread(&self, mut flood: Flood<W>) -> Flood<W> {
        loop {
            let frontier = (flood.reached & self.audible) - flood.relayed;
            if frontier.is_empty() {
                return flood;
            }
            flood.relayed |= frontier;
            frontier.for_each(|node| flood.reached |= self.audience[node]);
        }
    }

    /// The destinations that hear exactly one transmission.
    #[inline]
    pub(super) fn dependants(&self) -> NodeSet<W> {
        let mut once = NodeSet::EMPTY;
        let mut twice = NodeSet::EMPTY;
        self.audible.for_each(|node| {
            twice |= once & self.audience[node];
            once |= self.audience[node];
        });
        self.tables.destinations - twice
    }

    /// Lowers, in random order, the nodes that this move may have relieved; those it raised go
    /// last.
    pub(super) fn sweep(&mut self, random: &mut Random) {
        let tables = self.tables;
        let dependants = self.dependants();
        let mut order = std::mem::take(&mut self.scratch);
        for (group, suspects) in [
            (self.audible - self.raised, self.gained),
            (self.audible & self.raised, tables.destinations),
        ] {
            order.clear();
            group.for_each(|node| {
                let Some(below) = self.level[node].below() else { return };
                let rim = self.audience[node] - tables.audience[node][below];
                let may_be_relieved = || {
                    !tables.is_broadcast
                        || rim.meets(suspects | self.raised)
                        || !rim.meets(tables.destinations)
                };
                if !rim.meets(dependants) && may_be_relieved() {
                    order.push(node);
                }
            });
            random.shuffle(&mut order);
            for &node in &order {
                self.lower_fully(node, dependants);
            }
        }
        self.scratch = order;
    }

    /// Gives `node` the least level that keeps every destination reached. The state has no tree
    /// to mend, as [`sweep`](crate::sweep) would: a flood over bit sets takes a few instructions.
    fn lower_fully(&mut self, node: Node, dependants: NodeSet<W>) {
        let tables = self.tables;
        let level = self.level[node];
        let audience = self.audience[node];
        let audiences = &tables.audience[node];
        let mut needed = tables.level_covering(node, audience & dependants, level);
        self.audience[node] = audiences[needed];
        let mut flood = self.flood();
        while needed < level && !(tables.destinations - flood.reached).is_empty() {
            let higher = &audiences[needed.index()..level.index()];
            let futile = higher.partition_point(|&audience| (audience - flood.reached).is_empty());
            needed = Level::new(needed.index() + futile);
            if needed < level {
                flood.reached |= audiences[needed];
                flood = self.spread(flood);
            }
        }
        self.audience[node] = audience;
        if needed < level {
            self.set(node, needed);
        }
    }

    /// Whether the running total, the coverage and feasibility hold up when worked out from the
    /// levels and link costs alone.
    pub(super) fn matches_recomputation(&self) -> bool {
        let tables = self.tables;
        let power = |node: Node| tables.power[node][self.level[node]];
        let total: f64 = tables.all_nodes().map(power).sum();
        let former_powers = self.journal.iter().map(|&(node, level)| tables.power[node][level]);
        let dearest = former_powers.fold(total, f64::max);
        let mut reached = NodeSet::only(tables.source);
        let mut queue = vec![tables.source];
        while let Some(sender) = queue.pop() {
            for &node in &tables.receivers[sender] {
                if tables.costs_into(node)[sender] > power(sender) {
                    break;
                }
                if !reached.contains(node) {
                    reached |= NodeSet::only(node);
                    queue.push(node);
                }
            }
        }
        (total - self.total).abs() <= 1e-9 * dearest
            && reached == self.flood().reached
            && (tables.destinations - reached).is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{bip, sweep_in_order};
    use mpb_core::Levels;

    #[test]
    fn lowering_on_bit_sets_gives_the_powers_of_the_sweep() {
        for seed in 0..50 {
            let problem = mpb_testkit::uniform_problem(60, seed);
            let levels = Levels::new(&problem);
            let start = bip(&problem);
            let tables = Tables::<1>::new(&problem, &levels);
            let mut state = State::new(&tables);
            for node in problem.nodes() {
                state.set(node, tables.level_at(node, start.cost(node)));
            }
            for node in problem.nodes() {
                state.lower_fully(node, state.dependants());
            }
            let swept = sweep_in_order(&problem, &start, problem.nodes());
            assert_eq!(state.power, swept.costs(), "seed {seed}");
        }
    }
}
