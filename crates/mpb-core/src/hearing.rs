//! Who hears whom when each node spends so much, and whether that meets the requirement.
//!
//! It uses link costs alone, and shares nothing with the methods.

mod detours;
mod dominators;
mod graph;
mod hubs;
mod spares;

pub(crate) use detours::Detours;
pub(crate) use dominators::dominated_destinations;
pub(crate) use graph::Graph;

use crate::network::ids::name_some;
use crate::problem::Reach;
use crate::{Node, Problem, Route, Way};
use std::cell::OnceCell;
use std::collections::BTreeSet;

const NO_ROUTE: u32 = u32::MAX;

/// The links that work. Under symmetric traffic those are the ones that work in both directions.
pub(crate) struct Hearing<'p> {
    problem: &'p Problem,
    out: Graph,
    back: OnceCell<Graph>,
}

/// The shortest routes between the sources and the other nodes, in one direction.
pub(crate) struct Flood {
    /// Each node's neighbour on the side of the source.
    pub(crate) parents: Vec<Option<Node>>,
    pub(crate) hops: Vec<u32>,
}

/// Destinations that lack a route.
pub(crate) struct Failure {
    pub(crate) way: Way,
    pub(crate) lost: Option<Node>,
    pub(crate) missed: Vec<Node>,
}

impl<'p> Hearing<'p> {
    /// The links that cost at most what their senders have `spent`, unless they are more than
    /// `most_links`.
    pub(crate) fn new(problem: &'p Problem, spent: &[f64], most_links: usize) -> Option<Self> {
        let mut out = Graph::new(problem.node_count());
        let reach = Reach::new(problem, spent);
        for from in problem.nodes_by_proximity() {
            reach.for_each_receiver(from, |to| {
                if !problem.is_symmetric() || reach.reaches(to, from) {
                    out.push(from, to);
                }
            });
            if out.link_count() > most_links {
                return None;
            }
        }
        Some(Self { problem, out, back: OnceCell::new() })
    }

    /// The same however many they are, for a network within the size that requirements take.
    pub(crate) fn of_all_links(problem: &'p Problem, spent: &[f64]) -> Self {
        Self::new(problem, spent, usize::MAX).expect("there is no limit")
    }

    /// The links that work at full power; or only some of them, if those meet the requirement and
    /// are `enough` otherwise.
    pub(crate) fn at_full_power(problem: &'p Problem, enough: impl Fn(&Self) -> bool) -> Self {
        let some =
            hubs::links_of_hubs(problem).map(|out| Self { problem, out, back: OnceCell::new() });
        some.filter(|some| some.failure().is_none() && enough(some)).unwrap_or_else(|| {
            Self::of_all_links(problem, &vec![f64::INFINITY; problem.node_count()])
        })
    }

    /// The links from the side of the sources to that of the destinations, for messages this `way`.
    fn graph(&self, way: Way) -> &Graph {
        match way {
            Way::Out => &self.out,
            Way::Back => self.back.get_or_init(|| self.out.reversed()),
        }
    }

    /// The routes within the problem's hop limit.
    pub(crate) fn flood(&self, way: Way) -> Flood {
        self.flood_within(self.problem.options().max_hops, way)
    }

    fn flood_within(&self, max_hops: Option<usize>, way: Way) -> Flood {
        let problem = self.problem;
        let graph = self.graph(way);
        let mut parents = vec![None; problem.node_count()];
        let mut hops = vec![NO_ROUTE; problem.node_count()];
        let mut senders = problem.sources().to_vec();
        for &source in &senders {
            hops[source] = 0;
        }
        let mut next = 0;
        while let Some(&sender) = senders.get(next)
            && max_hops.is_none_or(|most| (hops[sender] as usize) < most)
        {
            next += 1;
            for &receiver in graph.receivers(sender) {
                if hops[receiver] == NO_ROUTE {
                    hops[receiver] = hops[sender] + 1;
                    parents[receiver] = Some(sender);
                    if problem.may_relay(receiver) {
                        senders.push(receiver);
                    }
                }
            }
        }
        Flood { parents, hops }
    }

