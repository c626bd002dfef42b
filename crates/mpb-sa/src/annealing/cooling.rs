//! When the temperature drops: as in Fig. 4, or by the clock.

use super::AnnealingParameters;
use mpb_core::Control;
use std::time::Instant;

/// A schedule by the clock leaves the rest of its time for making the tree and sweeping it.
const SHARE_OF_TIME: f64 = 0.98;

pub(super) struct Cooling {
    pub(super) temperature: f64,
    final_temperature: f64,
    factor: f64,
    /// `C_T`, unless the clock takes its place.
    interval: Option<u64>,
    /// `C`.
    since_improvement: u64,
    clock: Option<Clock>,
}

/// It gives each temperature an equal share of the time.
struct Clock {
    started: Instant,
    seconds: f64,
    initial_temperature: f64,
    temperatures: f64,
}

impl Cooling {
    /// Any time that the schedule has counts from now.
    pub(super) fn new(parameters: &AnnealingParameters, control: &Control) -> Self {
        let time_left = control.time_left().map_or(f64::INFINITY, |left| left.as_secs_f64());
        let fall = libm::log(parameters.final_temperature / parameters.initial_temperature);
        let clock = parameters.cool_within.map(|seconds| Clock {
            started: Instant::now(),
            seconds: SHARE_OF_TIME * seconds.min(time_left),
            initial_temperature: parameters.initial_temperature,
            temperatures: 1.0 + (fall / libm::log(parameters.cooling_factor)).floor(),
        });
        let interval = parameters.cooling_interval;
        let is_chosen = interval != AnnealingParameters::default().cooling_interval;
        Self {
            temperature: parameters.initial_temperature,
            final_temperature: parameters.final_temperature,
            factor: parameters.cooling_factor,
            interval: (clock.is_none() || is_chosen).then_some(interval),
            since_improvement: 0,
            clock,
        }
    }

    pub(super) fn is_over(&self) -> bool {
        self.temperature < self.final_temperature
    }

    /// Counts an iteration, and cools by equation (12), `t := alpha t`, once `C` reaches `C_T`.
    pub(super) fn count(&mut self, has_improved: bool) {
        self.since_improvement = if has_improved { 0 } else { self.since_improvement + 1 };
        if self.interval.is_some_and(|interval| self.since_improvement >= interval) {
            self.temperature *= self.factor;
            self.since_improvement = 0;
        }
    }

    /// Cools as far as the time asks, if the schedule has one.
    pub(super) fn follow_clock(&mut self) {
        let Some(clock) = &self.clock else { return };
        let elapsed = clock.started.elapsed().as_secs_f64();
        self.temperature = self.temperature.min(clock.temperature_at(elapsed, self.factor));
    }
}

impl Clock {
    fn temperature_at(&self, elapsed: f64, factor: f64) -> f64 {
        if elapsed >= self.seconds {
            return 0.0;
        }
        let drops = (self.temperatures * elapsed / self.seconds).floor();
        self.initial_temperature * libm::pow(factor, drops)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_clock_passes_through_the_seven_temperatures_of_table_1() {
        let parameters = AnnealingParameters::default().with_cool_within(7.0 / SHARE_OF_TIME);
        let mut cooling = Cooling::new(&parameters, &Control::default());
        for _ in 0..2 * parameters.cooling_interval {
            cooling.count(false);
        }
        assert_eq!(cooling.temperature, 0.2);
        let clock = cooling.clock.unwrap();
        for (elapsed, expected) in [(0.5, 0.2), (1.5, 0.18), (6.9, 0.106_288_2), (7.1, 0.0)] {
            assert!((clock.temperature_at(elapsed, 0.9) - expected).abs() < 1e-9, "{elapsed}");
        }
    }
}
