//! The dual simplex method, with steepest-edge pricing and Harris's ratio test.

use super::kernels::{SMALLEST_PIVOT, lower_costs, shortlist};
use super::{Basic, Lp, PRIMAL_TOLERANCE};
use mpb_core::Control;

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
const PIVOTS_PER_LOOK: usize = 16;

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

/// Room for one pivot's vectors.
#[derive(Default)]
struct Pivot {
    /// How the leaving variable moves with each tight row's surplus, and with each column.
    by_surplus: Vec<f64>,
    by_column: Vec<f64>,
    /// How each basic variable moves with the entering one.
    direction: Vec<f64>,
    products: Vec<f64>,
    chosen: Vec<usize>,
}

impl Lp {
    /// Makes up to `pivots` pivots, until optimal or worth `target` parts.
    pub(crate) fn solve(&mut self, target: i64, pivots: usize, control: &Control) -> Stop {
        let target =
            target as f64 / self.columns.parts_per_cost * (1.0 + RELATIVE_MARGIN) + ABSOLUTE_MARGIN;
        let mut pivot = Pivot::default();
        for made in 0.. {
            if self.objective >= target {
                return Stop::Target;
            }
            let Some(leaving) = self.most_violated() else { return Stop::Optimal };
            if made == pivots
                || ((made + 1) % PIVOTS_PER_LOOK == 0 && control.stop_reason().is_some())
            {
                break;
            }
            self.effort +=
                (self.tight.len() * self.basics.len() / 4 + 2 * self.reduced.len()) as u64;
            self.tableau.across(leaving, &mut pivot.by_surplus);
            let tight =
                self.tight.iter().zip(&pivot.by_surplus).map(|(row, &rate)| (&**row, -rate));
            let own = if let Basic::Surplus(row, _) = &self.basics[leaving] {
                Some((&**row, 1.0))
            } else {
                None
            };
            self.columns.combine(tight.chain(own), &mut pivot.by_column);

            let value = self.values[leaving];
            let Some((entering, rate, reduced)) = self.ratio_test(&mut pivot, -value.signum())
            else {
                // The duals can rise for ever along this row; far enough is enough.
                let step = -2.0 * target / value;
                self.move_duals(&pivot, step, value);
                if let Basic::Surplus(row, _) = &self.basics[leaving] {
                    self.tight.push(row.clone());
                    self.duals.push(step);
                }
                return Stop::Target;
            };
            self.find_direction(entering, &mut pivot);
            if (pivot.direction[leaving] - rate).abs() > PIVOT_DISAGREEMENT * rate.abs() {
                break;
            }
            self.move_duals(&pivot, reduced / rate, value);
            self.exchange(leaving, entering, reduced / rate, &mut pivot);
        }
        Stop::Unfinished
    }

    fn most_violated(&self) -> Option<usize> {
        let (mut worst, mut leaving) = (0.0, None);
        for (at, (&value, &norm)) in self.values.iter().zip(&self.norms).enumerate() {
            let is_banned =
                || matches!(self.basics[at], Basic::Column(column) if self.banned.contains(column));
            if value * value > worst * norm
                && (value < -PRIMAL_TOLERANCE || (value > PRIMAL_TOLERANCE && is_banned()))
            {
                (worst, leaving) = (value * value / norm, Some(at));
            }
        }
        leaving
    }

