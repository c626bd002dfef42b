//! The dual simplex method, with steepest-edge pricing and Harris's ratio test.

use super::kernels::{
    Aligned, SMALLEST_PIVOT, aligned, copy, lower_costs, move_basics, shortlist, zero,
};
use super::matrix::{Matrix, RowId};
use super::{Basic, Lp, PRIMAL_TOLERANCE};
use mpb_core::{Control, Level, Node};

/// Smaller entries of the inverse are rounding errors, and skipping them keeps pivots cheap.
const ZERO: f64 = 1e-12;
/// The simplex aims this share, and this much, beyond its target, so that rounding the duals does
/// not fall short of it.
const RELATIVE_MARGIN: f64 = 1e-9;
const ABSOLUTE_MARGIN: f64 = 1e-6;
/// The pivot element is computed by row and by column. Past this relative difference, the inverse
/// has lost its accuracy.
const PIVOT_DISAGREEMENT: f64 = 1e-6;
/// Updated steepest-edge weights can drift to 0 or below; they are held above this.
const LEAST_NORM: f64 = 1e-4;
/// A restored basis may have reduced costs this far below 0.
const RESTORED_DUAL_TOLERANCE: f64 = 1e-5;
/// How many pivots are made between looks at the clock.
const PIVOTS_PER_LOOK: usize = 32;

/// Why the simplex stopped. The duals give a valid bound whatever the reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Optimal,
    /// The objective reached the target, or the LP has no solution.
    Target,
    /// It ran out of pivots or time, or its numbers no longer agree.
    Unfinished,
}

#[derive(Clone, Copy)]
enum Entering {
    Column(usize),
    /// The surplus of the tight row at this place.
    Surplus(usize),
}

/// Room for one pivot's vectors, which serves every LP of a thread.
pub(crate) struct Simplex {
    /// How the leaving variable moves with each tight row's surplus, and with each column.
    by_surplus: Vec<f64>,
    by_column: Aligned,
    /// The places and values of the nonzeros of `by_surplus`.
    lines: Vec<(usize, f64)>,
    /// How each basic variable moves with the entering one.
    direction: Aligned,
    products: Aligned,
    chosen: Vec<usize>,
    /// Counts the arithmetic done, so that effort can be shared out without a clock.
    pub(crate) effort: u64,
    /// Counts the pivots of every LP.
    pub(crate) pivots: u64,
}

impl Default for Simplex {
    fn default() -> Self {
        Self {
            by_surplus: Vec::new(),
            by_column: aligned(),
            lines: Vec::new(),
            direction: aligned(),
            products: aligned(),
            chosen: Vec::new(),
            effort: 0,
            pivots: 0,
        }
    }
}

impl Simplex {
    /// Makes up to `pivots` pivots, until `lp` is optimal or worth the scaled `target`.
    pub(crate) fn solve(
        &mut self,
        lp: &mut Lp,
        target: i64,
        pivots: usize,
        control: &Control,
    ) -> Stop {
        let target = target as f64 / lp.scaled_per_cost * (1.0 + RELATIVE_MARGIN) + ABSOLUTE_MARGIN;
        let matrix = lp.matrix.clone();
        let matrix = &*matrix.borrow();
        for made in 0.. {
            if lp.objective >= target {
                return Stop::Target;
            }
            let Some(leaving) = most_violated(lp) else { return Stop::Optimal };
            if made == pivots
                || ((made + 1) % PIVOTS_PER_LOOK == 0 && control.stop_reason().is_some())
            {
                break;
            }
            self.effort += (lp.tight.len() * lp.basics.len() / 4 + 2 * lp.reduced.len()) as u64;
            self.find_rates(lp, leaving);
            let own = lp.basics[leaving].row;
            let value = lp.values[leaving];
            let tight = self.lines.iter().map(|&(line, rate)| (lp.tight[line], -rate));
            matrix.combine(tight.chain([(own, 1.0)]), &mut self.by_column);

            let Some((entering, rate, reduced)) = self.ratio_test(lp, -value.signum()) else {
                // The duals can rise for ever along this row; far enough is enough.
                let step = -2.0 * target / value;
                self.move_duals(lp, step, value);
                if own != RowId::NONE {
                    lp.tight.push(own);
                    lp.duals.push(step);
                }
                return Stop::Target;
            };
            self.find_direction(lp, matrix, entering);
            if (self.direction[leaving] - rate).abs() > PIVOT_DISAGREEMENT * rate.abs() {
                break;
            }
            self.move_duals(lp, reduced / rate, value);
            self.exchange(lp, matrix, leaving, entering, reduced / rate);
            lp.pivots += 1;
            self.pivots += 1;
        }
        Stop::Unfinished
    }

