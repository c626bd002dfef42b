//! Between costs and whole weights. Costs round down, so a bound on weights bounds the costs.

/// Heavier links count as this heavy, which only lowers them.
const HEAVIEST: u64 = 1 << 62;

/// A positive finite double, which is exactly `odd * 2^exponent`.
struct Binary {
    odd: u128,
    exponent: i32,
}

impl Binary {
    fn of(value: f64) -> Self {
        let fraction = value.to_bits() & ((1 << 52) - 1);
        let biased_exponent = (value.to_bits() >> 52) as i32;
        // Only a subnormal number lacks the leading bit.
        let whole = if biased_exponent == 0 { fraction } else { fraction | 1 << 52 };
        let zeros = whole.trailing_zeros();
        Self {
            odd: u128::from(whole >> zeros),
            exponent: biased_exponent.max(1) - 1075 + zeros as i32,
        }
    }
}

/// `floor(cost / unit)`, exactly, or [`HEAVIEST`] if that is less.
pub(crate) fn whole_units(cost: f64, unit: f64) -> u64 {
    if cost < unit {
        return 0;
    }
    let cost = Binary::of(cost);
    let unit = Binary::of(unit);
    let shift = (cost.exponent - unit.exponent).unsigned_abs();
    let quotient = if cost.exponent < unit.exponent {
        // The cost is the larger number, so the shifted unit is below 2^53.
        cost.odd / (unit.odd << shift)
    } else if shift < cost.odd.leading_zeros() {
        (cost.odd << shift) / unit.odd
    } else {
        // At least 2^127 over less than 2^53.
        u128::MAX
    };
    quotient.min(HEAVIEST.into()) as u64
}

/// The weight that a bound of `scaled / denominator` shows. Weights are whole, so it is rounded up.
pub(crate) fn weight_shown(scaled: i128, denominator: u64) -> u64 {
    let weight = scaled.max(0).unsigned_abs().div_ceil(denominator.into());
    weight.try_into().unwrap_or(u64::MAX)
}

/// A cost that is not above `weight * unit`.
pub(crate) fn cost_of(weight: u64, unit: f64) -> f64 {
    // Up to 2^53 a weight converts exactly, so only the product can have been rounded up.
    let weight = weight.min(1 << 53) as f64;
    let cost = weight * unit;
    if cost.is_infinite() {
        return f64::MAX;
    }
    let was_rounded_up = weight.mul_add(unit, -cost) < 0.0;
    if was_rounded_up { cost.next_down() } else { cost }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn costs_are_rounded_down_where_floating_division_rounds_up() {
        // As floats, 0.1 is a little over a tenth, yet 1.0 / 0.1 computes to exactly 10.
        assert_eq!(whole_units(1.0, 0.1), 9);
        assert_eq!(whole_units(7.0, 0.25), 28);
        assert_eq!(whole_units(4.0, 1.5), 2);
        assert_eq!(whole_units(0.0, 1.0), 0);
        assert_eq!(whole_units(1e300, 1e-300), HEAVIEST);
    }

    #[test]
    fn bounds_are_rounded_down_where_floating_multiplication_rounds_up() {
        assert_eq!(cost_of(3, 0.1), 0.3);
        assert!(3.0 * 0.1 > cost_of(3, 0.1));
        assert_eq!(cost_of(19, 1.0), 19.0);
    }
}
