//! One ant, which grows a tree from the source a transmission at a time.

use super::Colony;
use super::trails::{Trails, UNMARKED};
use mpb_core::{Level, Levels, Node, Problem, Random, Solution};
use mpb_heuristics::sweep_in_order;

/// `q_0`: how often an ant takes the most desirable transmission rather than drawing one.
const EXPLOITATION: f64 = 0.9;
/// What reaching a destination is worth, where reaching a mere relay is worth 1.
const DESTINATION_WORTH: u32 = 8;

/// Which transmissions an ant considers for each node of its tree.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Vision {
    /// The one to the nearest node outside the tree, and those that carry pheromone.
    Narrow,
    /// Those, and one more at a random level.
    Wide,
}

/// A transmission that an ant may choose next.
struct Offer {
    sender: Node,
    level: Level,
    power: f64,
    pheromone: f64,
    /// What the nodes outside the tree that would hear it are worth.
    worth: u32,
    /// Whether it is the sender's cheapest way out of the tree, which is renewed once spent.
    is_nearest: bool,
}

struct Ant<'p> {
    problem: &'p Problem,
    levels: &'p Levels,
    vision: Vision,
    powers: Vec<f64>,
    in_tree: Vec<bool>,
    destinations_left: usize,
    offers: Vec<Offer>,
}

/// A tree, swept from its weakest transmission up so that wide ones displace what they cover.
pub(super) fn build_tree(colony: &mut Colony, trails: &mut Trails, vision: Vision) -> Solution {
    let problem = colony.problem;
    let levels = colony.levels;
    let random = &mut colony.random;
    let mut ant = Ant {
        problem,
        levels,
        vision,
        powers: vec![0.0; problem.node_count()],
        in_tree: vec![false; problem.node_count()],
        destinations_left: problem.nodes().filter(|&node| problem.is_destination(node)).count(),
        offers: Vec::new(),
    };
    ant.admit(vec![problem.source()], trails, random);
    let unit = colony.greedy.total_cost();
    let mut parents = vec![None; problem.node_count()];
    while ant.destinations_left > 0 {
        let &Offer { sender, level, power, .. } = ant.choose(unit, random);
        trails.wear(sender, level);
        ant.powers[sender] = power;
        let audience = levels.reached(sender, level).iter().map(|link| link.to);
        let joining: Vec<Node> = audience.filter(|node| !ant.in_tree[*node]).collect();
        joining.iter().for_each(|node| parents[*node] = Some(sender));
        ant.admit(joining, trails, random);
    }
    let mut order: Vec<Node> = problem.nodes().filter(|node| ant.powers[*node] > 0.0).collect();
    order.sort_by(|a, b| ant.powers[*a].total_cmp(&ant.powers[*b]));
    sweep_in_order(problem, &Solution::from_parents(problem, &parents), order)
}

impl Ant<'_> {
    /// The pseudo-random proportional rule, on pheromone times the square of worth per extra power.
    fn choose(&self, unit: f64, random: &mut Random) -> &Offer {
        let desirability = |offer: &Offer| {
            // The floor lets a free link win without making a sum infinite.
            let extra = (offer.power - self.powers[offer.sender]).max(1e-30 * unit);
            let visibility = f64::from(offer.worth) * unit / extra;
            offer.pheromone * visibility * visibility
        };
        let scored = || self.offers.iter().map(|offer| (offer, desirability(offer)));
        let drawn = (!random.chance(EXPLOITATION)).then(|| {
            let mut ticket = random.unit() * scored().map(|(_, score)| score).sum::<f64>();
            scored().find(|(_, score)| {
                ticket -= score;
                ticket < 0.0
            })
        });
        let chosen = drawn.flatten().or_else(|| scored().max_by(|a, b| a.1.total_cmp(&b.1)));
        chosen.expect("every problem has a solution").0
    }

    /// Adds `nodes` to the tree, and brings the offers up to date.
    fn admit(&mut self, nodes: Vec<Node>, trails: &Trails, random: &mut Random) {
        for &node in &nodes {
            self.in_tree[node] = true;
            self.destinations_left -= usize::from(self.problem.is_destination(node));
            let worth = self.worth(node);
            for offer in &mut self.offers {
                let needed = self.levels.level_to_reach(offer.sender, node);
                offer.worth -= worth * u32::from(needed.is_some_and(|level| level <= offer.level));
            }
        }
        let spent: Vec<Offer> = self.offers.extract_if(.., |offer| offer.worth == 0).collect();
        for offer in spent.into_iter().filter(|offer| offer.is_nearest) {
            self.offer_nearest(offer.sender, self.levels.reached(offer.sender, offer.level).len());
        }
        for node in nodes {
            self.offer_nearest(node, 0);
            for &(level, pheromone) in trails.of(node) {
                self.offer(node, level, pheromone);
            }
            if self.vision == Vision::Wide {
                let level = Level::new(random.below(self.levels.top(node).index() + 1));
                self.offer(node, level, UNMARKED);
            }
        }
    }

    /// Offers the cheapest link out of the tree, given that the first `spent` lead into it.
    fn offer_nearest(&mut self, sender: Node, spent: usize) {
        let links = &self.levels.reached(sender, self.levels.top(sender))[spent..];
        if let Some(link) = links.iter().find(|link| !self.in_tree[link.to])
            && let Some(level) = self.levels.level_to_reach(sender, link.to)
        {
            let worth = self.worth_outside(self.levels.newly_reached(sender, level));
            let power = link.cost;
            let pheromone = UNMARKED;
            self.offers.push(Offer { sender, level, power, pheromone, worth, is_nearest: true });
        }
    }

    fn offer(&mut self, sender: Node, level: Level, pheromone: f64) {
        let worth = self.worth_outside(self.levels.reached(sender, level));
        if worth > 0 {
            let power = self.levels.cost(sender, level);
            self.offers.push(Offer { sender, level, power, pheromone, worth, is_nearest: false });
        }
    }

    fn worth_outside(&self, links: &[mpb_core::Link]) -> u32 {
        let outside = links.iter().filter(|link| !self.in_tree[link.to]);
        outside.map(|link| self.worth(link.to)).sum()
    }

    fn worth(&self, node: Node) -> u32 {
        if self.problem.is_destination(node) { DESTINATION_WORTH } else { 1 }
    }
}
