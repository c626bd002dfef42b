//! The simplex's inner loops. Wider vectors, where the processor has them, change their speed
//! but not their results.

use aligned_vec::{AVec, ConstAlign};
use multiversion::multiversion;

pub(super) const SMALLEST_PIVOT: f64 = 1e-7;
const DUAL_TOLERANCE: f64 = 1e-9;

/// How many numbers fill a cache line, and the widest vector.
pub(super) const LANES: usize = 8;
/// The tableau is worked through in strips this wide, whose sums stay in registers.
pub(super) const STRIP: usize = 2 * LANES;

/// Numbers that start on a cache line.
pub(super) type Aligned = AVec<f64, ConstAlign<64>>;

pub(super) fn aligned() -> Aligned {
    Aligned::new(0)
}

/// Sets `to` to `length` zeros.
pub(super) fn zero(to: &mut Aligned, length: usize) {
    to.resize(length, 0.0);
    to.fill(0.0);
}

/// Sets `to` to a copy of `from`, in the memory that it has.
pub(super) fn copy(from: &[f64], to: &mut Aligned) {
    to.clear();
    to.extend_from_slice(from);
}

/// Turns the numbers of each of the `groups`, given by their ends, into running sums lane by lane.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub(super) fn accumulate(numbers: &mut [f64], groups: &[usize]) {
    let mut start = 0;
    for &end in groups {
        let mut running = [0.0; LANES];
        for block in numbers[start..end].as_chunks_mut::<LANES>().0 {
            running = std::array::from_fn(|lane| running[lane] + block[lane]);
            *block = running;
        }
        start = end;
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub(super) fn subtract_lines(cells: &[f64], stride: usize, chosen: &[usize], sum: &mut [f64]) {
    let cells = cells.as_chunks::<STRIP>().0;
    for (strip, sum) in sum.as_chunks_mut::<STRIP>().0.iter_mut().enumerate() {
        let mut own = *sum;
        for &line in chosen {
            let cells = &cells[line * (stride / STRIP) + strip];
            own = std::array::from_fn(|at| own[at] - cells[at]);
        }
        *sum = own;
    }
}

/// Subtracts `direction` times its factor from each of `lines`, and sets `products` to the sum of
/// those lines, as they were, times their factors.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub(super) fn eliminate(
    cells: &mut [f64],
    stride: usize,
    lines: &[(usize, f64)],
    direction: &[f64],
    products: &mut [f64],
) {
    let cells = cells.as_chunks_mut::<STRIP>().0;
    let strips = direction.as_chunks::<STRIP>().0.iter().zip(products.as_chunks_mut::<STRIP>().0);
    for (strip, (&steps, products)) in strips.enumerate() {
        let mut sums = [0.0; STRIP];
        for &(line, factor) in lines {
            let cells = &mut cells[line * (stride / STRIP) + strip];
            let old = *cells;
            sums = std::array::from_fn(|at| sums[at] + factor * old[at]);
            *cells = std::array::from_fn(|at| old[at] - factor * steps[at]);
        }
        *products = sums;
    }
}

/// Moves the basic variables by `value` along `direction`, and updates their steepest-edge
/// weights, of which the leaving variable's was `norm`.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub(super) fn move_basics(
    values: &mut [f64],
    value: f64,
    norms: &mut [f64],
    norm: f64,
    direction: &[f64],
    products: &[f64],
    least_norm: f64,
) {
    for (((own_value, own_norm), ratio), product) in
        values.iter_mut().zip(norms).zip(direction).zip(products)
    {
        *own_value -= ratio * value;
        let updated = *own_norm + ratio * (ratio * norm - 2.0 * product);
        *own_norm = if updated > least_norm { updated } else { least_norm };
    }
}

/// The first pass of Harris's ratio test. Lowers `limit` to the longest step that leaves no cost
/// much below 0, and lists, counting from `offset`, the places that may run out within it.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub(super) fn shortlist(
    rates: &[f64],
    costs: &[f64],
    sign: f64,
    offset: usize,
    limit: &mut f64,
    list: &mut Vec<usize>,
) {
    let mut scan = |places: std::ops::Range<usize>, limit: &mut f64| {
        for at in places {
            let rate = sign * rates[at];
            if (costs[at] <= *limit * rate) & (rate > SMALLEST_PIVOT) {
                *limit = limit.min((costs[at] + DUAL_TOLERANCE) / rate);
                list.push(offset + at);
            }
        }
    };
    // Most blocks hold no candidate, which a few vector instructions can tell.
    let blocks = rates.as_chunks::<LANES>().0.iter().zip(costs.as_chunks::<LANES>().0);
    for (block, (rates, costs)) in blocks.enumerate() {
        let step = sign * *limit;
        let runs_out =
            |at: usize| (costs[at] <= step * rates[at]) & (sign * rates[at] > SMALLEST_PIVOT);
        if (0..LANES).fold(false, |any, at| any | runs_out(at)) {
            scan(block * LANES..(block + 1) * LANES, limit);
        }
    }
    scan(rates.len() / LANES * LANES..rates.len(), limit);
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub(super) fn lower_costs(costs: &mut [f64], rates: &[f64], step: f64) {
    for (cost, rate) in costs.iter_mut().zip(rates) {
        let lowered = *cost - step * rate;
        *cost = if lowered > 0.0 { lowered } else { 0.0 };
    }
}