    /// The same routes, ready to do without one node after another.
    pub(crate) fn detours(&self, way: Way) -> Detours<'_> {
        self.detours_within(self.problem.options().max_hops, way)
    }

    fn detours_within(&self, max_hops: Option<usize>, way: Way) -> Detours<'_> {
        let senders = self.graph(if way == Way::Out { Way::Back } else { Way::Out });
        let flood = self.flood_within(max_hops, way);
        Detours::new(self.problem, senders, self.graph(way), max_hops, flood)
    }

    /// For each node, how many other destinations have no route this `way` without it. All must
    /// have one with it.
    pub(crate) fn cut_off_counts(&self, way: Way) -> Vec<u32> {
        self.cut_off_counts_within(self.problem.options().max_hops, way)
    }

    fn cut_off_counts_within(&self, max_hops: Option<usize>, way: Way) -> Vec<u32> {
        if max_hops.is_none() {
            return dominated_destinations(self.problem, self.graph(way));
        }
        let mut detours = self.detours_within(max_hops, way);
        let count = |flood: &Flood, orphans: &[Node]| flood.missed(self.problem, orphans).len();
        self.problem.nodes().map(|lost| detours.without(lost, count) as u32).collect()
    }

    /// Every destination that lacks some route, in order.
    pub(crate) fn unserved(&self) -> Vec<Node> {
        let problem = self.problem;
        let nodes: Vec<Node> = problem.nodes().collect();
        let mut unserved = BTreeSet::new();
        for &way in problem.ways() {
            let mut detours = self.detours(way);
            unserved.extend(detours.flood().missed(problem, &nodes));
            for lost in problem.nodes().filter(|&node| problem.may_be_lost(node)) {
                let missed = detours.without(lost, |flood, orphans| flood.missed(problem, orphans));
                unserved.extend(missed);
            }
        }
        unserved.into_iter().collect()
    }

    /// How the problem's requirement fails, if it does. Of several losses it takes the worst.
    pub(crate) fn failure(&self) -> Option<Failure> {
        self.failure_within(self.problem.options().max_hops)
    }

    /// The same with another hop limit.
    pub(crate) fn failure_within(&self, max_hops: Option<usize>) -> Option<Failure> {
        let problem = self.problem;
        let nodes: Vec<Node> = problem.nodes().collect();
        for &way in problem.ways() {
            let missed = self.flood_within(max_hops, way).missed(problem, &nodes);
            if !missed.is_empty() {
                return Some(Failure { way, lost: None, missed });
            }
        }
        if !problem.options().survive {
            return None;
        }
        problem.ways().iter().find_map(|&way| {
            let counts = self.cut_off_counts_within(max_hops, way);
            let lost = worst_loss(problem, &counts)?;
            let mut detours = self.detours_within(max_hops, way);
            let mut missed = detours.without(lost, |flood, orphans| flood.missed(problem, orphans));
            missed.sort_unstable();
            Some(Failure { way, lost: Some(lost), missed })
        })
    }
}

/// The first node that cuts off most by these `counts`, other than the only source.
pub(crate) fn worst_loss(problem: &Problem, counts: &[u32]) -> Option<Node> {
    let is_a_loss = |&node: &Node| counts[node] > 0 && problem.sources() != [node];
    problem.nodes().rev().filter(is_a_loss).max_by_key(|&node| counts[node])
}

impl Flood {
    pub(crate) fn has_route(&self, node: Node) -> bool {
        self.hops[node] != NO_ROUTE
    }

    /// Those of `nodes` that are destinations with no route.
    fn missed(&self, problem: &Problem, nodes: &[Node]) -> Vec<Node> {
        let is_missed = |&node: &Node| problem.is_destination(node) && !self.has_route(node);
        nodes.iter().copied().filter(is_missed).collect()
    }
}

impl Failure {
    /// One of the routes that are lacking.
    pub(crate) fn route(&self) -> Route {
        Route { destination: self.missed[0], way: self.way, lost: self.lost }
    }

    pub(crate) fn describe(&self, problem: &Problem) -> String {
        let nodes = name_some(&problem.ids(self.missed.iter().copied()));
        let loss = match self.lost {
            Some(lost) => format!("without node {:?} ", problem.network().id(lost)),
            None => String::new(),
        };
        let route = if problem.is_symmetric() { "route of two-way links" } else { "route" };
        let limit = match problem.options().max_hops {
            Some(1) => " of 1 hop".to_owned(),
            Some(hops) => format!(" of at most {hops} hops"),
            None => String::new(),
        };
        match self.way {
            Way::Out => format!("{loss}there is no {route}{limit} to {nodes}"),
            Way::Back => format!("{loss}there is no way back{limit} from {nodes}"),
        }
    }
}
