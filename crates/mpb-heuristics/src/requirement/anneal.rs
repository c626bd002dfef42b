//! One annealing of a plan, in which every move leaves the requirement met.

use super::moves::Mover;
use super::planner::Planner;
use crate::annealing::{self, Schedule, Stage, Walk, accepted_rise, geometric_cooling};
use crate::budget::Budget;
use mpb_core::Random;

/// Temperatures are shares of the mean cost of a transmission.
struct Tuning {
    /// Each annealing draws its own first temperature between these, as some plans take more heat
    /// to leave than others.
    first_temperatures: [f64; 2],
    last_temperature: f64,
    /// It ends after this many moves for each node. If the budget ends sooner, it starts cooler.
    moves_per_node: u64,
}

const TUNING: Tuning =
    Tuning { first_temperatures: [0.4, 1.5], last_temperature: 0.06, moves_per_node: 60 };

/// A saving below this share of the total may be a rounding error of the running sum.
const ROUNDING: f64 = 1e-12;

struct PlanWalk<'l> {
    planner: Planner<'l>,
    mover: Mover,
    best: Vec<f64>,
    best_total: f64,
    typical_cost: f64,
    first_temperature: f64,
    scheduled_moves: u64,
}

/// The best plan that it meets. That of `planner` must meet the requirement.
pub(super) fn anneal(mut planner: Planner, budget: &mut Budget, random: &mut Random) -> Vec<f64> {
    planner.state.note_met();
    let start = planner.state.costs().to_vec();
    let total = planner.state.total();
    let transmitters = start.iter().filter(|&&cost| cost > 0.0).count();
    let moves = TUNING.moves_per_node * start.len() as u64;
    let [coolest, hottest] = TUNING.first_temperatures;
    let mut walk = PlanWalk {
        planner,
        mover: Mover::new(start.len()),
        best: start,
        best_total: total,
        typical_cost: total / transmitters as f64,
        first_temperature: coolest * libm::pow(hottest / coolest, random.unit()),
        scheduled_moves: moves,
    };
    let schedule = Schedule { moves, share_of_budget: Some(1.0), moves_per_look: 1 };
    annealing::anneal(&mut walk, schedule, budget, random);
    walk.best
}

impl PlanWalk<'_> {
    fn temperature(&self, Stage { moves_made, progress }: Stage) -> f64 {
        let unhurried_progress = moves_made as f64 / self.scheduled_moves as f64;
        let heat = if progress > 0.0 { unhurried_progress / progress } else { 0.0 };
        let cooled = geometric_cooling(self.first_temperature, TUNING.last_temperature, progress);
        heat * cooled * self.typical_cost
    }
}

impl Walk for PlanWalk<'_> {
    fn step(&mut self, stage: Stage, budget: &mut Budget, random: &mut Random) -> u64 {
        let rise = accepted_rise(self.temperature(stage), random);
        let ceiling = self.planner.state.total() * (1.0 + ROUNDING) + rise;
        let is_accepted = self.mover.make(&mut self.planner, ceiling, random, budget.control);
        let state = &mut self.planner.state;
        if is_accepted {
            state.commit();
            if state.total() < self.best_total * (1.0 - ROUNDING) {
                self.best.copy_from_slice(state.costs());
                self.best_total = state.total();
                budget.report(self.best_total);
            }
        } else {
            state.undo();
        }
        1
    }

    fn is_finished(&self) -> bool {
        self.best_total == 0.0
    }
}