    /// Of the variables that move the leaving one the way of `sign`, and whose reduced costs run
    /// out about first, the one that moves it fastest; with that rate and its reduced cost.
    fn ratio_test(&self, pivot: &mut Pivot, sign: f64) -> Option<(Entering, f64, f64)> {
        let columns = self.reduced.len();
        let mut limit = f64::MAX / 1e20;
        pivot.chosen.clear();
        shortlist(&pivot.by_surplus, &self.duals, sign, columns, &mut limit, &mut pivot.chosen);
        shortlist(&pivot.by_column, &self.reduced, sign, 0, &mut limit, &mut pivot.chosen);
        let describe = |&at: &usize| match at.checked_sub(columns) {
            Some(row) => (Entering::Surplus(row), pivot.by_surplus[row], self.duals[row]),
            None => (Entering::Column(at), pivot.by_column[at], self.reduced[at]),
        };
        let in_time =
            pivot.chosen.iter().map(describe).filter(|&(_, rate, cost)| cost <= limit * rate.abs());
        in_time.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))
    }

    fn move_duals(&mut self, pivot: &Pivot, step: f64, leaving_value: f64) {
        self.objective -= step * leaving_value;
        lower_costs(&mut self.duals, &pivot.by_surplus, step);
        lower_costs(&mut self.reduced, &pivot.by_column, step);
    }

    fn find_direction(&self, entering: Entering, pivot: &mut Pivot) {
        pivot.direction.clear();
        match entering {
            Entering::Surplus(row) => pivot.direction.extend_from_slice(self.tableau.line(row)),
            Entering::Column(column) => {
                let meets = |basic: &Basic| matches!(basic, Basic::Surplus(row, _) if self.columns.meets(column, row));
                pivot
                    .direction
                    .extend(self.basics.iter().map(|basic| f64::from(u8::from(meets(basic)))));
                pivot.chosen.clear();
                pivot.chosen.extend(
                    (0..self.tight.len())
                        .filter(|&row| self.columns.meets(column, &self.tight[row])),
                );
                self.tableau.subtract_lines(&pivot.chosen, &mut pivot.direction);
            }
        }
    }

    /// Swaps the two variables; the leaving one gets the reduced cost `step`.
    fn exchange(&mut self, leaving: usize, entering: Entering, step: f64, pivot: &mut Pivot) {
        let Pivot { by_surplus, direction, products, .. } = pivot;
        let rate = direction[leaving];
        direction.iter_mut().for_each(|entry| *entry /= rate);
        // With this entry, the update of the other variables also gives the entering one's.
        direction[leaving] = 1.0 + 1.0 / rate;
        products.clear();
        products.resize(direction.len(), 0.0);
        self.tableau.eliminate(by_surplus, direction, products);

        let is_surplus = matches!(self.basics[leaving], Basic::Surplus(..));
        let norm = products[leaving] + f64::from(u8::from(is_surplus));
        let value = self.values[leaving];
        for (((own_value, own_norm), ratio), product) in
            self.values.iter_mut().zip(&mut self.norms).zip(&*direction).zip(&*products)
        {
            *own_value -= ratio * value;
            *own_norm = (*own_norm + ratio * (ratio * norm - 2.0 * product)).max(LEAST_NORM);
        }
        self.norms[leaving] = (norm / (rate * rate)).max(LEAST_NORM);

        let arrival = match entering {
            Entering::Column(column) => {
                self.reduced[column] = f64::INFINITY;
                Basic::Column(column)
            }
            Entering::Surplus(row) => {
                self.duals.swap_remove(row);
                self.tableau.swap_remove_line(row);
                Basic::Surplus(self.tight.swap_remove(row), 0)
            }
        };
        match std::mem::replace(&mut self.basics[leaving], arrival) {
            Basic::Column(column) if self.banned.contains(column) => {}
            Basic::Column(column) => self.reduced[column] = step,
            Basic::Surplus(row, _) => {
                direction[leaving] = 1.0 / rate;
                self.tableau.push_line(direction);
                self.tight.push(row);
                self.duals.push(step);
            }
        }
    }

    /// Makes `columns` basic in place of the surpluses of all rows, and works out the duals
    /// afresh. False if that basis is singular or not dual feasible.
    pub(super) fn restore(&mut self, columns: impl Iterator<Item = usize>) -> bool {
        let mut pivot = Pivot::default();
        for column in columns {
            self.find_direction(Entering::Column(column), &mut pivot);
            let size = |&at: &usize| pivot.direction[at].abs();
            let surpluses =
                (0..self.basics.len()).filter(|&at| matches!(self.basics[at], Basic::Surplus(..)));
            let Some(leaving) = surpluses
                .max_by(|a, b| size(a).total_cmp(&size(b)))
                .filter(|at| size(at) > SMALLEST_PIVOT)
            else {
                return false;
            };
            self.tableau.across(leaving, &mut pivot.by_surplus);
            self.exchange(leaving, Entering::Column(column), 0.0, &mut pivot);
        }
        let cost = |basic: &Basic| {
            if let Basic::Column(column) = basic { self.columns.cost[*column] } else { 0.0 }
        };
        let costs: Vec<f64> = self.basics.iter().map(cost).collect();
        self.duals = self
            .tableau
            .lines()
            .map(|line| line.iter().zip(&costs).map(|(a, b)| a * b).sum())
            .collect();
        self.objective = self.duals.iter().sum();
        self.columns.combine(
            self.tight.iter().map(|row| &**row).zip(self.duals.iter().copied()),
            &mut pivot.by_column,
        );
        self.reduced.iter_mut().zip(&pivot.by_column).for_each(|(cost, earned)| *cost -= earned);
        let is_feasible =
            self.duals.iter().chain(&self.reduced).all(|&cost| cost > -RESTORED_DUAL_TOLERANCE);
        self.duals.iter_mut().chain(&mut self.reduced).for_each(|cost| *cost = cost.max(0.0));
        is_feasible
    }
}
