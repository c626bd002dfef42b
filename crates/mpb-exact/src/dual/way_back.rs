//! The bound of the answers: some node of every set that holds a destination and no source must be
//! heard outside it.
//!
//! The multipliers are those of Edmonds' algorithm. So if every node is a destination, the bound is
//! the cost of the cheapest tree that leads to the sources.

use super::Dual;
use crate::model::{Clause, Unit};
use mpb_core::{Control, Level, Link, Node, Problem, Route, Way};

/// A node's links are listed this many at first, and four times as many each time after that.
const FIRST_LINKS: usize = 16;

/// A set that an answer must leave, and its multiplier.
pub(crate) struct Exit {
    destination: Node,
    /// Each member that has a link out of the set, with a cost that no such link is below.
    least_costs: Vec<(Node, f64)>,
    pub(crate) multiplier: f64,
}

impl Exit {
    pub(crate) fn route(&self) -> Route {
        Route { destination: self.destination, way: Way::Back, lost: None }
    }

    pub(crate) fn least_costs(&self) -> &[(Node, f64)] {
        &self.least_costs
    }

    /// Its clause, given the lowest `level` of a node that has at least some weight.
    pub(crate) fn clause(&self, unit: Unit, level: impl Fn(Node, u64) -> Level) -> Clause {
        self.least_costs
            .iter()
            .map(|&(node, cost)| (node, level(node, unit.weight_of(cost))))
            .collect()
    }
}

/// The bound, as far as `control` lets it go. Its sets have their members only if they are
/// `to_be_proved`.
pub(crate) fn way_back_dual(problem: &Problem, to_be_proved: bool, control: &Control) -> Dual {
    let mut ascent = Ascent::new(problem);
    let mut dual = Dual::default();
    for destination in problem.destinations() {
        // Each set of the path has a paid link to the next.
        let mut path = vec![ascent.set_of[destination]];
        while let Some(&set) = path.last().filter(|&&set| !ascent.is_home[set]) {
            let Some((multiplier, receiver)) = ascent.cheapest_exit(set, control) else {
                return dual;
            };
            if multiplier > 0.0 {
                dual.value += multiplier;
                dual.exits.push(ascent.pay(set, multiplier, to_be_proved));
            }
            ascent.follow(&mut path, receiver);
        }
        for set in path {
            ascent.is_home[set] = true;
        }
    }
    dual
}

/// A node's cheapest links that are not known to stay in its set.
struct Outlook {
    /// Dearest first.
    links: Vec<Link>,
    /// How many links have been listed, and a cost that no other is below.
    listed: usize,
    unlisted: f64,
    /// The multipliers of the sets that it has been in.
    paid: f64,
}

/// Sets that only ever merge. Each goes by the name of one of its members.
struct Ascent<'p> {
    problem: &'p Problem,
    outlooks: Vec<Outlook>,
    set_of: Vec<Node>,
    members: Vec<Vec<Node>>,
    /// For each set, a destination in it.
    destinations: Vec<Option<Node>>,
    /// For each set, whether paid links lead from it to a source.
    is_home: Vec<bool>,
}

impl<'p> Ascent<'p> {
    fn new(problem: &'p Problem) -> Self {
        let outlook = |_| Outlook { links: Vec::new(), listed: 0, unlisted: 0.0, paid: 0.0 };
        Self {
            problem,
            outlooks: problem.nodes().map(outlook).collect(),
            set_of: problem.nodes().collect(),
            members: problem.nodes().map(|node| vec![node]).collect(),
            destinations: problem
                .nodes()
                .map(|it| problem.is_destination(it).then_some(it))
                .collect(),
            is_home: problem.nodes().map(|node| problem.is_source(node)).collect(),
        }
    }

    /// The least that is still unpaid of a link out of `set`, and that link's receiver. None if
    /// `control` stops it.
    fn cheapest_exit(&mut self, set: Node, control: &Control) -> Option<(f64, Node)> {
        while control.stop_reason().is_none() {
            let mut cheapest = (f64::INFINITY, set);
            for place in 0..self.members[set].len() {
                let node = self.members[set][place];
                let unpaid = self.least_exit_cost(node) - self.outlooks[node].paid;
                if unpaid < cheapest.0 {
                    cheapest = (unpaid, node);
                }
            }
            let (unpaid, sender) = cheapest;
            assert!(unpaid.is_finite(), "every destination has a way back");
            match self.outlooks[sender].links.last() {
                Some(link) => return Some((unpaid.max(0.0), link.to)),
                None => self.list_more(sender),
            }
        }
        None
    }

    /// No link from `node` to a relay outside its set costs less than this.
    fn least_exit_cost(&mut self, node: Node) -> f64 {
        let stays = |link: &mut Link| {
            self.set_of[link.to] == self.set_of[node] || !self.problem.may_relay(link.to)
        };
        let outlook = &mut self.outlooks[node];
        while outlook.links.pop_if(stays).is_some() {}
        outlook.links.last().map_or(outlook.unlisted, |link| link.cost)
    }

    fn list_more(&mut self, node: Node) {
        let outlook = &mut self.outlooks[node];
        outlook.listed = FIRST_LINKS.max(4 * outlook.listed);
        outlook.links = self.problem.cheapest_links(node, outlook.listed);
        outlook.unlisted =
            outlook.links.get(outlook.listed - 1).map_or(f64::INFINITY, |it| it.cost);
        outlook.links.reverse();
    }

    fn pay(&mut self, set: Node, multiplier: f64, to_be_proved: bool) -> Exit {
        let mut least_costs = Vec::new();
        for place in 0..self.members[set].len() {
            let node = self.members[set][place];
            self.outlooks[node].paid += multiplier;
            let cost = self.least_exit_cost(node);
            if to_be_proved && cost.is_finite() {
                least_costs.push((node, cost));
            }
        }
        let destination = self.destinations[set].expect("a set of a path has one");
        Exit { destination, least_costs, multiplier }
    }

    /// Takes `path` on to `receiver`. The sets of a cycle become one, and a set with no destination
    /// joins the one before it, since no answer need leave it.
    fn follow(&mut self, path: &mut Vec<Node>, receiver: Node) {
        let next = self.set_of[receiver];
        let first_merged = match path.iter().position(|&set| set == next) {
            Some(place) => place,
            None => {
                path.push(next);
                let stands_alone = self.is_home[next] || self.destinations[next].is_some();
                path.len() - if stands_alone { 1 } else { 2 }
            }
        };
        let merged = path.drain(first_merged..).reduce(|one, other| self.merge(one, other));
        path.extend(merged);
    }

    fn merge(&mut self, one: Node, other: Node) -> Node {
        let is_larger = self.members[one].len() >= self.members[other].len();
        let [kept, gone] = if is_larger { [one, other] } else { [other, one] };
        for node in std::mem::take(&mut self.members[gone]) {
            self.set_of[node] = kept;
            self.members[kept].push(node);
        }
        self.destinations[kept] = self.destinations[kept].or(self.destinations[gone]);
        kept
    }
}
