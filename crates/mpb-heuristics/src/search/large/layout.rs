//! Choosing a large network's wide transmissions, by cost and coverage alone.
//!
//! Each node has a price: its power in the greedy tree, which a wide transmission over it would
//! save. A transmission is worth making when the prices that it covers exceed its power.

use crate::bip::complete;
use crate::sweep::sweep_until_stopped;
use mpb_core::{Control, Node, Problem, Random, Solution};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A transmission over fewer nodes than this is left for the windows to find.
const FEWEST_COVERED: usize = 40;
/// How many links one layout may look at, for each node of the network.
const EFFORT: usize = 400;
/// How many powers are tried at each centre.
const RINGS: usize = 256;
/// How many of each node's links the cheapest paths may use.
const PATH_LINKS: usize = 8;
/// The share of its price that a node left uncovered will cost after the windows. It is not known
/// beforehand, so each layout draws its own.
const DISCOUNT: std::ops::Range<f64> = 0.72..0.92;
/// Later discs fill gaps, so none is tried above this many times the power of the last.
const NEXT_CEILING: f64 = 4.0;
/// A climb tries this many random centres, and then steps from the best, up to this many in all.
const RANDOM_CENTRES: usize = 12;
const CLIMB_STEPS: usize = 48;
/// The first step as a share of the ceiling, and what each keeps of it while there is a choice of
/// more than a few nodes. Over the climb it shrinks a thousandfold.
const FIRST_STRIDE: f64 = 0.125;
const STRIDE_DECAY: f64 = 0.82;
const FEW_CENTRES: usize = 12;

pub(super) struct Planner<'p> {
    problem: &'p Problem,
    greedy: &'p Solution,
    control: &'p Control,
    /// Each node's predecessor on a cheapest path from the source.
    paths: Vec<Option<Node>>,
}

#[derive(Clone, Copy)]
struct Disc {
    centre: Node,
    power: f64,
    gain: f64,
    /// How many nodes were looked at to rate it.
    seen: usize,
}

impl<'p> Planner<'p> {
    /// None if `control` stops it.
    pub(super) fn new(
        problem: &'p Problem,
        greedy: &'p Solution,
        control: &'p Control,
    ) -> Option<Self> {
        // The greedy tree's links join the clusters that nearest neighbours leave apart.
        let mut bridges = vec![Vec::new(); problem.node_count()];
        for node in problem.nodes() {
            greedy.parent(node).inspect(|parent| bridges[*parent].push(node));
        }
        let mut paths = vec![None; problem.node_count()];
        let mut distance = vec![f64::INFINITY; problem.node_count()];
        distance[problem.source()] = 0.0;
        let mut queue = BinaryHeap::from([Reverse((0, problem.source()))]);
        while let Some(Reverse((bits, node))) = queue.pop() {
            if bits != distance[node].to_bits() {
                continue;
            }
            control.stop_reason().is_none().then_some(())?;
            let near = problem.cheapest_links(node, PATH_LINKS).into_iter().map(|link| link.to);
            for next in near.chain(bridges[node].iter().copied()) {
                let through = distance[node] + problem.cost(node, next);
                if through < distance[next] {
                    (distance[next], paths[next]) = (through, Some(node));
                    queue.push(Reverse((through.to_bits(), next)));
                }
            }
        }
        Some(Self { problem, greedy, control, paths })
    }

    /// The cheapest path to each destination, which beats a pruned BIP when they are few.
    pub(super) fn cheapest_paths(&self) -> Solution {
        Solution::from_parents(self.problem, &self.paths)
    }

