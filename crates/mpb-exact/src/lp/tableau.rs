//! The dense part of the basis inverse: for each tight row, a line that says how each basic
//! variable moves with that row's surplus.

use super::kernels::{Aligned, STRIP, aligned, copy, eliminate, subtract_lines};

pub(super) struct Tableau {
    /// The lines, `stride` apart. Past the last basic variable they hold zeros.
    cells: Aligned,
    stride: usize,
    basics: usize,
}

impl Default for Tableau {
    fn default() -> Self {
        Self { cells: aligned(), stride: STRIP, basics: 0 }
    }
}

impl Tableau {
    pub(super) fn copy_from(&mut self, other: &Self) {
        copy(&other.cells, &mut self.cells);
        self.stride = other.stride;
        self.basics = other.basics;
    }

    /// The length of a line in whole strips, which is what the methods here take and give.
    pub(super) fn width(&self) -> usize {
        self.basics.next_multiple_of(STRIP)
    }

    pub(super) fn lines(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        self.cells.chunks_exact(self.stride)
    }

    pub(super) fn line(&self, at: usize) -> &[f64] {
        &self.cells[at * self.stride..][..self.width()]
    }

    /// Lays the lines out afresh, with a strip of room beyond the last basic variable.
    fn lay_out(&mut self) {
        let width = self.width();
        let stride = self.width() + STRIP;
        let mut cells = Aligned::with_capacity(0, stride * (self.lines().len() + STRIP));
        for line in self.lines() {
            cells.extend_from_slice(&line[..width]);
            cells.extend_from_slice(&[0.0; STRIP]);
        }
        self.cells = cells;
        self.stride = stride;
    }

    /// Gives up the room that removed variables have left, which every copy would pay for.
    pub(super) fn trim(&mut self) {
        if self.stride > self.width() + STRIP {
            self.lay_out();
        }
    }

    /// Adds a basic variable that is the sum of `others`, and returns its squared norm.
    pub(super) fn push_sum(&mut self, others: &[usize]) -> f64 {
        if self.basics == self.stride {
            self.lay_out();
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
        for line in self.cells.chunks_exact_mut(self.stride) {
            line[basic] = line[self.basics];
            line[self.basics] = 0.0;
        }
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

    /// Subtracts `direction` times its factor from each of `lines`, and sets `products` to the sum
    /// of those lines, as they were, times their factors.
    pub(super) fn eliminate(
        &mut self,
        lines: &[(usize, f64)],
        direction: &[f64],
        products: &mut [f64],
    ) {
        eliminate(&mut self.cells, self.stride, lines, direction, products);
    }
}
