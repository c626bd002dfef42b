//! The nodes that a growing tree has yet to reach.

use crate::kd_tree::Census;
use crate::network::Medium;
use crate::{Link, Node, Problem};

/// A shrinking set of nodes that finds its cheapest member from any sender without looking at
/// every link. It is what lets a method grow a tree over a large network in far less than n².
#[derive(Clone, Debug)]
pub struct Unreached<'p> {
    problem: &'p Problem,
    present: Vec<bool>,
    destinations_left: usize,
    /// With positions: what is left of the spatial index.
    census: Option<Census>,
    /// With link costs: for each node, how many of its cheapest links lead to reached nodes.
    spent: Vec<usize>,
}

impl<'p> Unreached<'p> {
    /// Every node but the source.
    pub fn new(problem: &'p Problem) -> Self {
        let (census, spent) = match &*problem.network().medium {
            Medium::Space(space) => (Some(space.index.census()), Vec::new()),
            Medium::Links(_) => (None, vec![0; problem.node_count()]),
        };
        let destinations_left =
            problem.nodes().filter(|&node| problem.is_destination(node)).count();
        let present = vec![true; problem.node_count()];
        let mut unreached = Self { problem, present, destinations_left, census, spent };
        unreached.remove(problem.source());
        unreached
    }

    /// Whether `node` is still to be reached.
    #[inline]
    pub fn contains(&self, node: Node) -> bool {
        self.present[node]
    }

    /// How many destinations are still to be reached.
    pub fn destinations_left(&self) -> usize {
        self.destinations_left
    }

    /// Marks `node` as reached.
    pub fn remove(&mut self, node: Node) {
        if !std::mem::take(&mut self.present[node]) {
            return;
        }
        self.destinations_left -= usize::from(self.problem.is_destination(node));
        if let (Medium::Space(space), Some(census)) =
            (&*self.problem.network().medium, &mut self.census)
        {
            space.index.remove(census, node.index());
        }
    }

    /// The cheapest link from `from` to another node that is still to be reached.
    pub fn cheapest_link(&mut self, from: Node) -> Option<Link> {
        let link = match &*self.problem.network().medium {
            Medium::Space(space) => {
                let (mut limit, mut nearest) = (f64::INFINITY, None);
                space.index.visit(&space.points[from], self.census.as_ref(), limit, |to| {
                    if self.present[to] && to != from.index() {
                        let distance = space.squared_distance(from.index(), to);
                        if distance < limit {
                            (limit, nearest) = (distance, Some(Node::new(to)));
                        }
                    }
                    limit
                });
                self.problem.link(from, nearest?)
            }
            Medium::Links(table) => {
                let (links, spent) = (&table.by_cost[from], &mut self.spent[from]);
                while !self.present[links.get(*spent)?.to.index()] {
                    *spent += 1;
                }
                self.problem.through_radio(from, links[*spent])
            }
        };
        link.cost.is_finite().then_some(link)
    }

    /// Marks as reached every node that the message gets to from `senders` when all transmit at
    /// their highest power, and calls `visit` with each sender and the link that it uses.
    pub fn flood(&mut self, mut senders: Vec<Node>, mut visit: impl FnMut(Node, Link)) {
        while let Some(sender) = senders.pop() {
            self.take_within(sender, f64::INFINITY, |link| {
                visit(sender, link);
                senders.push(link.to);
            });
        }
    }

    /// Marks as reached every node that hears `from` at `power`, and calls `visit` for each.
    pub fn take_within(&mut self, from: Node, power: f64, mut visit: impl FnMut(Link)) {
        let problem = self.problem;
        let Medium::Space(space) = &*problem.network().medium else {
            while let Some(link) = self.cheapest_link(from).filter(|link| link.cost <= power) {
                self.remove(link.to);
                visit(link);
            }
            return;
        };
        let top_setting = problem.radios.settings.last().copied().unwrap_or(f64::MAX);
        let horizon = problem.squared_horizon(power.min(top_setting).min(problem.radios.cap(from)));
        let mut heard = Vec::new();
        space.index.visit(&space.points[from], self.census.as_ref(), horizon, |to| {
            if self.present[to] && to != from.index() {
                heard.push(problem.link(from, Node::new(to)));
            }
            horizon
        });
        for link in heard.into_iter().filter(|link| link.cost <= power.min(f64::MAX)) {
            self.remove(link.to);
            visit(link);
        }
    }
}
