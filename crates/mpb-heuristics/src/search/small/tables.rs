//! What the annealer looks up about a problem, laid out for speed.

use super::node_set::NodeSet;
use super::promising::Promising;
use mpb_core::{Level, Levels, Node, Problem, Random};
use std::sync::OnceLock;

pub(super) struct Tables<const W: usize> {
    pub(super) nodes: usize,
    pub(super) source: Node,
    pub(super) destinations: NodeSet<W>,
    pub(super) is_broadcast: bool,
    /// For each node and level, the power.
    pub(super) power: Vec<Vec<f64>>,
    /// For each node and level, who hears it.
    pub(super) audience: Vec<Vec<NodeSet<W>>>,
    /// For each node, those it can reach, cheapest first.
    pub(super) receivers: Vec<Vec<Node>>,
    /// For each node, those that can reach it, cheapest first.
    pub(super) senders: Vec<Vec<Node>>,
    /// For each node, how many of its senders tie for the cheapest.
    pub(super) tied: Vec<usize>,
    /// Set once a search is long enough to need them.
    pub(super) promising: OnceLock<Promising>,
    /// By receiver, then sender.
    cost: Vec<f64>,
    /// By receiver, then sender; meaningless where the cost is infinite.
    level: Vec<u16>,
}

impl<const W: usize> Tables<W> {
    pub(super) fn new(problem: &Problem, levels: &Levels) -> Self {
        let nodes = problem.node_count();
        let mut tables = Self {
            nodes,
            source: problem.source(),
            destinations: NodeSet::EMPTY,
            is_broadcast: !problem.has_steiner_nodes(),
            power: Vec::new(),
            audience: Vec::new(),
            receivers: Vec::new(),
            senders: Vec::new(),
            tied: Vec::new(),
            promising: OnceLock::new(),
            cost: vec![f64::INFINITY; nodes * nodes],
            level: vec![0; nodes * nodes],
        };
        for node in problem.nodes() {
            tables.add_sender(node, levels);
            if problem.is_destination(node) {
                tables.destinations |= NodeSet::only(node);
            }
        }
        for costs in tables.cost.chunks(nodes) {
            let mut senders: Vec<Node> =
                problem.nodes().filter(|&sender| costs[sender].is_finite()).collect();
            senders.sort_unstable_by_key(|&sender| (costs[sender].to_bits(), sender));
            let tied = senders.iter().take_while(|&&sender| costs[sender] == costs[senders[0]]);
            tables.tied.push(tied.count());
            tables.senders.push(senders);
        }
        tables
    }

    fn add_sender(&mut self, node: Node, levels: &Levels) {
        let all = levels.of(node);
        let mut heard = NodeSet::EMPTY;
        let audience = all.clone().map(|level| {
            for link in levels.newly_reached(node, level) {
                heard |= NodeSet::only(link.to);
                self.cost[link.to.index() * self.nodes + node.index()] = link.cost;
                self.level[link.to.index() * self.nodes + node.index()] = level.index() as u16;
            }
            heard
        });
        self.audience.push(audience.collect());
        self.power.push(all.map(|level| levels.cost(node, level)).collect());
        let links = levels.reached(node, levels.top(node));
        self.receivers.push(links.iter().map(|link| link.to).collect());
    }

    pub(super) fn all_nodes(&self) -> impl Iterator<Item = Node> + use<W> {
        (0..self.nodes).map(Node::new)
    }

    pub(super) fn random_node(&self, random: &mut Random) -> Node {
        Node::new(random.below(self.nodes))
    }

    /// The cost of reaching `receiver` from each node.
    #[inline]
    pub(super) fn costs_into(&self, receiver: Node) -> &[f64] {
        &self.cost[receiver.index() * self.nodes..][..self.nodes]
    }

    #[inline]
    pub(super) fn level_to_reach(&self, sender: Node, receiver: Node) -> Level {
        Level::new(self.level[receiver.index() * self.nodes + sender.index()].into())
    }

    /// The highest level of `node` within `power`.
    #[inline]
    pub(super) fn level_at(&self, node: Node, power: f64) -> Level {
        Level::new(self.power[node][1..].partition_point(|&own| own <= power))
    }

    /// The lowest level of `node`, up to `limit`, at which all of `wanted` hear it.
    #[inline]
    pub(super) fn level_covering(&self, node: Node, wanted: NodeSet<W>, limit: Level) -> Level {
        let below = &self.audience[node][..limit.index()];
        Level::new(below.partition_point(|&audience| !(wanted - audience).is_empty()))
    }
}
