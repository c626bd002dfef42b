//! Who hears whom when each node spends so much, and whether that meets the requirement.
//!
//! It uses link costs alone, and shares nothing with the methods.

mod dominators;
mod graph;

pub(crate) use dominators::dominated_destinations;
pub(crate) use graph::Graph;

use crate::network::ids::name_some;
use crate::{Node, Problem, Route, Way};
use std::cell::OnceCell;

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
    pub(crate) has_route: Vec<bool>,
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
        for from in problem.nodes_by_proximity() {
            problem.for_each_link_within(from, spent[from], |link| {
                let is_answered = || problem.cost(link.to, from) <= spent[link.to].min(f64::MAX);
                if !problem.is_symmetric() || is_answered() {
                    out.push(from, link.to);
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

    /// The links from the side of the sources to that of the destinations, for messages this `way`.
    fn graph(&self, way: Way) -> &Graph {
        match way {
            Way::Out => &self.out,
            Way::Back => self.back.get_or_init(|| self.out.reversed()),
        }
    }

    /// The routes within the problem's hop limit that do without the `lost` node.
    pub(crate) fn flood(&self, way: Way, lost: Option<Node>) -> Flood {
        self.flood_within(self.problem.options().max_hops, way, lost)
    }

    fn flood_within(&self, max_hops: Option<usize>, way: Way, lost: Option<Node>) -> Flood {
        let problem = self.problem;
        let graph = self.graph(way);
        let mut parents = vec![None; problem.node_count()];
        let mut has_route = vec![false; problem.node_count()];
        let mut senders = problem.sources().to_vec();
        for &node in senders.iter().chain(&lost) {
            has_route[node] = true;
        }
        let mut without_route = has_route.iter().filter(|&&has_one| !has_one).count();
        senders.retain(|&source| Some(source) != lost);
        let mut next_senders = Vec::new();
        for _ in 0..max_hops.unwrap_or(usize::MAX) {
            for sender in senders.drain(..) {
                let receivers = if without_route > 0 { graph.receivers(sender) } else { &[] };
                for &receiver in receivers {
                    if !std::mem::replace(&mut has_route[receiver], true) {
                        without_route -= 1;
                        parents[receiver] = Some(sender);
                        next_senders.extend(problem.may_relay(receiver).then_some(receiver));
                    }
                }
            }
            if next_senders.is_empty() {
                break;
            }
            std::mem::swap(&mut senders, &mut next_senders);
        }
        Flood { parents, has_route }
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
        // The loss of a node that is nobody's parent changes no route.
        let is_parent = self.flood_within(max_hops, way, None).is_parent();
        let count = |node: Node| {
            if !is_parent[node] {
                return 0;
            }
            self.flood_within(max_hops, way, Some(node)).missed(self.problem).len() as u32
        };
        self.problem.nodes().map(count).collect()
    }

    /// How the problem's requirement fails, if it does. Of several losses it takes the worst.
    pub(crate) fn failure(&self) -> Option<Failure> {
        self.failure_within(self.problem.options().max_hops)
    }

    /// The same with another hop limit.
    pub(crate) fn failure_within(&self, max_hops: Option<usize>) -> Option<Failure> {
        let problem = self.problem;
        let failure_without = |way, lost| {
            let missed = self.flood_within(max_hops, way, lost).missed(problem);
            (!missed.is_empty()).then_some(Failure { way, lost, missed })
        };
        let failure_after_loss = |way| {
            let counts = self.cut_off_counts_within(max_hops, way);
            let losses = problem.nodes().rev().filter(|&node| problem.may_be_lost(node));
            failure_without(way, losses.max_by_key(|&node| counts[node]))
        };
        let mut ways = problem.ways().iter().copied();
        let failure = ways.clone().find_map(|way| failure_without(way, None));
        if failure.is_some() || !problem.options().survive {
            return failure;
        }
        ways.find_map(failure_after_loss)
    }
}

impl Flood {
    /// The destinations with no route. A lost one needs none.
    pub(crate) fn missed(&self, problem: &Problem) -> Vec<Node> {
        problem.destinations().filter(|&node| !self.has_route[node]).collect()
    }

    pub(crate) fn is_parent(&self) -> Vec<bool> {
        let mut is_parent = vec![false; self.parents.len()];
        for &parent in self.parents.iter().flatten() {
            is_parent[parent] = true;
        }
        is_parent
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
