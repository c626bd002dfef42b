//! The simplex's inner loops. Wider vectors, where the processor has them, change their speed
//! but not their results.

use multiversion::multiversion;

pub(super) const SMALLEST_PIVOT: f64 = 1e-7;
const DUAL_TOLERANCE: f64 = 1e-9;

#[multiversion(targets("x86_64+avx2"))]
pub(super) fn subtract_lines(cells: &[f64], stride: usize, chosen: &[usize], sum: &mut [f64]) {
    for &at in chosen {
        for (sum, cell) in sum.iter_mut().zip(&cells[at * stride..]) {
            *sum -= cell;
        }
    }
}

#[multiversion(targets("x86_64+avx2"))]
pub(super) fn eliminate(
    cells: &mut [f64],
    stride: usize,
    factors: &[f64],
    direction: &[f64],
    products: &mut [f64],
) {
    for (line, &factor) in cells.chunks_exact_mut(stride).zip(factors) {
        if factor != 0.0 {
            for ((cell, product), step) in line.iter_mut().zip(products.iter_mut()).zip(direction) {
                *product += factor * *cell;
                *cell -= factor * step;
            }
        }
    }
}

/// The first pass of Harris's ratio test. Lowers `limit` to the longest step that leaves no cost
/// much below 0, and lists, counting from `offset`, the places that may run out within it.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn shortlist(
    rates: &[f64],
    costs: &[f64],
    sign: f64,
    offset: usize,
    limit: &mut f64,
    list: &mut Vec<usize>,
) {
    const BLOCK: usize = 8;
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
    let blocks = rates.as_chunks::<BLOCK>().0.iter().zip(costs.as_chunks::<BLOCK>().0);
    for (block, (rates, costs)) in blocks.enumerate() {
        let step = sign * *limit;
        if (0..BLOCK).fold(false, |any, at| any | (costs[at] <= step * rates[at])) {
            scan(block * BLOCK..(block + 1) * BLOCK, limit);
        }
    }
    scan(rates.len() / BLOCK * BLOCK..rates.len(), limit);
}

#[multiversion(targets("x86_64+avx2"))]
pub(super) fn lower_costs(costs: &mut [f64], rates: &[f64], step: f64) {
    for (cost, rate) in costs.iter_mut().zip(rates) {
        let lowered = *cost - step * rate;
        *cost = if lowered > 0.0 { lowered } else { 0.0 };
    }
}
