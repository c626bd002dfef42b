//! One annealing run.

use super::candidate::Candidate;
use super::multipliers::find_promising;
use super::origin::Origin;
use super::state::State;
use super::tables::Tables;
use mpb_core::{Control, Level, Node, Random};

/// How many typical transmissions the sweep after a repair may be hoped to save.
const SWEEP_GAIN: f64 = 4.0;
/// A run's first temperature is at most this many typical transmissions, and is drawn from
/// [`TEMPERATURE_SPREAD`] natural logarithms below that, so that some runs suit any network.
const HOTTEST: f64 = 0.3;
const TEMPERATURE_SPREAD: f64 = 2.0;
/// How many moves are made between looks at the clock: well under a millisecond's worth.
const MOVES_PER_LOOK: u64 = 64;

/// Hides how many words a set of nodes takes.
pub(super) trait Annealer: Send + Sync {
    fn find_promising(&self, control: &Control);

    fn anneal(
        &self,
        origin: Origin,
        moves: u64,
        random: &mut Random,
        control: &Control,
    ) -> Candidate;
}

impl<const W: usize> Annealer for Tables<W> {
    fn find_promising(&self, control: &Control) {
        self.promising.get_or_init(|| find_promising(self, control));
    }

    fn anneal(
        &self,
        origin: Origin,
        moves: u64,
        random: &mut Random,
        control: &Control,
    ) -> Candidate {
        let mut state = State::new(self);
        state.start_from(origin, random);
        let (mut best, mut best_total) = (state.power.clone(), state.total);
        let mut transmitters = Vec::new();
        state.list_transmitters(&mut transmitters);

        // The temperature follows the typical transmission, so it suits any unit and kappa.
        let mut powers: Vec<f64> = transmitters.iter().map(|&node| state.power[node]).collect();
        powers.sort_by(f64::total_cmp);
        let typical = powers.get(powers.len() / 2).copied().unwrap_or(0.0);
        let hottest = typical * HOTTEST * libm::exp(-TEMPERATURE_SPREAD * random.unit());

        for made in 0..moves {
            let is_time_to_look = (made + 1).is_multiple_of(MOVES_PER_LOOK);
            if transmitters.is_empty() || (is_time_to_look && control.stop_reason().is_some()) {
                break;
            }
            // Drawing the loss to accept beforehand lets a hopeless repair be given up.
            let temperature = hottest * (1.0 - made as f64 / moves as f64);
            let acceptable = state.total - temperature * libm::log(1.0 - random.unit());
            let is_whole =
                state.make_move(&transmitters, acceptable + SWEEP_GAIN * typical, random);
            debug_assert!(!is_whole || state.matches_recomputation());
            if !is_whole || state.total > acceptable {
                state.undo();
                continue;
            }
            state.commit();
            state.list_transmitters(&mut transmitters);
            if state.total <= best_total {
                best.copy_from_slice(&state.power);
                best_total = state.total;
            }
        }
        Candidate::new(best)
    }
}

impl<const W: usize> State<'_, W> {
    fn list_transmitters(&self, list: &mut Vec<Node>) {
        self.audible.list_into(list);
        list.retain(|&node| self.level[node] > Level::SILENT);
    }
}
