//! The search on a small network: rounds of short annealing runs that feed a population.
//!
//! A tree's widest transmitter, its hub, decides the shape of the rest, and annealing seldom
//! moves it far. So the population keeps the best tree for each hub, and runs start from a new
//! hub, from a member, or from parts of two members.
//!
//! On the smallest networks the second widest transmitter matters about as much as the first, and
//! the optimum often differs from a near miss in both. There a tree is kept for each pair of them.

use super::small::{Candidate, LocalSearch, Origin};
use crate::budget::Budget;
use mpb_core::{Control, Random, Solution};

/// About as many hubs as are worth keeping apart on a network of a few hundred nodes.
const MEMBERS: usize = 24;
/// Rounds grow from the first number of runs, by the second, to the third, which keeps that many
/// threads busy. Early rounds are short, so that a small budget still sees several of them.
const FIRST_RUNS: usize = 8;
const MORE_RUNS: usize = 4;
const RUNS_PER_ROUND: usize = 32;
/// A population of fewer members has little to cross, so this share of its runs starts afresh.
const FEW_MEMBERS: usize = 4;
const FRESH_SHARE: f64 = 0.75;
/// A relative gain below this is rounding.
const LEAST_GAIN: f64 = 1e-9;
/// The length of a run, for each node of the network.
const MOVES_PER_NODE: usize = 3;
/// Up to this many nodes, members are told apart by two hubs, and the search makes shorter runs.
const TWO_HUB_NODES: usize = 90;
const TWO_HUB_MOVES_PER_NODE: usize = 1;
/// How many rounds a population may stand still, on top of those that it took to get there.
const PATIENCE: usize = 12;

/// The best tree for each of some hubs. The branch-and-cut keeps one, and adds to it a run at a
/// time.
#[doc(hidden)]
pub struct Population {
    /// Sorted by total, and never empty.
    members: Vec<Candidate>,
}

impl Population {
    /// A population of one.
    pub fn new(first: &Solution) -> Self {
        Self { members: vec![Candidate::new(first.costs().to_vec())] }
    }

    /// Makes one annealing run, from `powers` if there are any, which need not reach anyone.
    /// Returns its tree if that costs less than `record`.
    pub fn breed(
        &mut self,
        local: &LocalSearch,
        powers: Option<&[f64]>,
        record: f64,
        random: &mut Random,
        control: &Control,
    ) -> Option<Solution> {
        if self.members.len() >= FEW_MEMBERS {
            local.find_promising(control);
        }
        let origin = match powers {
            Some(powers) => Origin::Powers(powers),
            None => self.draw_origin(record, random),
        };
        let moves = MOVES_PER_NODE * self.members[0].powers.len();
        let child = local.anneal(origin, moves as u64, random, control);
        let tree = if child.total < record { Some(local.solution(&child)) } else { None };
        self.admit(child);
        tree
    }

    /// Where a run starts. No transmission from scratch is as dear as the `record`.
    fn draw_origin(&self, record: f64, random: &mut Random) -> Origin<'_> {
        let member = |random: &mut Random| {
            let rank = random.unit() * random.unit() * self.members.len() as f64;
            &self.members[rank as usize].powers[..]
        };
        // Of twenty runs, most try a new hub, which is what annealing cannot do by itself.
        let draw = random.below(20);
        if self.members.len() < FEW_MEMBERS && random.chance(FRESH_SHARE) {
            return Origin::Scratch(record);
        }
        match draw {
            0..2 => Origin::Scratch(record),
            2..11 => Origin::NewHub(member(random)),
            11..17 => Origin::Cross(member(random), member(random)),
            _ => Origin::Powers(member(random)),
        }
    }

    /// A newcomer wins a tie with the member of its hubs, which lets the population drift across
    /// the plateaus that whole-number costs make.
    fn admit(&mut self, candidate: Candidate) {
        let members = &mut self.members;
        let telling = if candidate.powers.len() <= TWO_HUB_NODES { 2 } else { 1 };
        let is_rival = |member: &Candidate| member.hubs[..telling] == candidate.hubs[..telling];
        if let Some(rival) = members.iter().position(is_rival) {
            if members[rival].total < candidate.total {
                return;
            }
            members.remove(rival);
        }
        members.insert(members.partition_point(|member| member.total < candidate.total), candidate);
        members.truncate(MEMBERS);
    }

    fn leader(&self) -> &Candidate {
        &self.members[0]
    }
}

pub(super) fn evolve(
    local: &LocalSearch,
    start: &Solution,
    budget: &mut Budget,
    random: &mut Random,
) -> Solution {
    let nodes = start.costs().len();
    let moves_per_node =
        if nodes <= TWO_HUB_NODES { TWO_HUB_MOVES_PER_NODE } else { MOVES_PER_NODE };
    let mut population = Population::new(start);
    let mut best = population.leader().clone();
    let mut round = 0;
    let mut improved_in = 0;
    let mut began_in = 0;
    while !budget.is_spent() {
        let moves = (nodes * (round + 1) / 2).min(moves_per_node * nodes) as u64;
        let runs = (FIRST_RUNS + MORE_RUNS * round).min(RUNS_PER_ROUND);
        let control = budget.control;
        if round == 1 {
            local.find_promising(control);
        }
        let found = budget.run(0..runs, moves, random, |_, random| {
            let origin = population.draw_origin(best.total, random);
            local.anneal(origin, moves, random, control)
        });
        let before = population.leader().total;
        for candidate in found {
            population.admit(candidate);
        }
        round += 1;
        if population.leader().total < before * (1.0 - LEAST_GAIN) {
            improved_in = round;
        }
        if population.leader().total < best.total {
            best = population.leader().clone();
            budget.report(best.total);
        }
        // A population that has long stood still has converged; a new one explores elsewhere.
        if round - improved_in > PATIENCE + (improved_in - began_in) {
            let founder = local.anneal(Origin::Scratch(best.total), 0, random, control);
            population = Population { members: vec![founder] };
            improved_in = round;
            began_in = round;
        }
    }
    let found = local.solution(&best);
    if found.total_cost() <= start.total_cost() { found } else { start.clone() }
}
