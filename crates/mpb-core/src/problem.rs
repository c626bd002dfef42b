//! The problem that methods see: link costs, a source and destinations.

mod bottleneck;
mod error;
mod floors;
mod lifetime;
mod links;
mod powers;
mod reach;
pub(crate) mod requirement;
mod setup;
mod sites;
mod skipping;
mod unmet;
mod unreachable;
mod whole;

pub use error::{ProblemError, Shortfall};
pub(crate) use reach::Reach;

use crate::network::Medium;
use crate::network::kd_tree::{ROOT, squared_distance};
use crate::radio::budget::antenna_gain;
use crate::radio::path_loss::PathLoss;
use crate::radio::rings::Rings;
use crate::radio::tariff::Tariff;
use crate::radio::{ROUNDING, Radios};
use crate::{Link, Network, Node, Options};
use std::sync::Arc;

/// A network with its options applied. Every problem has a solution: [`Problem::new`] refuses
/// one in which a destination cannot be reached, or a [requirement](Self::has_requirement) cannot
/// be met, unless the options say to [skip](Self::unreachable) such destinations.
///
/// Methods see only a cost for each link, and a [`Solution`](crate::Solution) holds what each node
/// spends. That is its power, unless the problem [has prices](Self::has_prices); a
/// [`Plan`](crate::Plan) gives the powers in either case.
#[derive(Clone, Debug)]
pub struct Problem {
    network: Network,
    options: Options,
    source: Node,
    /// All of them, in node order.
    sources: Vec<Node>,
    /// In a [relaxed](Self::relaxed) problem, the nodes that the source reaches for nothing
    /// wherever they are, in node order.
    wired: Vec<Node>,
    has_never_relays: bool,
    /// The network's, with the nodes' antennas and receivers taken into account.
    all_links: Arc<Medium>,
    /// The same, less any listed links that cannot be answered.
    pub(crate) medium: Arc<Medium>,
    path_loss: PathLoss,
    /// They follow from the path loss and the settings. There are none where they would not help.
    rings: Rings,
    /// Whether a link between positions must also be within its receiver's power.
    checks_answers: bool,
    is_destination: Vec<bool>,
    has_steiner_nodes: bool,
    /// The destinations that were skipped, in node order.
    unreachable: Arc<[Node]>,
    pub(crate) radios: Radios,
    pub(crate) tariff: Tariff,
    /// What each node spends in any plan; or empty.
    floors: Arc<[f64]>,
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
        self.network.nodes()
    }

    /// Where the message starts: the first that was named, if there are several
    /// [sources](Self::sources).
    #[inline]
    pub fn source(&self) -> Node {
        self.source
    }

    /// Whether `node` must be reached. A source is not a destination.
    #[inline]
    pub fn is_destination(&self, node: Node) -> bool {
        self.is_destination[node]
    }

    /// Every node, in an order that keeps near ones together. Work that
    /// follows it stays in the processor's cache.
    #[doc(hidden)]
    pub fn nodes_by_proximity(&self) -> Vec<Node> {
        match &*self.medium {
            Medium::Space(space) => {
                let members = space.index.members(ROOT).iter();
                members.map(|member| Node::new(member.index as usize)).collect()
            }
            Medium::Links(table) => table.breadth_first_order(),
        }
    }

    /// The nodes that must be reached, in order.
    pub fn destinations(&self) -> impl Iterator<Item = Node> + Clone {
        self.nodes().filter(|&node| self.is_destination(node))
    }

    /// Whether every node but the sources is a destination.
    pub fn is_broadcast(&self) -> bool {
        !self.has_steiner_nodes && self.unreachable.is_empty()
    }

    /// Whether a plan may choose to reach a node that it need not. It is false for a broadcast,
    /// also if that skips the nodes that hear nobody.
    #[doc(hidden)]
    pub fn has_steiner_nodes(&self) -> bool {
        self.has_steiner_nodes
    }

    /// The least cost at which `from` reaches `to`, or infinity if it cannot: `p_ij`, after caps,
    /// fixed settings and prices. A link that needs no power works even when its sender is silent.
    #[inline]
    pub fn cost(&self, from: Node, to: Node) -> f64 {
        if self.can_answer(from, to) || self.is_wire(from, to) {
            self.cost_of_need(from, self.need(from, to))
        } else {
            f64::INFINITY
        }
    }

    /// No more than [`cost`](Self::cost). Between latitudes and longitudes it goes by the straight
    /// line through the ground, which is far quicker to find than the geodesic.
    #[doc(hidden)]
    #[inline]
    pub fn cost_lower_bound(&self, from: Node, to: Node) -> f64 {
        let Medium::Space(space) = &*self.medium else { return self.cost(from, to) };
        // The margin is for a power function that is not monotone in its last bit.
        let straight = squared_distance(&space.points[from], &space.points[to]);
        let straight = space.stretched_to_node(to.index(), straight) / ROUNDING;
        if from == to || self.is_wire(from, to) { 0.0 } else { self.cost_across(from, straight) }
    }

    /// The lowest power that the radio of `from` has for reaching `to`, or infinity.
    #[inline]
    pub(crate) fn power_to_reach(&self, from: Node, to: Node) -> f64 {
        if self.can_answer(from, to) || self.is_wire(from, to) {
            self.radios.power_for(from, self.need(from, to))
        } else {
            f64::INFINITY
        }
    }

    /// The power that the link needs, whatever the radios have: before caps, fixed settings and
    /// prices.
    #[inline]
    pub fn power_needed(&self, from: Node, to: Node) -> f64 {
        if from == to || self.is_wire(from, to) {
            return 0.0;
        }
        match &*self.medium {
            Medium::Space(space) => {
                self.path_loss.power_of(from, space.squared_distance(from.index(), to.index()))
            }
            Medium::Links(table) => self.path_loss.scale * table.cost(from, to),
        }
    }

    /// The [power needed](Self::power_needed), or another that takes the same setting.
    #[inline]
    fn need(&self, from: Node, to: Node) -> f64 {
        match &*self.medium {
            Medium::Space(space) if from != to && !self.is_wire(from, to) => {
                self.need_across(from, space.squared_distance(from.index(), to.index()))
            }
            _ => self.power_needed(from, to),
        }
    }

    #[inline]
    fn need_across(&self, from: Node, squared_distance: f64) -> f64 {
        let setting = self.rings.setting_at(squared_distance);
        setting.unwrap_or_else(|| self.path_loss.power_of(from, squared_distance))
    }

    /// To be called whenever the path loss or the settings have changed.
    fn draw_rings(&mut self) {
        let settings =
            self.radios.settings.of_all().filter(|_| self.path_loss.is_common_and_slow());
        self.rings = Rings::new(&self.path_loss, settings.unwrap_or_default());
    }

    /// Whether `to` could answer `from`, where that matters.
    #[inline]
    pub(crate) fn can_answer(&self, from: Node, to: Node) -> bool {
        !self.checks_answers || self.has_way_back(from, to)
    }

    fn has_way_back(&self, from: Node, to: Node) -> bool {
        let Medium::Space(space) = &*self.medium else { return true };
        let back = space.squared_distance(to.index(), from.index());
        from == to || self.radios.power_for(to, self.need_across(to, back)).is_finite()
    }

    /// How far a transmission at `power` carries, if costs follow distance. Where the nodes differ,
    /// that is from the best antenna to the best receiver.
    pub fn range(&self, power: f64) -> Option<f64> {
        self.network.costs_follow_distance().then(|| self.path_loss.range(power))
    }

    /// How far the best receiver would hear `node` at `power`, if costs follow distance.
    pub fn range_of(&self, node: Node, power: f64) -> Option<f64> {
        self.range(power / self.path_loss.sender_ratio(node))
    }

    /// The gain of the antenna of `node` in dBi, if any gain or a cap on EIRP is given.
    pub fn antenna_gain(&self, node: Node) -> Option<f64> {
        let Options { antenna_gain: common, max_eirp, .. } = self.options;
        let is_given = common.or(max_eirp).is_some() || self.network.inventory.has_gains;
        is_given.then(|| antenna_gain(&self.network, &self.options, node))
    }

    /// Take a transmission at `power`, and a node that hears it over a link of `cost`. That node
    /// needs at least this much to reach anyone who does not hear it. It is the triangle
    /// inequality, and 0 where that may not hold.
    #[doc(hidden)]
    pub fn least_cost_beyond(&self, power: f64, cost: f64) -> f64 {
        if !self.has_plain_path_loss() || !self.tariff.is_plain() || self.checks_answers {
            return 0.0;
        }
        // A wire says nothing of where its end is.
        if cost == 0.0 && !self.wired.is_empty() {
            return 0.0;
        }
        let radius = |power| self.path_loss.squared_horizon(power).sqrt();
        // The horizon errs outwards, which is the safe side only for the inner radius.
        let depth = (radius(power) / (ROUNDING * ROUNDING) - radius(cost)).max(0.0);
        self.path_loss.power(depth * depth) / ROUNDING
    }

    /// Whether no path is cheaper than the direct link: costs are plain distances.
    #[doc(hidden)]
    pub fn is_metric(&self) -> bool {
        let is_plain = self.tariff.is_plain() && self.tariff.ceilings.is_empty();
        self.path_loss.kappa == 1.0
            && self.has_plain_path_loss()
            && self.radios.is_unlimited()
            && is_plain
            && self.wired.is_empty()
    }

    /// Whether the power that a link needs depends on its length alone.
    fn has_plain_path_loss(&self) -> bool {
        self.network.costs_follow_distance() && !self.network.inventory.has_decibels()
    }

    /// Every node that `from` reaches for `cost` has a squared distance below this.
    pub(crate) fn squared_reach(&self, from: Node, cost: f64) -> f64 {
        let power = self.tariff.power_within(&self.radios, from, cost).min(self.radios.top(from));
        if power >= f64::MAX {
            return f64::INFINITY;
        }
        self.path_loss.squared_horizon(power / self.path_loss.sender_ratio(from))
    }

    /// The link from `from` to the node of index `to`, which is the root of `squared_distance`
    /// away.
    #[inline]
    pub(crate) fn link(&self, from: Node, to: usize, squared_distance: f64) -> Link {
        let cost = if self.can_answer(from, Node::new(to)) {
            self.cost_across(from, squared_distance)
        } else {
            f64::INFINITY
        };
        Link { to: Node::new(to), cost }
    }

    /// What it costs `from` to be heard that far away, whoever is there.
    #[inline]
    pub(crate) fn cost_across(&self, from: Node, squared_distance: f64) -> f64 {
        self.cost_of_need(from, self.need_across(from, squared_distance))
    }

    #[inline]
    pub(crate) fn through_radio(&self, from: Node, raw: Link) -> Link {
        Link { to: raw.to, cost: self.cost_of_need(from, self.path_loss.scale * raw.cost) }
    }

    #[inline]
    fn cost_of_need(&self, from: Node, needed: f64) -> f64 {
        self.tariff.cost_of_need(&self.radios, from, needed)
    }
}
