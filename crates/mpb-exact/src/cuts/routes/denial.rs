//! Levels that rise for as long as one route is still lacking.
//!
//! Each node knows its hops from the sources and to the destination, so a raise is tested with no
//! flood: it is refused if it would bring their sum within the limit.

use crate::model::{Model, Origin, Row, Threshold};
use mpb_core::{Level, Link, Node, Route, Way};

/// The hops of a node that has no route within the limit. Two of them still add up.
const FAR: u16 = u16::MAX / 4;

/// The hops between each node and one end of the route.
struct Side {
    hops: Vec<u16>,
    /// For each node, those that are one hop farther from this end by a link that works.
    onward: Vec<Vec<Node>>,
    changed: Vec<Node>,
}

impl Side {
    fn new(nodes: usize) -> Self {
        Self { hops: vec![FAR; nodes], onward: vec![Vec::new(); nodes], changed: Vec::new() }
    }

    fn clear(&mut self) {
        self.hops.fill(FAR);
        self.onward.iter_mut().for_each(Vec::clear);
    }

    #[inline]
    fn add_link(&mut self, near: Node, far: Node, limit: Limit) {
        // Such a link can never shorten a route.
        if self.hops[far] <= limit.hop {
            return;
        }
        self.onward[near].push(far);
        self.shorten(far, self.hops[near] + limit.hop, limit);
        while let Some(node) = self.changed.pop() {
            for place in 0..self.onward[node].len() {
                self.shorten(self.onward[node][place], self.hops[node] + limit.hop, limit);
            }
        }
    }

    #[inline]
    fn shorten(&mut self, node: Node, hops: u16, limit: Limit) {
        if hops < self.hops[node] && hops <= limit.most {
            self.hops[node] = hops;
            self.changed.push(node);
        }
    }
}

/// With no hop limit both numbers are 0, so that a node's hops change only once.
#[derive(Clone, Copy)]
struct Limit {
    /// What a hop counts for.
    hop: u16,
    most: u16,
}

pub(super) struct Denial<'m> {
    model: &'m Model<'m>,
    limit: Limit,
    is_symmetric: bool,
    may_relay: Vec<bool>,
    /// The nodes that are heard even in silence.
    heard_in_silence: Vec<Node>,
    route: Route,
    /// Whether each node could be on the route.
    may_carry: Vec<bool>,
    levels: Vec<Level>,
    /// How many of each node's links have been added.
    reached: Vec<usize>,
    from_source: Side,
    to_destination: Side,
}

impl<'m> Denial<'m> {
    pub(super) fn new(model: &'m Model) -> Self {
        let problem = model.problem;
        let limit = match problem.options().max_hops {
            Some(hops) => Limit { hop: 1, most: hops.min(model.nodes) as u16 },
            None => Limit { hop: 0, most: 0 },
        };
        let is_heard = |&node: &Node| model.receivers(node, Level::SILENT).next().is_some();
        let may_relay: Vec<bool> = problem.nodes().map(|node| problem.may_relay(node)).collect();
        Self {
            model,
            limit,
            is_symmetric: problem.is_symmetric(),
            may_carry: may_relay.clone(),
            may_relay,
            heard_in_silence: problem.nodes().filter(is_heard).collect(),
            route: Route { destination: problem.source(), way: Way::Out, lost: None },
            levels: vec![Level::SILENT; model.nodes],
            reached: vec![0; model.nodes],
            from_source: Side::new(model.nodes),
            to_destination: Side::new(model.nodes),
        }
    }

    /// Silences every node. If `route` exists even so, it fails with a node that is on it.
    pub(super) fn begin(&mut self, route: Route) -> Result<(), Node> {
        self.route = route;
        self.may_carry.copy_from_slice(&self.may_relay);
        self.may_carry[route.destination] = true;
        self.levels.fill(Level::SILENT);
        self.reached.fill(0);
        self.from_source.clear();
        self.to_destination.clear();
        for &source in self.model.problem.sources() {
            self.from_source.hops[source] = 0;
        }
        self.to_destination.hops[route.destination] = 0;
        if let Some(lost) = route.lost {
            self.may_carry[lost] = false;
        }
        for place in 0..self.heard_in_silence.len() {
            self.raise(self.heard_in_silence[place], Level::SILENT)?;
        }
        Ok(())
    }