    /// A tree built around a random greedy choice of wide transmissions.
    pub(super) fn plan(&self, random: &mut Random) -> Solution {
        let (problem, control) = (self.problem, self.control);
        let discs = self.choose_discs(random);
        if discs.is_empty() || control.stop_reason().is_some() {
            return self.greedy.clone();
        }
        let mut powers = vec![0.0_f64; problem.node_count()];
        let mut fed = vec![false; problem.node_count()];
        for disc in &discs {
            let mut node = disc.centre;
            powers[node] = powers[node].max(disc.power);
            while let (false, Some(sender)) = (fed[node], self.paths[node]) {
                fed[node] = true;
                powers[sender] = powers[sender].max(problem.cost(sender, node));
                node = sender;
            }
            // Later discs are fed from the rim of this one, not all the way from the source.
            problem.for_each_link_within(disc.centre, disc.power, |link| fed[link.to] = true);
        }
        sweep_until_stopped(problem, &complete(problem, powers, control), control)
    }

    fn choose_discs(&self, random: &mut Random) -> Vec<Disc> {
        let discount = random.within(DISCOUNT);
        let mut prices: Vec<f64> =
            self.greedy.powers().iter().map(|power| power * discount).collect();
        let mut open: Vec<Node> = self.problem.nodes().filter(|node| prices[*node] > 0.0).collect();
        let mut ceiling = self.greedy.total_power();
        let (mut discs, mut effort) = (Vec::new(), EFFORT * self.problem.node_count());
        while effort > 0
            && !open.is_empty()
            && ceiling > 0.0
            && self.control.stop_reason().is_none()
        {
            let disc = self.climb(&open, &prices, ceiling, &mut effort, random);
            if disc.gain > 0.0 {
                prices[disc.centre] = 0.0;
                self.problem
                    .for_each_link_within(disc.centre, disc.power, |link| prices[link.to] = 0.0);
                open.retain(|node| prices[*node] > 0.0);
                ceiling = ceiling.min(NEXT_CEILING * disc.power);
                discs.push(disc);
            } else if disc.seen < FEWEST_COVERED {
                break;
            } else {
                ceiling /= 2.0;
            }
        }
        discs
    }

    /// The best of some random centres, then moved by ever shorter steps while that gains.
    fn climb(
        &self,
        open: &[Node],
        prices: &[f64],
        ceiling: f64,
        effort: &mut usize,
        random: &mut Random,
    ) -> Disc {
        let mut best = self.rate(open[random.below(open.len())], prices, ceiling);
        let mut stride = ceiling * FIRST_STRIDE;
        for step in (0..CLIMB_STEPS).take_while(|_| self.control.stop_reason().is_none()) {
            let mut centre = open[random.below(open.len())];
            if step >= RANDOM_CENTRES {
                let mut met = 0;
                self.problem.for_each_link_within(best.centre, stride, |link| {
                    met += 1;
                    if random.below(met) == 0 {
                        centre = link.to;
                    }
                });
                stride *= if met > FEW_CENTRES { STRIDE_DECAY } else { 1.0 };
            }
            let disc = self.rate(centre, prices, ceiling);
            *effort = effort.saturating_sub(disc.seen + 1);
            if disc.gain > best.gain {
                best = disc;
            }
        }
        best
    }

    /// The most gainful transmission from `centre` of at most `ceiling`.
    fn rate(&self, centre: Node, prices: &[f64], ceiling: f64) -> Disc {
        // For each ring: its nodes, their prices, and the cost of the farthest.
        let mut rings = [(0, 0.0, 0.0_f64); RINGS];
        self.problem.for_each_link_within(centre, ceiling, |link| {
            let ring = &mut rings[((link.cost / ceiling * RINGS as f64) as usize).min(RINGS - 1)];
            *ring = (ring.0 + 1, ring.1 + prices[link.to], ring.2.max(link.cost));
        });
        let mut best = Disc { centre, power: 0.0, gain: f64::NEG_INFINITY, seen: 0 };
        let mut saved = prices[centre];
        for (nodes, price, power) in rings.into_iter().filter(|ring| ring.0 > 0) {
            best.seen += nodes;
            saved += price;
            // The path to the centre keeps about half the root of the covered nodes transmitting.
            let gain = saved * (1.0 - 0.5 / (best.seen as f64).sqrt()) - power;
            if best.seen >= FEWEST_COVERED && gain > best.gain {
                (best.power, best.gain) = (power, gain);
            }
        }
        best
    }
}
