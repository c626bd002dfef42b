//! The volume algorithm of Barahona and Anbil: a subgradient method that steps along an average of
//! its subgradients.

use mpb_core::Control;

struct Tuning {
    /// Each subgradient's weight in the average.
    newest_weight: f64,
    /// A step aims this share above the best bound, times a factor.
    aim: f64,
    /// The factor grows with each gain, and shrinks after so many `failures`.
    growth: f64,
    shrinkage: f64,
    failures: usize,
    /// The work ends at this factor.
    last_factor: f64,
}

const TUNING: Tuning = Tuning {
    newest_weight: 0.1,
    aim: 0.05,
    growth: 1.1,
    shrinkage: 0.66,
    failures: 10,
    last_factor: 1e-3,
};

/// The bound that multipliers on some cuts give.
pub(super) trait Lagrangian {
    /// The bound of `multipliers`, or none if it is too much work. It also moves `violations`
    /// towards its subgradient, by `weight`.
    fn evaluate(&self, multipliers: &[f64], violations: &mut [f64], weight: f64) -> Option<f64>;
}

/// One run of the algorithm.
pub(super) struct Climb<'a> {
    /// Each multiplier moves in proportion to its scale.
    pub(super) scales: &'a [f64],
    /// The factor of the first step, which should be small if the start is good.
    pub(super) first_factor: f64,
    pub(super) most_steps: usize,
}

impl Climb<'_> {
    /// Replaces `best` by the best multipliers that it finds, and gives their bound.
    pub(super) fn run(
        &self,
        lagrangian: &impl Lagrangian,
        best: &mut Vec<f64>,
        control: &Control,
    ) -> Option<f64> {
        let scales = self.scales;
        let mut violations = vec![0.0; best.len()];
        let mut record = lagrangian.evaluate(best, &mut violations, 1.0)?;
        let mut factor = self.first_factor;
        let mut failures = 0;
        for step in 0..self.most_steps {
            // A multiplier at 0 cannot follow a subgradient downwards.
            let slope = |cut: usize| {
                if best[cut] > 0.0 { violations[cut] } else { violations[cut].max(0.0) }
            };
            let norm: f64 = (0..best.len()).map(|cut| scales[cut] * slope(cut) * slope(cut)).sum();
            if factor < TUNING.last_factor || norm == 0.0 || control.stop_reason().is_some() {
                break;
            }
            let length = factor * TUNING.aim * record / norm;
            let trial: Vec<f64> = (0..best.len())
                .map(|cut| (best[cut] + length * scales[cut] * slope(cut)).max(0.0))
                .collect();
            let weight = TUNING.newest_weight.max(1.0 / (step + 2) as f64);
            let Some(value) = lagrangian.evaluate(&trial, &mut violations, weight) else { break };
            if value > record {
                *best = trial;
                record = value;
                factor *= TUNING.growth;
                failures = 0;
            } else {
                failures += 1;
                factor *= if failures % TUNING.failures == 0 { TUNING.shrinkage } else { 1.0 };
            }
        }
        Some(record)
    }
}