    /// Raises `node` to `level`, unless it is there already. If that would give the route, it fails
    /// with a node on it, a relay if there is one, and changes nothing.
    #[inline]
    pub(super) fn raise(&mut self, node: Node, level: Level) -> Result<(), Node> {
        if level < self.levels[node] || !self.may_carry[node] {
            return Ok(());
        }
        let all = self.model.levels.reached(node, level);
        let new = &all[self.reached[node]..];
        self.test(node, new)?;
        self.levels[node] = level;
        self.reached[node] = all.len();
        for link in new {
            if !self.works(node, link.to) {
                continue;
            }
            if self.leads_to_destination() {
                self.add_link(node, link.to);
            }
            if self.leads_to_source() {
                self.add_link(link.to, node);
            }
        }
        Ok(())
    }

    /// Whether a transmission takes the route towards its destination.
    #[inline]
    fn leads_to_destination(&self) -> bool {
        self.is_symmetric || self.route.way == Way::Out
    }

    #[inline]
    fn leads_to_source(&self) -> bool {
        self.is_symmetric || self.route.way == Way::Back
    }

    /// Whether the route could use the link from `sender` to `receiver`, once that hears it.
    #[inline]
    fn works(&self, sender: Node, receiver: Node) -> bool {
        let is_answered =
            || self.model.thresholds_into(sender)[receiver].level() <= self.levels[receiver];
        self.may_carry[receiver] && (!self.is_symmetric || is_answered())
    }

    #[inline]
    fn test(&self, node: Node, new: &[Link]) -> Result<(), Node> {
        let Limit { hop, most } = self.limit;
        let mut from_source = self.from_source.hops[node];
        let mut to_destination = self.to_destination.hops[node];
        for link in new.iter().filter(|link| self.works(node, link.to)) {
            if self.leads_to_destination() {
                to_destination = to_destination.min(self.to_destination.hops[link.to] + hop);
            }
            if self.leads_to_source() {
                from_source = from_source.min(self.from_source.hops[link.to] + hop);
            }
            if from_source + to_destination <= most {
                let is_an_end =
                    node == self.route.destination || self.model.problem.sources() == [node];
                return Err(if is_an_end { link.to } else { node });
            }
        }
        Ok(())
    }

    /// Adds a link whose `near` end is on the side of the sources.
    #[inline]
    fn add_link(&mut self, near: Node, far: Node) {
        self.from_source.add_link(near, far, self.limit);
        self.to_destination.add_link(far, near, self.limit);
    }

    /// Whether `node` lacks a route too, and is linked with the destination.
    pub(super) fn strands(&self, node: Node) -> bool {
        self.from_source.hops[node] == FAR && self.to_destination.hops[node] <= self.limit.hop
    }

    /// The cut that some node is above its level. It leaves out those that could give the route at
    /// no level.
    pub(super) fn row(&self) -> Row {
        let model = self.model;
        let Limit { hop, most } = self.limit;
        let threshold = |node: Node| {
            let side =
                if self.route.way == Way::Out { &self.from_source } else { &self.to_destination };
            let is_in_time = self.is_symmetric || side.hops[node] + hop <= most;
            if !self.may_carry[node] || !is_in_time {
                Threshold::NEVER
            } else if self.levels[node] == model.levels.top(node) {
                model.above_top(node)
            } else {
                Threshold::at(self.levels[node].above())
            }
        };
        let entry = model.problem.nodes().map(threshold).collect();
        Row { entry, origin: Origin::Route(self.route) }
    }
}
