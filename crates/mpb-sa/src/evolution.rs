//! An evolutionary search over power assignments, a reconstruction of the method of Marks and
//! others.

use crate::random_tree::random_tree;
use mpb_core::{Control, Node, Outcome, Problem, Random, Solution, SolveError, StopReason};
use mpb_heuristics::{bip_from, sweep};

/// Every offspring is repaired and swept as a whole.
const MAX_NODES: usize = 1_000;
const POPULATION: usize = 40;
const OFFSPRING: usize = 4_000;

/// Evolves a population of [random trees](crate::random_tree). An offspring has one parent's powers
/// around a random node and the other's elsewhere, with one power changed. If it is not viable, BIP
/// reaches those whom it leaves out. It is swept, and replaces the worst tree if it is better and
/// new. It takes up to 1,000 nodes.
///
/// 40 trees have 4,000 offspring, whose parents win tournaments of two.
pub fn evolve(problem: &Problem, seed: u64, control: &Control) -> Result<Outcome, SolveError> {
    SolveError::unless_plain_within(problem, "evolutionary", MAX_NODES)?;
    let mut random = Random::new(seed);
    // Best first.
    let mut population: Vec<Solution> = Vec::new();
    let mut reason = StopReason::Finished;
    for birth in 0..POPULATION + OFFSPRING {
        let tree = if birth < POPULATION {
            random_tree(problem, random.below(usize::MAX) as u64)
        } else {
            let parents = [(); 2].map(|()| tournament(&population, &mut random));
            let mut powers = crossover(problem, parents, &mut random);
            mutate(problem, &mut powers, &mut random);
            bip_from(problem, powers)
        };
        admit(&mut population, sweep(problem, &tree));
        control.report(population[0].total_cost(), None);
        if let Some(stop) = control.stop_reason() {
            reason = stop;
            break;
        }
    }
    Ok(Outcome::new(problem, population.swap_remove(0), None, reason)?)
}

/// The better of two random members.
fn tournament<'p>(population: &'p [Solution], random: &mut Random) -> &'p Solution {
    &population[random.below(population.len()).min(random.below(population.len()))]
}

fn crossover(problem: &Problem, [near, far]: [&Solution; 2], random: &mut Random) -> Vec<f64> {
    let [centre, edge] = [(); 2].map(|()| Node::new(random.below(problem.node_count())));
    let radius = problem.cost(centre, edge).min(f64::MAX);
    let is_near = |node| node == centre || problem.cost(centre, node) <= radius;
    problem.nodes().map(|node| if is_near(node) { near } else { far }.cost(node)).collect()
}

/// Silences a random transmitter, or gives a random node the power of a random link of its own.
fn mutate(problem: &Problem, powers: &mut [f64], random: &mut Random) {
    let transmitters: Vec<_> = problem.nodes().filter(|&node| powers[node] > 0.0).collect();
    if !transmitters.is_empty() && random.chance(0.5) {
        powers[transmitters[random.below(transmitters.len())]] = 0.0;
        return;
    }
    let node = Node::new(random.below(powers.len()));
    let mut costs = Vec::new();
    problem.for_each_link_within(node, f64::MAX, |link| costs.push(link.cost));
    powers[node] = costs.get(random.below(costs.len())).copied().unwrap_or(0.0);
}

fn admit(population: &mut Vec<Solution>, tree: Solution) {
    if population.iter().all(|member| member.costs() != tree.costs()) {
        let total = tree.total_cost();
        population.insert(population.partition_point(|it| it.total_cost() <= total), tree);
        population.truncate(POPULATION);
    }
}
