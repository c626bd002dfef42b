//! The paper's simulated annealing: Fig. 4, with equation (11).

mod assignment;
mod cooling;
mod parameters;
mod walk;

pub use parameters::{AnnealingMove, AnnealingParameters, AnnealingStart};

use crate::mst::mst;
use crate::random_tree::random_tree;
use assignment::Assignment;
use cooling::Cooling;
use mpb_core::{
    Control, Levels, Outcome, Problem, Random, Solution, SolveError, StopReason, check,
};
use mpb_heuristics::bip;
use walk::Walk;

/// The most nodes that [`anneal`] takes: it holds every link.
pub const ANNEALING_MAX_NODES: usize = 2_000;
/// As measured at 2,000 nodes.
const BYTES_PER_LINK: usize = 50;
/// About BIP's total on the networks for which Table I's temperatures were chosen.
const TOTAL_IN_THE_PAPER: f64 = 12.0;
/// How many plain iterations are made between looks at the clock.
const ITERATIONS_PER_LOOK: u64 = 128;

/// Simulated annealing as in section IV-B of the paper. The result may hold spare power, which
/// [`sweep`](mpb_heuristics::sweep) removes.
pub fn anneal(
    problem: &Problem,
    parameters: &AnnealingParameters,
    seed: u64,
    control: &Control,
) -> Result<Outcome, SolveError> {
    parameters.validate()?;
    SolveError::unless_plain_within(problem, "sa", ANNEALING_MAX_NODES)?;
    SolveError::unless_room(problem, "sa", BYTES_PER_LINK)?;
    let cooling = Cooling::new(parameters, control);
    let greedy = bip(problem);
    let unit = match parameters.literal_temperatures {
        true => 1.0,
        false => greedy.total_cost() / TOTAL_IN_THE_PAPER,
    };
    let start = match &parameters.start {
        AnnealingStart::Bip => greedy,
        AnnealingStart::Mst => mst(problem),
        AnnealingStart::RandomTree => random_tree(problem, seed),
        AnnealingStart::Given(solution) => {
            check(problem, solution)?;
            solution.clone()
        }
    };
    let levels = match Levels::unless_stopped(problem, control) {
        Ok(levels) => levels,
        Err(reason) => return Ok(Outcome::new(problem, start, None, reason)?),
    };
    let mut random = Random::new(seed).fork();
    let mut assignment = Assignment::new(problem, &levels, start.parents());
    perturb(&mut assignment, parameters.perturbation_probability, &mut random);
    let walk = Walk::new(assignment);
    let (powers, reason) = figure_4(walk, cooling, parameters, unit, &mut random, control);

    // Fig. 4 forgets the unperturbed start. A user who gave it, or cut the run short, wants it.
    let best = Solution::from_costs(problem, &powers)?;
    let is_the_papers_run = reason == StopReason::Finished
        && parameters.cool_within.is_none()
        && !matches!(parameters.start, AnnealingStart::Given(_));
    let keep_start = !is_the_papers_run && start.total_cost() < best.total_cost();
    Ok(Outcome::new(problem, if keep_start { start } else { best }, None, reason)?)
}

/// The perturbed start: each node that can is raised by one level with the given probability.
fn perturb(assignment: &mut Assignment, probability: f64, random: &mut Random) {
    for node in assignment.problem.nodes() {
        let level = assignment.level(node);
        if random.chance(probability) && level < assignment.levels.top(node) {
            assignment.raise(node, level.above());
        }
    }
}

/// The loop of Fig. 4, with temperatures in multiples of `unit`. It returns the powers of `BestS`.
///
/// The printed figure has slips. Here the loop runs while `t >= T_t`, `C` restarts when the
/// temperature drops, every iteration makes a move, and `BestS` is updated after either branch.
fn figure_4(
    mut walk: Walk,
    mut cooling: Cooling,
    parameters: &AnnealingParameters,
    unit: f64,
    random: &mut Random,
    control: &Control,
) -> (Vec<f64>, StopReason) {
    let mut best_powers = walk.powers().to_vec();
    let mut best_total = walk.recount();
    control.report(best_total, None);
    let mut iteration = 0_u64;
    let saves_each_iteration = parameters.sweep_each_iteration || parameters.prune_each_iteration;
    while !cooling.is_over() && best_total > 0.0 {
        if iteration.is_multiple_of(ITERATIONS_PER_LOOK) || saves_each_iteration {
            walk.recount();
            cooling.follow_clock();
            if cooling.is_over() {
                break;
            }
            if let Some(reason) = control.stop_reason() {
                return (best_powers, reason);
            }
        }
        if Some(iteration) == parameters.iterations {
            return (best_powers, StopReason::WorkLimit);
        }
        iteration += 1;

        let draw = random.unit();
        let temperature = cooling.temperature * unit;
        let is_accepted = |increase| draw < acceptance_probability(increase, temperature);
        let is_feasible = walk.disconnect_and_repair(
            parameters.lowering,
            parameters.random_reconnection_probability,
            random,
            |increase| saves_each_iteration || is_accepted(increase),
        );
        if is_feasible && parameters.sweep_each_iteration {
            walk.sweep();
        } else if is_feasible && parameters.prune_each_iteration {
            walk.prune();
        }
        if is_feasible && is_accepted(walk.increase()) {
            walk.accept();
        } else {
            walk.reject();
        }
        // The recount keeps rounding in the running total from passing for an improvement.
        let has_improved = walk.total() < best_total && walk.recount() < best_total;
        if has_improved {
            best_powers.copy_from_slice(walk.powers());
            best_total = walk.total();
            control.report(best_total, None);
        }
        cooling.count(has_improved);
    }
    (best_powers, StopReason::Finished)
}

/// Equation (11): `min{1, exp(-(Cost(S_N) - Cost(S_O)) / t)}`.
fn acceptance_probability(increase: f64, temperature: f64) -> f64 {
    if increase <= 0.0 { 1.0 } else { libm::exp(-increase / temperature) }
}
