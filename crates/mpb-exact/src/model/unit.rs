//! The unit in which costs become whole weights.

/// The search resolves a solution's total into about 2^40 steps.
const RESOLUTION_BITS: i32 = 40;
/// A divisor can be told from noise if a solution holds at most this many of it.
const MOST_MULTIPLES: f64 = 1e7;
/// Costs this close to multiples of a divisor count as multiples; lattices give such costs.
const NOISE: f64 = 1e-10;
/// In Euclid's algorithm a remainder below this share of the divisor is magnified noise.
const EUCLID_TOLERANCE: f64 = 1e-4;
/// The least unit that the proof format allows.
const SMALLEST_UNIT: f64 = 1e-280;

/// A link weighs its cost in whole units, rounded down. Where the costs have a common divisor it
/// is the unit, and a bound can be rounded up to the next whole weight; otherwise the unit is too
/// small to matter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Unit {
    pub(crate) cost: f64,
    /// Multipliers and bounds are *scaled*: they are weights times this, and so whole numbers.
    pub(crate) denominator: i64,
}

impl Unit {
    /// For positive `costs` of at most `total`, the cost of a known solution.
    pub(crate) fn new(costs: &[f64], total: f64) -> Self {
        let is_multiple = |cost: f64, divisor: f64| cost % divisor == 0.0;
        let cost = match divisor_up_to_noise(costs, total) {
            Some(divisor) if costs.iter().all(|&cost| is_multiple(cost, divisor)) => divisor,
            Some(divisor) => divisor * (1.0 - 4.0 * NOISE),
            None => exact_divisor(costs, total).unwrap_or(resolution(total)),
        };
        Self::of_cost(cost.max(SMALLEST_UNIT), total)
    }

    /// The unit of this `cost`, with a denominator that resolves `total`.
    fn of_cost(cost: f64, total: f64) -> Self {
        let weight_bits = (total / cost).log2().ceil() as i32;
        let spare_bits = RESOLUTION_BITS.saturating_sub(weight_bits).clamp(0, RESOLUTION_BITS);
        Self { cost, denominator: 1 << spare_bits }
    }

    /// The unit 1, unless that is too small to count `total` in.
    pub(crate) fn whole(total: f64) -> Option<Self> {
        (resolution(total) <= 1.0).then(|| Self::of_cost(1.0, total))
    }

    /// A unit too small to matter beside `total`.
    pub(crate) fn fine(total: f64) -> Self {
        Self::new(&[], total.max(SMALLEST_UNIT))
    }

    pub(crate) fn weight_of(self, cost: f64) -> u64 {
        let quotient = (cost / self.cost).floor().min(2_f64.powi(52));
        // The division may have rounded up to a whole number; the fused product's sign is exact.
        quotient as u64 - u64::from(quotient.mul_add(self.cost, -cost) > 0.0)
    }

    /// The greatest cost that is not above `weight` units.
    pub(crate) fn cost_of(self, weight: u64) -> f64 {
        let cost = weight as f64 * self.cost;
        if (weight as f64).mul_add(self.cost, -cost) < 0.0 { cost.next_down() } else { cost }
    }

    /// The greatest cost that weighs less than `weight`.
    pub(crate) fn cost_below(self, weight: u64) -> f64 {
        let cost = self.cost_of(weight);
        if self.weight_of(cost) < weight { cost } else { cost.next_down() }
    }

    /// The weight that a `scaled` bound shows.
    pub(crate) fn round_up(self, scaled: i64) -> u64 {
        (scaled.max(0) as u64).div_ceil(self.denominator as u64)
    }

    /// The least scaled bound that shows `weight`.
    pub(crate) fn least_showing(self, weight: u64) -> i64 {
        (weight as i64 - 1) * self.denominator + 1
    }
}

/// The least cost that the search tells apart beside `total`.
fn resolution(total: f64) -> f64 {
    2_f64.powi((total.log2().ceil() as i32).saturating_sub(RESOLUTION_BITS))
}

/// The greatest common divisor of `costs`, unless it is below the resolution. Remainders of doubles
/// are exact, so this finds the divisor of whole numbers however large they are.
fn exact_divisor(costs: &[f64], total: f64) -> Option<f64> {
    let least = resolution(total);
    let mut divisor = *costs.first()?;
    for &cost in costs {
        let mut remainder = cost % divisor;
        while remainder > 0.0 {
            let next = divisor % remainder;
            divisor = remainder;
            remainder = next;
        }
        if divisor < least {
            return None;
        }
    }
    Some(divisor)
}

/// The greatest common divisor of `costs`, up to noise, by Euclid's algorithm.
fn divisor_up_to_noise(costs: &[f64], total: f64) -> Option<f64> {
    let smallest = costs.iter().copied().reduce(f64::min)?;
    let remainder = |cost: f64, divisor: f64| (cost - (cost / divisor).round() * divisor).abs();
    let mut divisor = smallest;
    for &cost in costs {
        if remainder(cost, divisor) > NOISE * cost {
            let mut larger = cost;
            while remainder(larger, divisor) > EUCLID_TOLERANCE * divisor
                && total < MOST_MULTIPLES * divisor
            {
                (larger, divisor) = (divisor, remainder(larger, divisor));
            }
            // Each remainder magnifies the noise, which this removes.
            divisor = smallest / (smallest / divisor).round();
        }
        if total >= MOST_MULTIPLES * divisor || remainder(cost, divisor) > NOISE * cost {
            return None;
        }
    }
    costs.iter().all(|&cost| remainder(cost, divisor) <= NOISE * cost).then_some(divisor)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_common_divisor_of_the_costs_becomes_the_unit() {
        assert_eq!(Unit::new(&[6.0, 10.0, 15.0], 100.0).cost, 1.0);
        assert_eq!(Unit::new(&[6e6, 10_000_001.0], 4e10).cost, 1.0);
        assert_eq!(Unit::new(&[2.25, 1.5, 18.0], 100.0).cost, 0.75);
    }

    #[test]
    fn rounding_noise_does_not_hide_the_divisor() {
        let unit = Unit::new(&[0.1 + 0.2, 0.7 - 0.5, 1.1], 5.0);
        assert_eq!([0.1 + 0.2, 0.7 - 0.5, 1.1].map(|cost| unit.weight_of(cost)), [3, 2, 11]);
    }

    #[test]
    fn costs_with_no_divisor_get_a_negligible_unit() {
        assert!(Unit::new(&[1.0, std::f64::consts::PI, std::f64::consts::E], 10.0).cost < 1e-10);
    }
}
