//! The problem that methods see: link costs, a source and destinations.

mod setup;

pub use setup::ProblemError;

use crate::kd_tree::ROOT;
use crate::network::Medium;
use crate::node::sort_by_cost;
use crate::radio::{ROUNDING, Radios};
use crate::{Link, Network, Node, Options};

/// A path loss below this counts as none, since a proof could not resolve a sum of such costs.
const LEAST_LOSS: f64 = 1e-260;

/// A network with its options applied. Every problem has a solution: [`Problem::new`] refuses
/// one in which a destination cannot be reached.
#[derive(Clone, Debug)]
pub struct Problem {
    network: Network,
    options: Options,
    source: Node,
    kappa: f64,
    is_destination: Vec<bool>,
    is_broadcast: bool,
    pub(crate) radios: Radios,
}

impl Problem {
    /// The network that the problem was made from.
    #[inline]
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The options, with the source and (where there are positions) kappa filled in.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// How many nodes there are.
    #[inline]
    pub fn node_count(&self) -> usize {
        self.network.node_count()
    }

    /// Every node, in order.
    pub fn nodes(
        &self,
    ) -> impl DoubleEndedIterator<Item = Node> + ExactSizeIterator + Clone + use<> {
        (0..self.node_count()).map(Node::new)
    }

    /// Where the message starts.
    #[inline]
    pub fn source(&self) -> Node {
        self.source
    }

    /// Whether `node` must be reached. The source is not a destination.
    #[inline]
    pub fn is_destination(&self, node: Node) -> bool {
        self.is_destination[node]
    }

    /// Every node, in an order that keeps near ones together if there are positions. Work that
    /// follows it stays in the processor's cache.
    pub fn nodes_by_proximity(&self) -> Vec<Node> {
        match &*self.network.medium {
            Medium::Space(space) => space
                .index
                .members(ROOT)
                .iter()
                .map(|member| Node::new(member.1 as usize))
                .collect(),
            Medium::Links(_) => self.nodes().collect(),
        }
    }

    /// The nodes that must be reached, in order.
    pub fn destinations(&self) -> impl Iterator<Item = Node> + Clone {
        self.nodes().filter(|&node| self.is_destination(node))
    }

    /// Whether every node but the source is a destination.
    pub fn is_broadcast(&self) -> bool {
        self.is_broadcast
    }

    /// The least power at which `from` reaches `to`, or infinity if it cannot: `p_ij`, after caps
    /// and fixed settings. A link of cost 0 works even when its sender is silent.
    #[inline]
    pub fn cost(&self, from: Node, to: Node) -> f64 {
        let needed = match &*self.network.medium {
            Medium::Space(space) => {
                self.path_loss(space.squared_distance(from.index(), to.index()))
            }
            Medium::Links(_) if from == to => 0.0,
            Medium::Links(table) => table.cost(from, to),
        };
        self.radios.power_for(from, needed)
    }

    /// Equation (1): `p = d^kappa`.
    #[inline]
    fn path_loss(&self, squared_distance: f64) -> f64 {
        let loss = if self.kappa == 2.0 {
            squared_distance
        } else if self.kappa == 4.0 {
            squared_distance * squared_distance
        } else if self.kappa == 3.0 {
            squared_distance * squared_distance.sqrt()
        } else {
            libm::pow(squared_distance, self.kappa / 2.0)
        };
        if loss < LEAST_LOSS { 0.0 } else { loss }
    }

    /// How far a transmission at `power` carries, if the network has positions.
    pub fn range(&self, power: f64) -> Option<f64> {
        self.network.positions().map(|_| libm::pow(power, 1.0 / self.kappa))
    }

    /// No link from a node that hears a transmission at `power`, over a link of `cost`, to a node
    /// that does not hear it costs less than this: the triangle inequality, if there are positions.
    pub fn least_cost_beyond(&self, power: f64, cost: f64) -> f64 {
        if self.network.positions().is_none() {
            return 0.0;
        }
        let radius = |power| self.squared_horizon(power).sqrt();
        // The horizon errs outwards, which is the safe side only for the inner radius.
        let depth = (radius(power) / (ROUNDING * ROUNDING) - radius(cost)).max(0.0);
        self.path_loss(depth * depth) / ROUNDING
    }

    /// Whether no path is cheaper than the direct link: costs are plain distances.
    pub fn is_metric(&self) -> bool {
        self.kappa == 1.0 && self.radios.is_unlimited()
    }

    /// The same as [`Self::squared_horizon`] for as much of `power` as the radio of `from` has.
    pub(crate) fn squared_reach(&self, from: Node, power: f64) -> f64 {
        let top_setting = self.radios.settings.last().copied().unwrap_or(f64::INFINITY);
        let power = power.min(top_setting).min(self.radios.cap(from));
        if power < f64::MAX { self.squared_horizon(power) } else { f64::INFINITY }
    }

    /// Every node that hears `power` has a squared distance below this.
    fn squared_horizon(&self, power: f64) -> f64 {
        let power = power.max(LEAST_LOSS) * ROUNDING * ROUNDING;
        let squared = if self.kappa == 2.0 { power } else { libm::pow(power, 2.0 / self.kappa) };
        squared.max(f64::MIN_POSITIVE)
    }

    /// Calls `visit` with each link of `from` that costs at most `power`, in no stated order.
    pub fn for_each_link_within(&self, from: Node, power: f64, mut visit: impl FnMut(Link)) {
        let power = power.min(f64::MAX);
        match &*self.network.medium {
            Medium::Space(space) => {
                let horizon = self.squared_reach(from, power);
                space.visit(from.index(), None, horizon, |to, distance| {
                    let link = self.link(from, to, distance);
                    if link.cost <= power {
                        visit(link);
                    }
                    horizon
                });
            }
            Medium::Links(table) => table.by_cost[from]
                .iter()
                .map(|link| self.through_radio(from, *link))
                .take_while(|link| link.cost <= power)
                .for_each(visit),
        }
    }

    /// The `count` cheapest links of `from`, or all if it has fewer, cheapest first.
    pub fn cheapest_links(&self, from: Node, count: usize) -> Vec<Link> {
        let mut links = Vec::new();
        match &*self.network.medium {
            _ if count == 0 => {}
            _ if count >= self.node_count() - 1 => {
                self.for_each_link_within(from, f64::INFINITY, |link| links.push(link));
            }
            Medium::Space(space) => {
                let nearest = space.nearest(from.index(), None, count);
                links.extend(nearest.map(|(distance, to)| self.link(from, to, distance)));
            }
            Medium::Links(table) => {
                let cheapest = table.by_cost[from].iter().take(count);
                links.extend(cheapest.map(|link| self.through_radio(from, *link)));
            }
        }
        links.retain(|link| link.cost.is_finite());
        sort_by_cost(&mut links);
        links
    }

    /// The link from `from` to the node of index `to`, which is the root of `squared_distance` away.
    #[inline]
    pub(crate) fn link(&self, from: Node, to: usize, squared_distance: f64) -> Link {
        Link { to: Node::new(to), cost: self.cost_across(from, squared_distance) }
    }

    #[inline]
    pub(crate) fn cost_across(&self, from: Node, squared_distance: f64) -> f64 {
        self.radios.power_for(from, self.path_loss(squared_distance))
    }

    #[inline]
    pub(crate) fn through_radio(&self, from: Node, raw: Link) -> Link {
        Link { to: raw.to, cost: self.radios.power_for(from, raw.cost) }
    }
}
