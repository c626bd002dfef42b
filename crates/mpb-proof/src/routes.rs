//! The terms that rest on a requirement: a clause holds for every solution if the highest levels
//! that deny it leave some destination without a route that it needs.

use crate::error::{Failure, Fault};
use crate::syntax::{self, Clause};
use crate::weights::{NO_LEVEL, Weights};
use foldhash::HashMap;
use mpb_core::{Node, Problem, Route, Traffic, Way};

/// How many pairs of the clauses seen lately are kept, to save checking them again.
const REMEMBERED_PAIRS: usize = 1 << 22;
/// Above every level, and below [`NO_LEVEL`].
const HIGHEST: u16 = NO_LEVEL - 1;

pub(crate) struct Routes<'p> {
    problem: &'p Problem,
    /// The level that reaches each link, by sender and then receiver.
    level_from: Vec<u16>,
    known: HashMap<String, Clause>,
    known_pairs: usize,
}

impl<'p> Routes<'p> {
    pub(crate) fn new(problem: &'p Problem, weights: &Weights) -> Self {
        let nodes = problem.node_count();
        let mut level_from = vec![NO_LEVEL; nodes * nodes];
        for receiver in 0..nodes {
            for (sender, &level) in weights.levels_into(receiver).iter().enumerate() {
                level_from[sender * nodes + receiver] = level;
            }
        }
        Self { problem, level_from, known: HashMap::default(), known_pairs: 0 }
    }

    /// The clause of the term that has this `text`, if every solution meets it.
    pub(crate) fn clause(&mut self, text: &str, weights: &Weights) -> Result<&Clause, Failure> {
        if !self.known.contains_key(text) {
            let (route, clause) = syntax::route(text)?;
            self.ensure_needed(route)?;
            if self.exists(route, &self.highest_denying(&clause)?, weights) {
                let node = route.destination.index();
                return Err(format!("node {node} has its route although a clause is denied").into());
            }
            self.known_pairs += 1 + clause.len();
            if self.known_pairs > REMEMBERED_PAIRS {
                self.known.clear();
                self.known_pairs = 0;
            }
            self.known.insert(text.to_owned(), clause);
        }
        Ok(&self.known[text])
    }

    fn ensure_needed(&self, route: Route) -> Result<(), Fault> {
        let problem = self.problem;
        let Route { destination, way, lost } = route;
        let exists = |node: Node| node.index() < problem.node_count();
        if !exists(destination) || !problem.is_destination(destination) {
            return Err(format!("node {} is no destination", destination.index()));
        }
        if way == Way::Back && problem.options().traffic == Traffic::Broadcast {
            return Err("a broadcast needs no way back".to_owned());
        }
        match lost {
            Some(lost) if !exists(lost) || lost == destination || !problem.may_be_lost(lost) => {
                Err(format!("a route need not do without node {}", lost.index()))
            }
            _ => Ok(()),
        }
    }

    /// For each node, the highest level at which it does not make `clause` hold.
    fn highest_denying(&self, clause: &Clause) -> Result<Vec<u16>, Fault> {
        let mut levels = vec![None; self.problem.node_count()];
        for &(node, level) in clause {
            let own = levels.get_mut(node).ok_or_else(|| format!("there is no node {node}"))?;
            let below = level.checked_sub(1).ok_or("a route's clause names level 0")?;
            if own.replace(below.min(HIGHEST.into()) as u16).is_some() {
                return Err(format!("the clause names node {node} twice"));
            }
        }
        Ok(levels.into_iter().map(|level| level.unwrap_or(HIGHEST)).collect())
    }

    /// Whether there is such a `route` when the nodes are at these `levels`. It floods from the
    /// destination, whose side of a clause is often the smaller.
    fn exists(&self, route: Route, levels: &[u16], weights: &Weights) -> bool {
        let problem = self.problem;
        let nodes = problem.node_count();
        let is_symmetric = problem.options().traffic == Traffic::Symmetric;
        let must_hear = is_symmetric || route.way == Way::Out;
        let must_be_heard = is_symmetric || route.way == Way::Back;
        let may_carry = |&node: &Node| {
            problem.may_relay(node) && node != route.destination && Some(node) != route.lost
        };
        let mut unseen: Vec<Node> = problem.nodes().filter(may_carry).collect();
        let mut latest = vec![route.destination];
        for _ in 0..problem.options().max_hops.unwrap_or(nodes).min(nodes) {
            for node in std::mem::take(&mut latest) {
                let into = weights.levels_into(node.index());
                let from = &self.level_from[node.index() * nodes..][..nodes];
                let is_linked = |other: &mut Node| {
                    (!must_hear || into[*other] <= levels[*other])
                        && (!must_be_heard || from[*other] <= levels[node])
                };
                latest.extend(unseen.extract_if(.., is_linked));
            }
            if latest.iter().any(|&node| problem.is_source(node)) {
                return true;
            }
        }
        false
    }
}
