//! One annealing of a plan, in which every move leaves the requirement met.

use super::moves::Mover;
use super::planner::Planner;
use crate::allowance::Allowance;
use mpb_core::Random;

/// Temperatures are shares of the mean cost of a transmission.
struct Tuning {
    /// Each annealing draws its own first temperature between these, as some plans take more heat
    /// to leave than others.
    first_temperatures: [f64; 2],
    last_temperature: f64,
    /// It ends after this many moves for each node. If the allowance ends sooner, it starts cooler.
    moves_per_node: u64,
}

const TUNING: Tuning =
    Tuning { first_temperatures: [0.4, 1.5], last_temperature: 0.06, moves_per_node: 60 };

/// A saving below this share of the total may be a rounding error of the running sum.
const ROUNDING: f64 = 1e-12;

/// The best plan that it meets. That of `planner` must meet the requirement.
pub(super) fn anneal(
    mut planner: Planner,
    allowance: &mut Allowance,
    random: &mut Random,
) -> Vec<f64> {
    planner.state.note_met();
    let mut best = planner.state.costs().to_vec();
    let mut record = planner.state.total();
    let transmitters = best.iter().filter(|&&cost| cost > 0.0).count();
    let typical_cost = record / transmitters as f64;
    let mut mover = Mover::new(best.len());
    let most_moves = (TUNING.moves_per_node * best.len() as u64) as f64;
    let [coolest, hottest] = TUNING.first_temperatures;
    let first_temperature = coolest * libm::pow(hottest / coolest, random.unit());
    while record > 0.0 {
        let by_moves = allowance.moves_made as f64 / most_moves;
        let progress = by_moves.max(allowance.share_spent());
        if progress >= 1.0 {
            break;
        }
        let heat = if progress > 0.0 { by_moves / progress } else { 0.0 };
        let cooling = TUNING.last_temperature / first_temperature;
        let temperature = heat * first_temperature * libm::pow(cooling, progress);
        let rise = -temperature * typical_cost * libm::log(1.0 - random.unit());
        let ceiling = planner.state.total() * (1.0 + ROUNDING) + rise;
        allowance.moves_made += 1;
        if !mover.make(&mut planner, ceiling, random, allowance.control()) {
            planner.state.undo();
            continue;
        }
        planner.state.commit();
        if planner.state.total() < record * (1.0 - ROUNDING) {
            record = planner.state.total();
            best.copy_from_slice(planner.state.costs());
            allowance.report(record);
        }
    }
    best
}
