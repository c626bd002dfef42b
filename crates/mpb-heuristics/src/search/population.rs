//! The search on a small network: rounds of short annealing runs that feed a population.
//!
//! A tree's widest transmitter, its hub, decides the shape of the rest, and annealing seldom
//! moves it far. So the population keeps the best tree for each hub, and runs start from a new
//! hub, from a member, or from parts of two members.

use super::budget::Budget;
use super::small::{Candidate, LocalSearch, Origin};
use mpb_core::{Random, Solution};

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
/// How many rounds a population may stand still, on top of those that it took to get there.
const PATIENCE: usize = 12;

pub(super) fn evolve(
    local: &LocalSearch,
    start: &Solution,
    budget: &mut Budget,
    random: &mut Random,
) -> Solution {
    let nodes = start.powers().len();
    let first = Candidate::new(start.powers().to_vec());
    let mut members = vec![first.clone()];
    let mut best = first;
    let (mut round, mut improved_in, mut began_in) = (0, 0, 0);
    while !budget.is_spent() {
        let moves = (nodes * (round + 1) / 2).min(MOVES_PER_NODE * nodes) as u64;
        let runs = (FIRST_RUNS + MORE_RUNS * round).min(RUNS_PER_ROUND);
        let control = budget.control;
        if round == 1 {
            local.find_bargains(control);
        }
        let found = budget.run(0..runs, moves, random, |_, random| {
            let member = |random: &mut Random| {
                let rank = random.unit() * random.unit() * members.len() as f64;
                &members[rank as usize].powers[..]
            };
            // Of twenty runs, most try a new hub, which is what annealing cannot do by itself.
            let origin = match random.below(20) {
                _ if members.len() < FEW_MEMBERS && random.chance(FRESH_SHARE) => {
                    Origin::Scratch(best.total)
                }
                0..2 => Origin::Scratch(best.total),
                2..11 => Origin::NewHub(member(random)),
                11..17 => Origin::Cross(member(random), member(random)),
                _ => Origin::Powers(member(random)),
            };
            local.anneal(origin, moves, random, control)
        });
        let leader = members[0].total;
        found.into_iter().for_each(|candidate| admit(&mut members, candidate));
        round += 1;
        if members[0].total < leader * (1.0 - LEAST_GAIN) {
            improved_in = round;
        }
        if members[0].total < best.total {
            best = members[0].clone();
            control.report(best.total, None);
        }
        // A population that has long stood still has converged; a new one explores elsewhere.
        if round - improved_in > PATIENCE + (improved_in - began_in) {
            members = vec![local.anneal(Origin::Scratch(best.total), 0, random, control)];
            (improved_in, began_in) = (round, round);
        }
    }
    let found = local.solution(&best);
    if found.total_power() <= start.total_power() { found } else { start.clone() }
}

/// Keeps `members` sorted by total, with one for each hub. A newcomer wins a tie, which lets the
/// population drift across the plateaus that whole-number costs make.
fn admit(members: &mut Vec<Candidate>, candidate: Candidate) {
    if let Some(rival) = members.iter().position(|member| member.hub == candidate.hub) {
        if members[rival].total < candidate.total {
            return;
        }
        members.remove(rival);
    }
    members.insert(members.partition_point(|member| member.total < candidate.total), candidate);
    members.truncate(MEMBERS);
}