    /// Sets `by_surplus` and `lines` for the basic variable at `leaving`.
    fn find_rates(&mut self, lp: &Lp, leaving: usize) {
        let lines = lp.tableau.lines();
        let mut count = 0;
        self.by_surplus.resize(lines.len(), 0.0);
        self.lines.resize(lines.len(), (0, 0.0));
        let nonzeros = &mut self.lines[..];
        for (at, (line, rate)) in lines.zip(&mut self.by_surplus).enumerate() {
            *rate = line[leaving];
            nonzeros[count] = (at, *rate);
            count += usize::from(rate.abs() > ZERO);
        }
        self.lines.truncate(count);
    }

    /// Of the variables that move the leaving one the way of `sign`, and whose reduced costs run
    /// out about first, the one that moves it fastest; with that rate and its reduced cost.
    fn ratio_test(&mut self, lp: &Lp, sign: f64) -> Option<(Entering, f64, f64)> {
        let columns = lp.reduced.len();
        let mut limit = f64::MAX / 1e20;
        self.chosen.clear();
        shortlist(&self.by_surplus, &lp.duals, sign, columns, &mut limit, &mut self.chosen);
        shortlist(&self.by_column, &lp.reduced, sign, 0, &mut limit, &mut self.chosen);
        let describe = |&at: &usize| match at.checked_sub(columns) {
            Some(row) => (Entering::Surplus(row), self.by_surplus[row], lp.duals[row]),
            None => (Entering::Column(at), self.by_column[at], lp.reduced[at]),
        };
        let in_time =
            self.chosen.iter().map(describe).filter(|&(_, rate, cost)| cost <= limit * rate.abs());
        in_time.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))
    }

    fn move_duals(&self, lp: &mut Lp, step: f64, leaving_value: f64) {
        lp.objective -= step * leaving_value;
        lower_costs(&mut lp.duals, &self.by_surplus, step);
        lower_costs(&mut lp.reduced, &self.by_column, step);
    }

    fn find_direction(&mut self, lp: &Lp, matrix: &Matrix, entering: Entering) {
        let column = match entering {
            Entering::Surplus(row) => return copy(lp.tableau.line(row), &mut self.direction),
            Entering::Column(position) => matrix.columns[position],
        };
        zero(&mut self.direction, lp.tableau.width());
        for (entry, basic) in self.direction.iter_mut().zip(&lp.basics) {
            *entry = f64::from(u8::from(matrix.meets(column, basic.row)));
        }
        self.chosen.resize(lp.tight.len(), 0);
        let chosen = &mut self.chosen[..];
        let mut count = 0;
        for (at, &row) in lp.tight.iter().enumerate() {
            chosen[count] = at;
            count += usize::from(matrix.meets(column, row));
        }
        lp.tableau.subtract_lines(&chosen[..count], &mut self.direction);
    }

    /// Swaps the two variables; the leaving one gets the reduced cost `step`.
    fn exchange(
        &mut self,
        lp: &mut Lp,
        matrix: &Matrix,
        leaving: usize,
        entering: Entering,
        step: f64,
    ) {
        let Self { lines, direction, products, .. } = self;
        let inverse = 1.0 / direction[leaving];
        direction.iter_mut().for_each(|entry| *entry *= inverse);
        // With this entry, the update of the other variables also gives the entering one's.
        direction[leaving] = 1.0 + inverse;
        products.resize(direction.len(), 0.0);
        lp.tableau.eliminate(lines, direction, products);

        let left = lp.basics[leaving];
        let value = lp.values[leaving];
        let norm = products[leaving] + f64::from(u8::from(left.is_surplus()));
        move_basics(&mut lp.values, value, &mut lp.norms, norm, direction, products, LEAST_NORM);
        lp.norms[leaving] = (norm * inverse * inverse).max(LEAST_NORM);

        lp.basics[leaving] = match entering {
            Entering::Column(position) => {
                lp.reduced[position] = f64::INFINITY;
                let column = matrix.columns[position];
                let position = position as u32;
                Basic { column, position, row: RowId::NONE, idle: 0 }
            }
            Entering::Surplus(row) => {
                lp.duals.swap_remove(row);
                lp.tableau.swap_remove_line(row);
                Basic::surplus(lp.tight.swap_remove(row), 0)
            }
        };
        let was_banned = std::mem::replace(&mut lp.ceilings[leaving], f64::INFINITY) == 0.0;
        if left.is_surplus() {
            direction[leaving] = inverse;
            lp.tableau.push_line(direction);
            lp.tight.push(left.row);
            lp.duals.push(step);
        } else if !was_banned {
            lp.reduced[left.position as usize] = step;
        }
    }

    /// Makes `columns` basic in place of the surpluses of all rows, and works out the duals
    /// afresh from the `costs` of the positions. False if that basis is singular or not dual
    /// feasible.
    pub(super) fn restore(
        &mut self,
        lp: &mut Lp,
        columns: &[(Node, Level)],
        costs: &[f64],
    ) -> bool {
        let matrix = lp.matrix.clone();
        let matrix = &*matrix.borrow();
        for &(node, level) in columns {
            let entering = Entering::Column(matrix.position(node, level));
            self.find_direction(lp, matrix, entering);
            let mut largest = SMALLEST_PIVOT;
            let mut leaving = None;
            for (at, (basic, entry)) in lp.basics.iter().zip(self.direction.iter()).enumerate() {
                if basic.is_surplus() & (entry.abs() > largest) {
                    largest = entry.abs();
                    leaving = Some(at);
                }
            }
            let Some(leaving) = leaving else { return false };
            self.find_rates(lp, leaving);
            self.exchange(lp, matrix, leaving, entering, 0.0);
        }
        let cost =
            |basic: &Basic| if basic.is_surplus() { 0.0 } else { costs[basic.position as usize] };
        let basic_costs: Vec<f64> = lp.basics.iter().map(cost).collect();
        let dual = |line: &[f64]| line.iter().zip(&basic_costs).map(|(a, b)| a * b).sum();
        lp.duals = lp.tableau.lines().map(dual).collect();
        lp.objective = lp.duals.iter().sum();
        matrix.combine(lp.tight.iter().copied().zip(lp.duals.iter().copied()), &mut self.by_column);
        lp.reduced.iter_mut().zip(self.by_column.iter()).for_each(|(cost, earned)| *cost -= earned);
        let is_feasible =
            lp.duals.iter().chain(lp.reduced.iter()).all(|&cost| cost > -RESTORED_DUAL_TOLERANCE);
        lp.duals.iter_mut().chain(lp.reduced.iter_mut()).for_each(|cost| *cost = cost.max(0.0));
        is_feasible
    }
}

fn most_violated(lp: &Lp) -> Option<usize> {
    let mut worst = 0.0;
    let mut leaving = None;
    for (at, ((&value, &ceiling), &norm)) in
        lp.values.iter().zip(&lp.ceilings).zip(&lp.norms).enumerate()
    {
        let violation = if value > ceiling { value } else { -value };
        if (violation > PRIMAL_TOLERANCE) & (value * value > worst * norm) {
            worst = value * value / norm;
            leaving = Some(at);
        }
    }
    leaving
}
