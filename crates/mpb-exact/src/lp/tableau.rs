//! The dense part of the basis inverse: for each tight row, a line that says how each basic
//! variable moves with that row's surplus.

use super::kernels::{eliminate, subtract_lines};

/// Smaller entries are rounding errors, and skipping them keeps pivots cheap.
const ZERO: f64 = 1e-12;

#[derive(Clone, Default)]
pub(super) struct Tableau {
    /// The lines, `stride` apart.
    cells: Vec<f64>,
    stride: usize,
    basics: usize,
}

impl Tableau {
    pub(super) fn lines(&self) -> impl Iterator<Item = &[f64]> {
        self.cells.chunks_exact(self.stride.max(1)).map(|line| &line[..self.basics])
    }

    pub(super) fn line(&self, at: usize) -> &[f64] {
        &self.cells[at * self.stride..][..self.basics]
    }

    /// Sets `entries` to what each line says of one basic variable.
    pub(super) fn across(&self, basic: usize, entries: &mut Vec<f64>) {
        entries.clear();
        entries.extend(
            self.lines().map(|line| if line[basic].abs() > ZERO { line[basic] } else { 0.0 }),
        );
    }

    /// Adds a basic variable that is the sum of `others`, and returns its squared norm.
    pub(super) fn push_sum(&mut self, others: &[usize]) -> f64 {
        if self.basics == self.stride {
            let stride = self.stride + 32;
            let mut cells = Vec::with_capacity(stride * stride);
            for line in self.lines() {
                cells.extend_from_slice(line);
                cells.extend([0.0; 32]);
            }
            (self.cells, self.stride) = (cells, stride);
        }
        let mut norm = 0.0;
        for line in self.cells.chunks_exact_mut(self.stride) {
            let sum: f64 = others.iter().map(|&other| line[other]).sum();
            line[self.basics] = sum;
            norm += sum * sum;
        }
        self.basics += 1;
        norm
    }

    pub(super) fn swap_remove(&mut self, basic: usize) {
        self.basics -= 1;
        self.cells.chunks_exact_mut(self.stride).for_each(|line| line[basic] = line[self.basics]);
    }

    pub(super) fn push_line(&mut self, line: &[f64]) {
        self.cells.extend_from_slice(line);
        self.cells.resize(self.cells.len() + self.stride - line.len(), 0.0);
    }

    pub(super) fn swap_remove_line(&mut self, at: usize) {
        let last = self.cells.len() - self.stride;
        self.cells.copy_within(last.., at * self.stride);
        self.cells.truncate(last);
    }

    /// Subtracts the `chosen` lines from `sum`.
    pub(super) fn subtract_lines(&self, chosen: &[usize], sum: &mut [f64]) {
        subtract_lines(&self.cells, self.stride, chosen, sum);
    }

    /// Subtracts `factors[t] * direction` from each line `t`, and first adds `factors[t]` times
    /// that line to `products`.
    pub(super) fn eliminate(&mut self, factors: &[f64], direction: &[f64], products: &mut [f64]) {
        eliminate(&mut self.cells, self.stride, factors, direction, products);
    }
}
