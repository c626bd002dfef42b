//! One annealing run.

use super::candidate::Candidate;
use super::multipliers::find_promising;
use super::origin::Origin;
use super::state::State;
use super::tables::Tables;
use crate::annealing::{self, Schedule, Stage, Walk, accepted_rise};
use crate::budget::Budget;
use mpb_core::{Control, Level, Node, Random};

/// Costs are in multiples of the median transmission, so that they suit any unit and kappa.
struct Tuning {
    /// What the sweep after a repair may be hoped to save.
    sweep_gain: f64,
    /// A run's first temperature is at most this. It is drawn from so many natural logarithms below
    /// that, so that some runs suit any network.
    hottest: f64,
    temperature_spread: f64,
    /// Well under a millisecond's worth.
    moves_per_look: u64,
}

const TUNING: Tuning =
    Tuning { sweep_gain: 4.0, hottest: 0.3, temperature_spread: 2.0, moves_per_look: 64 };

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
        let mut walk = TreeWalk::new(state, random);
        let schedule =
            Schedule { moves, share_of_budget: None, moves_per_look: TUNING.moves_per_look };
        annealing::anneal(&mut walk, schedule, &mut Budget::new(None, control), random);
        Candidate::new(walk.best)
    }
}

struct TreeWalk<'t, const W: usize> {
    state: State<'t, W>,
    transmitters: Vec<Node>,
    best: Vec<f64>,
    best_total: f64,
    typical_cost: f64,
    first_temperature: f64,
}

impl<'t, const W: usize> TreeWalk<'t, W> {
    fn new(state: State<'t, W>, random: &mut Random) -> Self {
        let mut transmitters = Vec::new();
        state.list_transmitters(&mut transmitters);
        let mut powers: Vec<f64> = transmitters.iter().map(|&node| state.power[node]).collect();
        powers.sort_by(f64::total_cmp);
        let typical_cost = powers.get(powers.len() / 2).copied().unwrap_or(0.0);
        let heat = libm::exp(-TUNING.temperature_spread * random.unit());
        Self {
            transmitters,
            best: state.power.clone(),
            best_total: state.total,
            typical_cost,
            first_temperature: typical_cost * TUNING.hottest * heat,
            state,
        }
    }
}

impl<const W: usize> Walk for TreeWalk<'_, W> {
    fn step(&mut self, stage: Stage, _: &mut Budget, random: &mut Random) -> u64 {
        let state = &mut self.state;
        let temperature = self.first_temperature * (1.0 - stage.progress);
        let acceptable = state.total + accepted_rise(temperature, random);
        let ceiling = acceptable + TUNING.sweep_gain * self.typical_cost;
        let is_whole = state.make_move(&self.transmitters, ceiling, random);
        debug_assert!(!is_whole || state.matches_recomputation());
        if is_whole && state.total <= acceptable {
            state.commit();
            state.list_transmitters(&mut self.transmitters);
            if state.total <= self.best_total {
                self.best.copy_from_slice(&state.power);
                self.best_total = state.total;
            }
        } else {
            state.undo();
        }
        1
    }

    fn is_finished(&self) -> bool {
        self.transmitters.is_empty()
    }
}

impl<const W: usize> State<'_, W> {
    fn list_transmitters(&self, list: &mut Vec<Node>) {
        self.audible.list_into(list);
        list.retain(|&node| self.level[node] > Level::SILENT);
    }
}
