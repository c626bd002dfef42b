//! The loop of every annealing in this crate. A [`Walk`] supplies the moves and the temperatures.

use crate::budget::Budget;
use mpb_core::Random;

/// How long an annealing takes.
#[derive(Clone, Copy)]
pub(crate) struct Schedule {
    /// It ends after this many moves.
    pub(crate) moves: u64,
    /// It cools faster if it must, to end within this share of its budget. With none it keeps its
    /// pace, and a spent budget cuts it short.
    pub(crate) share_of_budget: Option<f64>,
    /// How many moves are made between looks at the budget, if a step has fewer.
    pub(crate) moves_per_look: u64,
}

/// How far an annealing has come.
#[derive(Clone, Copy)]
pub(crate) struct Stage {
    pub(crate) moves_made: u64,
    /// From 0 at its start to 1 at its end.
    pub(crate) progress: f64,
}

/// A solution that changes by random moves, and remembers the best that it has been.
pub(crate) trait Walk {
    /// Makes one move or several at the temperature of `stage`, and returns how many.
    fn step(&mut self, stage: Stage, budget: &mut Budget, random: &mut Random) -> u64;

    /// Whether there is nothing left to save.
    fn is_finished(&self) -> bool {
        false
    }
}

/// Steps `walk` to the end of the `schedule`, or until the `budget` is spent.
pub(crate) fn anneal(
    walk: &mut impl Walk,
    schedule: Schedule,
    budget: &mut Budget,
    random: &mut Random,
) {
    let mut moves_made = 0;
    let mut next_look = 0;
    let mut least_progress = 0.0;
    while moves_made < schedule.moves && !walk.is_finished() {
        if moves_made >= next_look {
            next_look = moves_made + schedule.moves_per_look;
            if let Some(share) = schedule.share_of_budget {
                least_progress = budget.share_spent().max(budget.share_of_time_spent()) / share;
            }
            if least_progress >= 1.0 || budget.is_spent() {
                return;
            }
        }
        let progress = (moves_made as f64 / schedule.moves as f64).max(least_progress);
        let moves = walk.step(Stage { moves_made, progress }, budget, random);
        moves_made += moves;
        budget.spend(moves);
    }
}

/// Metropolis's rule, as the most that the next move may add to the total. Drawing that beforehand
/// lets a hopeless move be given up half done.
#[inline]
pub(crate) fn accepted_rise(temperature: f64, random: &mut Random) -> f64 {
    -temperature * libm::log(1.0 - random.unit())
}

/// The temperature at this `progress` of a geometric cooling from `first` to `last`.
pub(crate) fn geometric_cooling(first: f64, last: f64, progress: f64) -> f64 {
    first * libm::pow(last / first, progress)
}

#[cfg(test)]
mod tests {
    use super::*;
    use mpb_core::Control;

    impl Walk for Vec<f64> {
        fn step(&mut self, stage: Stage, _: &mut Budget, _: &mut Random) -> u64 {
            self.push(stage.progress);
            1
        }
    }

    /// The progress at each step of a schedule of 8 moves.
    fn stages(share_of_budget: Option<f64>, budget: Option<u64>) -> Vec<f64> {
        let schedule = Schedule { moves: 8, share_of_budget, moves_per_look: 1 };
        let control = Control::default();
        let mut stages = Vec::new();
        anneal(&mut stages, schedule, &mut Budget::new(budget, &control), &mut Random::new(0));
        stages
    }

    #[test]
    fn a_short_budget_hurries_a_schedule_or_cuts_it_short() {
        assert_eq!(stages(Some(0.5), None).len(), 8);
        assert_eq!(stages(Some(0.5), Some(4)), [0.0, 0.5]);
        assert_eq!(stages(None, Some(4)), [0.0, 0.125, 0.25, 0.375]);
    }
}
