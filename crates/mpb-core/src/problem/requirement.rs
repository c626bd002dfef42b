//! What a plan must do beyond carrying one source's message to the destinations.

use super::Problem;
use crate::radio::tariff::NO_LINKS;
use crate::{Message, Node, Options, Traffic, option, option_as};
use std::borrow::Cow;

/// The most nodes of a problem with a hop limit, with traffic other than a broadcast, or that must
/// survive a loss.
pub const REQUIREMENT_MAX_NODES: usize = 5_000;

/// The direction of a message.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    /// From a source to a destination.
    Out,
    /// From a destination to a source.
    Back,
}

/// One of the things that a requirement asks of a destination: a route this way, without that node.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Route {
    pub destination: Node,
    pub way: Way,
    pub lost: Option<Node>,
}

impl Problem {
    /// The nodes that have the message at the start, in order.
    pub fn sources(&self) -> &[Node] {
        &self.sources
    }

    /// Whether `node` has the message at the start.
    #[inline]
    pub fn is_source(&self, node: Node) -> bool {
        self.sources.binary_search(&node).is_ok()
    }

    /// Whether `node` passes on what it has. A source always does.
    #[inline]
    pub fn may_relay(&self, node: Node) -> bool {
        !self.network.never_relays(node) || self.is_source(node)
    }

    /// Whether the plan must still work without `node`.
    pub fn may_be_lost(&self, node: Node) -> bool {
        self.options.survive && self.sources != [node]
    }

    /// Whether it has several sources, a node that never relays, a hop limit, traffic other than a
    /// broadcast, or a loss to survive. Only `auto`, `exact` and `search` take such a problem.
    pub fn has_requirement(&self) -> bool {
        self.sources.len() > 1 || self.has_never_relays || !self.needs_only_a_tree()
    }

    /// Whether any tree of links from the sources makes a solution.
    #[doc(hidden)]
    pub fn needs_only_a_tree(&self) -> bool {
        let Options { max_hops, traffic, survive, .. } = self.options;
        max_hops.is_none() && traffic == Traffic::Broadcast && !survive
    }

    /// The ways in which each destination needs a route. A symmetric route serves both.
    #[doc(hidden)]
    pub fn ways(&self) -> &'static [Way] {
        match self.options.traffic {
            Traffic::RoundTrip => &[Way::Out, Way::Back],
            _ => &[Way::Out],
        }
    }

    /// Whether a link counts only if it works in both directions.
    #[doc(hidden)]
    pub fn is_symmetric(&self) -> bool {
        self.options.traffic == Traffic::Symmetric
    }

    /// Its requirements, as a message names them.
    pub(crate) fn requirement_names(&self) -> Message {
        let Options { max_hops, traffic, survive, .. } = self.options;
        let mut names = Vec::new();
        for (name, is_asked) in [
            (option("max_hops"), max_hops.is_some()),
            (option("sources"), self.sources.len() > 1),
            (option_as("traffic", traffic), traffic != Traffic::Broadcast),
            (option("survive"), survive),
            ("nodes that never relay".into(), self.has_never_relays),
        ] {
            if is_asked {
                names.push(name);
            }
        }
        Message::joined(names, " or ")
    }

    /// Whether it has no requirement but perhaps a hop limit, so that its links are those of the
    /// [relaxed](Self::relaxed) problem.
    #[doc(hidden)]
    pub fn has_at_most_a_hop_limit(&self) -> bool {
        let is_one_way = self.options.traffic == Traffic::Broadcast && !self.options.survive;
        is_one_way && self.sources.len() == 1 && !self.has_never_relays
    }

    /// The nearest problem with no requirement. Its source reaches the other sources for nothing,
    /// and a node that never relays has no links. Any bound on it is a bound on this one, and if
    /// this one needs only a tree, they have the same optimum.
    #[doc(hidden)]
    pub fn relaxed(&self) -> Cow<'_, Self> {
        if !self.has_requirement() {
            return Cow::Borrowed(self);
        }
        let mut relaxed = self.with_sources_wired();
        if self.has_never_relays {
            let ceiling =
                |node| if self.may_relay(node) { self.tariff.ceiling(node) } else { NO_LINKS };
            relaxed.tariff.ceilings = self.nodes().map(ceiling).collect();
        }
        Cow::Owned(relaxed)
    }

    /// The [relaxed](Self::relaxed) problem, but with every node a relay.
    pub(super) fn with_sources_wired(&self) -> Self {
        let mut plain = self.clone();
        plain.wired = std::mem::replace(&mut plain.sources, vec![self.source]);
        plain.wired.retain(|&node| node != self.source);
        plain.has_steiner_nodes |= !plain.wired.is_empty();
        plain.has_never_relays = false;
        plain.network.never_relays = None;
        plain.options.sources = None;
        plain.options.max_hops = None;
        plain.options.traffic = Traffic::Broadcast;
        plain.options.survive = false;
        plain
    }

    /// The nodes that `from` reaches by wire.
    #[inline]
    pub(crate) fn wires_from(&self, from: Node) -> &[Node] {
        if from == self.source { &self.wired } else { &[] }
    }

    #[inline]
    pub(super) fn is_wire(&self, from: Node, to: Node) -> bool {
        from == self.source && self.wired.binary_search(&to).is_ok()
    }
}
